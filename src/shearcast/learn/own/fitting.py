"""Fitting a law to tests, and predicting each programme without it."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.learn.own import mixed
from shearcast.learn.own.laws import Law, Parametric
from shearcast.learn.own.model import Fitted, marks
from shearcast.learn.own.variables import USUAL, variables
from shearcast.learn.scoring.splits import grouped_folds
from shearcast.members.beams import Beams

FEWEST_PROGRAMMES, FOLDS = 3, 10
BETWEEN = 0.2
"""The deviation of a laboratory's logarithm that is assumed where the tests cannot show it; about that of UHPC."""


@dataclass(frozen=True)
class Fitting:
    model: Fitted
    fitted: FloatArray
    unseen: FloatArray | None
    """In kN for each test; NaN for one that lacks an input. With too few programmes there are no unseen values."""
    warnings: list[str]

    @property
    def coefficients(self) -> pd.DataFrame:
        """Each with its 90% interval."""
        law, lines = self.model.law, []
        if isinstance(law, Parametric):
            halves = dict(zip(law.free, law.solution.half_widths if law.solution else (), strict=True))
            for name, (_, low, high) in law.coefficients.items():
                value, half = law.values[name], halves.get(name, 0.0)
                lines.append((name, value, max(value - half, low), min(value + half, high)))
        return pd.DataFrame(lines, columns=["coefficient", "value", "low", "high"])


def _doubts(law: Law) -> list[str]:
    if not isinstance(law, Parametric) or not law.solution:
        return []
    sets = dict.fromkeys(tuple(law.free[at] for at in each) for each in law.solution.tangled)
    lines = [
        f"The tests cannot tell {' and '.join(names)} apart: fix one of them, or add tests that differ more"
        if len(names) > 1
        else f"The tests say nothing of {names[0]}"
        for names in sets
    ]
    bound = [
        name for name in law.free if np.isclose(law.values[name], law.coefficients[name][1:], atol=1e-6).any()
    ]
    return lines + [f"{name} ends on its bound" for name in bound]


def fitted(name: str, law: Law, tests: pd.DataFrame, beams: Beams, source: str) -> Fitting:
    """`tests` are the same beams as rows, with their `programme`."""
    from scipy import stats

    if not re.fullmatch(r"[A-Za-z][\w-]{0,39}", name):
        raise InputError(f"{name!r} cannot name a model; use a letter and then letters, digits, - or _")
    every = variables(beams)
    usable = every[list(law.inputs)].notna().all(axis=1).to_numpy()
    X, V, groups = every[usable], beams.V_test[usable] / 1000, tests["programme"][usable]
    lacking = ", ".join(name for name in law.inputs if every[name].isna().any())
    warnings = [f"{(~usable).sum()} tests lack {lacking}, and are left out"] * bool(lacking)
    count = len(law.free) if isinstance(law, Parametric) else 3
    if len(V) < count + 2:
        raise InputError(
            ". ".join([*warnings, f"The fit needs at least {count + 2} tests, and has {len(V)}"])
        )
    final = law.fit(X, V, groups)
    own = final.predict(X)
    if not (valid := (own > 0) & np.isfinite(own)).all():
        raise InputError(
            f"{name} gives no positive strength for {(~valid).sum()} tests, such as "
            f"{tests['id'][usable][~valid].iloc[0]}; check it, or give starts or bounds"
        )
    if not 0.2 < (typical := np.median(V / own)) < 5:
        warnings.append(f"The tests are {typical:.3g} times the values; a formula must give kN")
    unseen = None
    if groups.nunique() >= FEWEST_PROGRAMMES:
        unseen = np.full(len(V), np.nan)
        for train, test in grouped_folds(groups, FOLDS, 0):
            unseen[test] = law.fit(X.iloc[train], V[train], groups.iloc[train]).predict(X.iloc[test])
        if not (valid := (unseen > 0) & np.isfinite(unseen)).all():
            warnings.append(
                f"Without their own programme, {(~valid).sum()} tests get no positive strength, so the "
                f"unseen scores flatter it"
            )
        unseen[~valid] = np.nan
        half = mixed.spread(np.log(V / unseen)[valid], pd.factorize(groups[valid])[0])
    else:
        freedom = len(V) - count
        half = np.hypot(
            stats.t.ppf(0.95, freedom) * np.sqrt((np.log(V / own) ** 2).sum() / freedom), 1.645 * BETWEEN
        )
        warnings.append(
            f"An unseen score needs {FEWEST_PROGRAMMES} programmes, and there are too few "
            f"({groups.nunique()}). The scores flatter "
            f"the model, and its interval assumes that laboratories differ by {BETWEEN:.0%}. Add built-in "
            f"tests, or name the programmes"
        )
    ranges = {
        each: (float(X[each].min()), float(X[each].max())) for each in dict.fromkeys((*law.inputs, *USUAL))
    }
    model = Fitted(name, final, float(np.exp(min(half, 10))), ranges, source, tuple(marks(tests[usable])))

    def of_all(values: FloatArray) -> FloatArray:
        return pd.Series(values, X.index).reindex(every.index).to_numpy()

    return Fitting(
        model, of_all(own), None if unseen is None else of_all(unseen), [*warnings, *_doubts(final)]
    )
