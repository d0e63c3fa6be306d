"""The search for a short power law: every input starts with its sensible sign, and the idle ones are dropped."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray, IntArray
from shearcast.core.formula import parse
from shearcast.learn.own import mixed
from shearcast.learn.own.laws import Coefficient, Parametric, log_stress
from shearcast.learn.training.encoding import MAY_BE_ZERO, OVER_DEPTH
from shearcast.learn.training.estimators import SIGNS

FORCES = ("N_kN", "Vp_kN")
"""These count as stresses on the web."""
TESTS_PER_TERM = 5


class Term(NamedTuple):
    factor: str
    """As it stands in the formula, with {} for its coefficient."""
    logarithm: FloatArray
    """Of the factor in each test, with a coefficient of 1."""
    bounds: tuple[float, float]


def _term(name: str, X: pd.DataFrame) -> Term:
    """A power of the input; of 1 + x/x0 if it can be 0, where x0 is its usual size; or else an exponential."""
    text = f"({name}/d_mm)" if name in OVER_DEPTH else name
    text = f"(1000*{name}/(bw_mm*d_mm))" if name in FORCES else text
    values = parse(text)(lambda part: X[part].to_numpy())
    usual = float(f"{np.median(np.abs(values[values != 0])) if values.any() else 1:.2g}")
    bounds = {1: (0.0, np.inf), -1: (-np.inf, 0.0), 0: (-np.inf, np.inf)}[SIGNS.get(name, 0)]
    if name in FORCES or (values < 0).any():
        return Term(f"exp({{}} * {text}/{usual:g})", values / usual, bounds)
    if name in MAY_BE_ZERO or (values == 0).any():
        return Term(f"(1 + {text}/{usual:g})**{{}}", np.log1p(values / usual), bounds)
    return Term(f"{text}**{{}}", np.log(values), bounds)


def _design(terms: Sequence[Term], count: int) -> FloatArray:
    return np.column_stack([np.ones(count), *(term.logarithm for term in terms)])


def _solved(terms: Sequence[Term], y: FloatArray, groups: IntArray, ratio: float) -> tuple[FloatArray, float]:
    """The constant and the coefficients within their signs, and an information criterion.

    A term whose sign is known has Akaike's penalty. Any other must show more, and has Schwarz's.
    """
    from scipy import optimize

    bounds = np.array([(-np.inf, np.inf), *(term.bounds for term in terms)]).T
    design, target = (mixed.whitened(part, groups, ratio) for part in (_design(terms, len(y)), y))
    solution = optimize.lsq_linear(design, target, tuple(bounds), method="bvls")
    penalty = sum(2 if 0 in term.bounds else np.log(len(y)) for term in terms)
    return solution.x, len(y) * np.log(solution.cost + 1e-12) + penalty


def _pruned(terms: Mapping[str, Term], y: FloatArray, groups: IntArray) -> tuple[dict[str, Term], FloatArray]:
    """The least useful term goes while that lowers the criterion, or while the tests are too few for them all."""
    kept = dict(terms)
    while True:
        ratio = mixed.variance_ratio(y, _design(list(kept.values()), len(y)), groups)
        values, criterion = _solved(list(kept.values()), y, groups, ratio)
        without = {
            name: _solved([term for other, term in kept.items() if other != name], y, groups, ratio)[1]
            for name in reversed(kept)
        }
        if not kept or (min(without.values()) > criterion and len(kept) * TESTS_PER_TERM <= len(y)):
            return kept, values
        # Of two inputs that say the same, the later one goes.
        del kept[min(without, key=lambda name: round(without[name], 6))]


@dataclass(frozen=True)
class Search:
    """A law whose fit chooses the formula too, so that each fold searches by itself."""

    inputs: tuple[str, ...]
    symbols: tuple[str, ...]
    """Names that the coefficients can take: one more than there are inputs."""

    def fit(self, X: pd.DataFrame, V: FloatArray, groups: pd.Series) -> Parametric:
        terms = {name: _term(name, X) for name in self.inputs}
        varying = {name: term for name, term in terms.items() if np.ptp(term.logarithm) > 1e-9}
        kept, (constant, *powers) = _pruned(varying, log_stress(X, V), pd.factorize(groups)[0])
        first, *others = self.symbols
        coefficients, factors = {first: Coefficient(float(np.exp(constant)))}, [first]
        for symbol, term, power in zip(others, kept.values(), powers, strict=False):
            coefficients[symbol] = Coefficient(float(power), *term.bounds)
            factors.append(term.factor.format(symbol))
        text = " * ".join([*factors, "bw_mm * d_mm / 1000"])
        inputs = tuple(name for name in parse(text).names if name not in coefficients)
        return Parametric(text, coefficients, inputs).fit(X, V, groups)
