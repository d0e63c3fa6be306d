"""What can be fitted: a formula, a Python function, or a scikit-learn estimator. Each gives kN."""

import ast
import difflib
import inspect
import re
import sys
import unicodedata
from collections.abc import Callable, Collection, Mapping
from contextlib import redirect_stdout
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError, shortened
from shearcast.core.formula import FUNCTIONS, parse
from shearcast.learn.own import mixed
from shearcast.learn.own.variables import NAMES, USUAL
from shearcast.members.units import split_unit
from shearcast.tables.beam_schema import BEAM

STARTS = (1.0, 0.3, 0.03, 0.001)
"""Tried in turn for coefficients that have none; exponents start at half of it."""


class Coefficient(NamedTuple):
    start: float | None = None
    low: float = -np.inf
    high: float = np.inf

    @classmethod
    def of(cls, name: str, given: object) -> "Coefficient":
        """From a start, or from text: `LOW:HIGH`, `START:LOW:HIGH`, or `fixed VALUE`. A part may be empty."""
        text = (
            ":".join("" if part is None else str(part) for part in given)
            if isinstance(given, list | tuple)
            else str(given)
        )
        try:
            if text.startswith("fixed"):
                return cls(*[float(text.removeprefix("fixed"))] * 3)
            parts = [float(part) if part.strip() else None for part in text.split(":")]
            start, low, high = {1: [*parts, None, None], 2: [None, *parts]}.get(len(parts), parts)
            found = cls(start, -np.inf if low is None else low, np.inf if high is None else high)
            if found.low <= found.high and (
                start is None or (np.isfinite(start) and found.low <= start <= found.high)
            ):
                return found._replace(start=low) if low is not None and low == high else found
        except ValueError:
            pass
        raise InputError(
            f"the coefficient {name} is given as {text!r}; write a start, LOW:HIGH, or START:LOW:HIGH in "
            f"that order of size"
        )

    @property
    def is_free(self) -> bool:
        return self.low < self.high


def exponents(formula: str) -> set[str]:
    """The names that stand in exponents, and nowhere else."""
    nodes = list(ast.walk(parse(formula).tree))
    powers = [node.right for node in nodes if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow)]
    raised = {node for power in powers for node in ast.walk(power)}
    names = [node for node in nodes if isinstance(node, ast.Name)]
    return {node.id for node in names} - {node.id for node in names if node not in raised}


def substituted(formula: str, texts: Mapping[str, str]) -> str:
    """With `texts` in place of some names, and all else as it was written."""

    def text(word: re.Match[str]) -> str:
        return texts.get(unicodedata.normalize("NFKC", word[0]), word[0])

    return re.sub(r"(?<![\w.])\w+\b(?!\s*\()", text, formula)


def log_stress(X: pd.DataFrame, V: FloatArray) -> FloatArray:
    """Of V/(b_w d) in MPa, for `V` in kN."""
    return np.log(1000 * V / (X["bw_mm"] * X["d_mm"]).to_numpy())


@dataclass(frozen=True)
class Parametric:
    """A formula's text, or a function of the table of variables whose other arguments are the coefficients."""

    source: str | Callable[..., Any]
    coefficients: Mapping[str, Coefficient]
    inputs: tuple[str, ...]
    values: Mapping[str, float] = field(default_factory=dict)
    solution: mixed.Solution | None = None

    @property
    def free(self) -> list[str]:
        return [name for name, each in self.coefficients.items() if each.is_free]

    def _kN(self, X: Any, values: Mapping[str, float]) -> FloatArray:
        with np.errstate(all="ignore"):
            given = (
                parse(self.source)(lambda name: values[name] if name in values else X[name])
                if isinstance(self.source, str)
                else self.source(X, **values)
            )
        return np.asarray(given, dtype=float) + np.zeros(len(X["d_mm"]))

    def _table(self, X: pd.DataFrame) -> Any:
        return (
            {name: X[name].to_numpy() for name in ("d_mm", *self.inputs)}
            if isinstance(self.source, str)
            else X.copy(deep=False)
        )

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self._kN(self._table(X), self.values)

    def _starts(self) -> list[FloatArray]:
        powers = exponents(self.source) if isinstance(self.source, str) else ()
        free = [(self.coefficients[name], 0.5 if name in powers else 1.0) for name in self.free]
        tried = {
            tuple(
                np.clip(size * share if each.start is None else each.start, each.low, each.high)
                for each, share in free
            ): 0
            for size in STARTS
        }
        return list(map(np.array, tried))

    def fit(self, X: pd.DataFrame, V: FloatArray, groups: pd.Series) -> Self:
        fixed = {name: each.low for name, each in self.coefficients.items() if not each.is_free}
        if not self.free:
            return replace(self, values=fixed)
        table, codes = self._table(X), pd.factorize(groups)[0]

        def errors(values: FloatArray) -> FloatArray:
            with np.errstate(all="ignore"):
                return np.log(V / self._kN(table, fixed | dict(zip(self.free, values, strict=True))))

        bounds = np.array([self.coefficients[name][1:] for name in self.free], dtype=float).T
        solutions = []
        # First those that give every test a strength, which 1 - c * x does only for a small c.
        for start in sorted(self._starts(), key=lambda start: not np.isfinite(errors(start)).all()):
            solutions.append(mixed.solve(errors, start, bounds, codes))
            if solutions[-1].cost < 0.5:
                break
        best = min(solutions, key=lambda each: each.cost)
        return replace(
            self, values=fixed | dict(zip(self.free, best.values.tolist(), strict=True)), solution=best
        )

    def inseparable(self, X: pd.DataFrame) -> list[str]:
        """The fitted coefficients that no tests could tell apart, however much their inputs differed."""
        if not self.solution or not self.solution.tangled:
            return []
        random, many = np.random.default_rng(0), pd.concat([X] * (200 // len(X) + 1), ignore_index=True)
        table = self._table(many.where(many != 0, 0.5) * random.lognormal(0, 0.3, many.shape))

        def logarithms(values: FloatArray) -> FloatArray:
            with np.errstate(all="ignore"):
                return np.log(self._kN(table, {**self.values, **dict(zip(self.free, values, strict=True))}))

        slopes = mixed.slopes_of(logarithms, self.solution.values)
        sets = mixed.Effects.of(np.nan_to_num(slopes, posinf=0, neginf=0)).tangled(mixed.SAME)
        places = {place for places in sets for place in places if slopes[:, place].any()}
        return [self.free[place] for place in sorted(places)] if len(places) > 1 else []


@dataclass(frozen=True)
class Estimated:
    """An estimator of the logarithm of the stress V/(b_w d), so that its values are positive and scale with the web."""

    estimator: Any
    inputs: tuple[str, ...] = USUAL

    @property
    def kind(self) -> str:
        return type(self.estimator).__name__

    def fit(self, X: pd.DataFrame, V: FloatArray, groups: pd.Series) -> Self:
        from shearcast.learn.training.estimators import estimator_of
        from shearcast.learn.training.recipe import Entry

        try:
            with redirect_stdout(sys.stderr):
                estimator = estimator_of(Entry(estimator=self.estimator), 0, {})
                estimator.fit(X[list(self.inputs)], log_stress(X, V))
                estimator.predict(X[list(self.inputs)].iloc[:1])
        except Exception as error:  # A user's estimator raises whatever it likes.
            cause = shortened(str(error), 300)
            raise InputError(f"{self.kind} cannot be fitted on {len(V)} tests ({cause})") from None
        return replace(self, estimator=estimator)

    def predict(self, X: pd.DataFrame) -> FloatArray:
        known, stress = X[list(self.inputs)].notna().all(axis=1).to_numpy(), np.full(len(X), np.nan)
        if known.any():
            stress[known] = np.exp(np.ravel(self.estimator.predict(X.loc[known, list(self.inputs)])))
        return stress * (X["bw_mm"] * X["d_mm"]).to_numpy() / 1000


Law = Parametric | Estimated


def _refuse_if_like_a_column(name: str) -> None:
    columns = {each.lower(): each for each in NAMES}
    stems = {split_unit(each)[0]: each for each in reversed(NAMES) if split_unit(each)[1]}
    stems |= {stem.lower(): each for stem, each in stems.items() if len(stem) > 1} | {
        "b": "bw_mm",
        "rho": "rho_w",
    }
    close = difflib.get_close_matches(name.lower(), columns, 1, 0.75) if len(name) > 2 else []
    stem = name.rpartition("_")[0] if name.rpartition("_")[2].isalpha() else ""
    meant = stems.get(name) or stems.get(stem) or (columns[close[0]] if close else None)
    if name in {column.name for column in BEAM.readable} or name in FUNCTIONS:
        raise InputError(f"a formula cannot use {name} as a value; it can use {', '.join(NAMES)}")
    if meant:
        raise InputError(
            f"{name} is no column: do you mean {meant}? If it is a coefficient, give it a start, as in "
            f"--coefficient {name}=1"
        )


def is_estimator(given: object) -> bool:
    return hasattr(given, "fit") and hasattr(given, "get_params") and not isinstance(given, type)


def law_of(
    given: object,
    coefficients: Mapping[str, object] | None = None,
    inputs: tuple[str, ...] = (),
    user_names: Collection[str] = (),
) -> Law:
    """`user_names` are those that stand for columns of the user's own."""
    stated = {name: Coefficient.of(name, each) for name, each in (coefficients or {}).items()}
    if is_estimator(given):
        return Estimated(given, inputs or USUAL)
    if isinstance(given, str):
        names = parse(given).names
        inputs = tuple(name for name in names if name in NAMES or name in user_names)
        own = {name: Coefficient() for name in names if name not in inputs}
        for name in (name for name in own if name not in stated):
            _refuse_if_like_a_column(name)
    elif callable(given) and not isinstance(given, type):
        others = [
            each
            for each in inspect.signature(given).parameters.values()
            if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        ][1:]
        own = {
            each.name: Coefficient(None if each.default is each.empty else each.default)
            for each in others
            if each.default is each.empty or type(each.default) in (int, float)
        }
    else:
        raise InputError(f"a {type(given).__name__} is no formula, function or scikit-learn estimator")
    if unknown := [name for name in stated if name not in own]:
        raise InputError(f"the formula has no coefficient {unknown[0]}; it has {', '.join(own) or 'none'}")
    return Parametric(given, own | stated, inputs)
