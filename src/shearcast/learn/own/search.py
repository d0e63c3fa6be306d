"""The search for a short power law: every input starts with its sensible sign, and the idle ones are dropped."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.formula import parse
from shearcast.learn.own import mixed
from shearcast.learn.own.laws import Coefficient, Parametric, log_stress
from shearcast.learn.scoring.splits import grouped_folds, random_folds
from shearcast.learn.training.encoding import MAY_BE_ZERO, OVER_DEPTH
from shearcast.learn.training.estimators import SIGNS

FORCES = ("N_kN", "Vp_kN")
"""These count as stresses on the web."""
TESTS_PER_TERM, INNER_FOLDS = 5, 5


class Term(NamedTuple):
    name: str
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
        return Term(name, f"exp({{}} * {text}/{usual:g})", values / usual, bounds)
    if name in MAY_BE_ZERO or (values == 0).any():
        return Term(name, f"(1 + {text}/{usual:g})**{{}}", np.log1p(values / usual), bounds)
    return Term(name, f"{text}**{{}}", np.log(values), bounds)


def _design(terms: Sequence[Term], count: int) -> FloatArray:
    return np.column_stack([np.ones(count), *(term.logarithm for term in terms)])


def _solved(terms: Sequence[Term], design: FloatArray, y: FloatArray) -> FloatArray:
    """The constant and the coefficients, within their signs.

    All tests weigh alike. A shared error for each programme would hide the size effect, which lies between them.
    """
    from scipy import optimize

    bounds = np.array([(-np.inf, np.inf), *(term.bounds for term in terms)]).T
    return optimize.lsq_linear(design, y, tuple(bounds), method="bvls").x


def _pruned(terms: Sequence[Term], y: FloatArray, groups: pd.Series) -> list[Term]:
    """The least useful term goes while it does little for unseen programmes, or the tests are too few for all."""
    has_programmes = groups.nunique() > 1
    folds = grouped_folds(groups, INNER_FOLDS, 0) if has_programmes else random_folds(len(y), INNER_FOLDS, 0)

    def loss(kept: Sequence[Term]) -> float:
        """With Akaike's penalty for a term whose sign is known, and Schwarz's, which is larger, for any other."""
        design = _design(kept, len(y))
        errors = np.concatenate(
            [y[test] - design[test] @ _solved(kept, design[train], y[train]) for train, test in folds]
        )
        penalty = sum(2 if 0 in term.bounds else np.log(len(y)) for term in kept)
        return round(len(y) * np.log(np.mean(errors**2) + 1e-12) + penalty, 6)

    kept, least = list(terms), loss(terms)
    while kept:
        # Of two inputs that say the same, the later one goes.
        shorter = [[other for other in kept if other is not term] for term in reversed(kept)]
        losses = list(map(loss, shorter))
        if min(losses) > least and len(kept) * TESTS_PER_TERM <= len(y):
            break
        kept, least = shorter[np.argmin(losses)], min(losses)
    return kept


@dataclass(frozen=True)
class Search:
    """A law whose fit chooses the formula too, so that each fold searches by itself."""

    inputs: tuple[str, ...]

    def _symbol(self, name: str) -> str:
        return self._symbol(name + "_") if name in self.inputs else name

    def fit(self, X: pd.DataFrame, V: FloatArray, groups: pd.Series) -> Parametric:
        """The coefficients are rounded as they are printed, so that the printed formula is the model."""
        y, terms = log_stress(X, V), [_term(name, X) for name in self.inputs]
        terms = _pruned([term for term in terms if np.ptp(term.logarithm) > 1e-9], y, groups)
        powers = [float(f"{power:.3g}") for power in _solved(terms, _design(terms, len(y)), y)[1:]]
        terms = list(compress(terms, powers))
        design, powers = _design(terms, len(y)), list(filter(None, powers))
        errors = y - design[:, 1:] @ powers
        constant = float(f"{np.exp(errors.mean()):.4g}")
        coefficients = {self._symbol("k"): Coefficient(constant, 0.0)}
        factors = list(coefficients)
        for term, power in zip(terms, powers, strict=True):
            symbol = self._symbol(f"p_{term.name}")
            coefficients[symbol] = Coefficient(power, *term.bounds)
            factors.append(term.factor.format(symbol))
        text, values = " * ".join([*factors, "bw_mm * d_mm / 1000"]), [constant, *powers]
        half_widths = mixed.plain_half_widths(errors, design, pd.factorize(groups)[0])
        half_widths[0] *= constant
        return Parametric(
            text,
            coefficients,
            tuple(name for name in parse(text).names if name not in coefficients),
            dict(zip(coefficients, values, strict=True)),
            mixed.Solution(np.array(values), half_widths, [], float(errors.var())),
        )
