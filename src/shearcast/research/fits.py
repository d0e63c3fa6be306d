"""A researcher's own model against tests: fitted, and scored beside the published equations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.core.notes import anywhere
from shearcast.core.package import TEMPLATE
from shearcast.core.writing import Writer
from shearcast.equations.registry import shear_by_each
from shearcast.learn.own.fitting import FEWEST_PROGRAMMES, Fitting, fitted, sample_of
from shearcast.learn.own.laws import Estimated, Parametric, substituted
from shearcast.learn.own.model import Fitted, inputs_of
from shearcast.learn.own.search import Search
from shearcast.learn.own.variables import USUAL
from shearcast.learn.scoring import chance
from shearcast.learn.scoring.trial import Trial
from shearcast.learn.training.model import Learned
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.members.beams import Beams
from shearcast.models.registry import MODELS
from shearcast.prediction.scored_tests import scored_tests
from shearcast.research.chosen_law import ChosenLaw
from shearcast.research.chosen_law import chosen_law as chosen_law
from shearcast.research.flags import DUPLICATE, duplicates, flagged
from shearcast.results.caveats import in_rows
from shearcast.tables.table import Table, frame_sheet
from shearcast.tables.user_columns import with_user_columns

BEYOND_CODES = "beyond_codes"
"""A column that marks the tests which only a model with the user's own columns covers."""
TARGET = 3.8
"""The reliability index of EN 1990 for 50 years."""


class ResistanceFactor(NamedTuple):
    factor: float
    low: float
    high: float


class _BuiltIn(NamedTuple):
    rows: pd.DataFrame
    credits: dict[str, str]


@dataclass(frozen=True)
class Fit:
    model: Fitted | Learned
    fitting: Fitting
    trial: Trial
    """The model's column holds its values on unseen programmes, if it has them."""
    beams: Beams
    credits: Mapping[str, str]
    remarks: Sequence[str] = ()
    """Which names were taken as which columns."""

    @property
    def formula(self) -> str | None:
        """With its coefficients' values put in; `fit` takes that text too. None for a function or an estimator."""
        text, values = self.fitting.model.formula, self.coefficients.set_index("coefficient")["value"]
        numbers = {
            str(name): f"({value:.10g})" if value < 0 else f"{value:.10g}" for name, value in values.items()
        }
        return text and substituted(text, numbers)

    @property
    def is_storable(self) -> bool:
        """A Python function is not."""
        return isinstance(self.model, Learned) or self.formula is not None

    @property
    def coefficients(self) -> pd.DataFrame:
        return self.fitting.coefficients

    @cached_property
    def scores(self) -> pd.DataFrame:
        """As `evaluate` gives them. The column `on` says whether the model had seen the tests."""
        table, name = self.trial.scores(), self.model.name
        is_unseen = self.fitting.unseen is not None
        table.insert(
            1,
            "on",
            np.where(
                table["model"] != name, "as published", "unseen programmes" if is_unseen else "fitted tests"
            ),
        )
        if is_unseen:
            seen = replace(
                self.trial, predicted=self.trial.predicted.assign(**{name: self.fitting.fitted})
            ).scores()
            table = pd.concat(
                [
                    table,
                    seen[seen["model"] == name]
                    .assign(on="fitted tests", rank=pd.NA)
                    .astype({"rank": "Int64"}),
                ],
                ignore_index=True,
            )
        return table

    @cached_property
    def trends(self) -> pd.DataFrame:
        model = self.fitting.model
        inputs = inputs_of(self.beams, model.headers)[list(dict.fromkeys((*USUAL, *model.law.inputs)))]
        return chance.trends(
            self.trial.ratios[self.model.name].to_numpy(), inputs, self.trial.tests["programme"]
        )

    @cached_property
    def resistance_factor(self) -> ResistanceFactor | None:
        """With its 90% interval, for three of the tested beams as designs. It needs unseen programmes."""
        from shearcast.core import params
        from shearcast.reliability.calibration import calibrate
        from shearcast.reliability.factors import ModelFactor, resampled
        from shearcast.reliability.limit_state import LimitState, power_law
        from shearcast.reliability.methods import NoDesignPoint

        if self.fitting.unseen is None:
            return None
        ratios = self.trial.ratios[self.model.name].reset_index(drop=True).dropna()
        settings, factor = (
            params.load(params.Reliability, "reliability", TEMPLATE / "params.yaml"),
            ModelFactor.fit(ratios.to_numpy()),
        )
        valued = ratios.index[self.model.applies(self.beams)[ratios.index]]
        if valued.empty:
            return None
        by_strength = valued[np.argsort(self.beams.V_test[valued])].to_numpy()
        designs = (self.beams.take(by_strength[[len(valued) * quarter // 4]]) for quarter in (1, 2, 3))
        states = [
            LimitState(power_law(lambda beams: self.model(beams).V, design, settings), factor, settings)
            for design in designs
        ]
        try:
            calibrated = calibrate(
                states,
                TARGET,
                resampled(ratios.to_numpy(), self.trial.tests["programme"].iloc[ratios.index], 1000, 0),
            )
        except NoDesignPoint:
            return None
        return ResistanceFactor(calibrated.factor, calibrated.low, calibrated.high)

    def _gain(self) -> list[str]:
        (ranked, shared), name = self.trial.shared(), self.model.name
        rivals = [rival for rival in self.scores["model"] if rival in ranked and rival != name]
        if name not in ranked or not rivals:
            return ["No published equation covers enough of these tests to be compared"]
        if self.fitting.unseen is None:
            return [
                f"The best published equation is {rivals[0]}; a gain over it cannot be judged without unseen programmes"
            ]
        ratios, rival = self.trial.ratios[shared], rivals[0]
        cov = self.scores[self.scores["on"] != "fitted tests"].set_index("model")["cov_shared"]
        _, low, high = chance.gain(
            ratios[name].to_numpy(), ratios[rival].to_numpy(), self.trial.tests["programme"][shared]
        )
        verdict = "The difference may be chance"
        if low > 0 or high < 0:
            verdict = f"The difference is more than chance, and {name if low > 0 else rival} is the better"
        return [
            f"On {len(ratios)} shared tests, the unseen COV is {cov[name]:.3f}, "
            f"and that of the best rival, {rival}, is {cov[rival]:.3f}",
            f"{verdict} (90% interval {-high:+.3f} to {-low:+.3f})",
        ]

    @cached_property
    def findings(self) -> list[str]:
        lines, width = [*self.remarks, *self.fitting.warnings, *self._gain()], self.fitting.model.factor
        lines.append(f"The 90% interval runs from {1 / width:.2f} to {width:.2f} times the value")
        if len(sloping := self.trends[self.trends["low"] * self.trends["high"] > 0]):
            lines.append(f"The ratio has a trend with {', '.join(sloping['input'])}")
        if factor := self.resistance_factor:
            lines.append(
                "For a reliability index of {}, the resistance factor is {:.2f} (90% interval {:.2f} to {:.2f})".format(
                    TARGET, *factor
                )
            )
        else:
            lines.append(
                f"There is no resistance factor; it needs {FEWEST_PROGRAMMES} programmes, and a smooth model"
            )
        return [f"{line}." for line in lines]

    def save(self, folder: str | Path, *, force: bool = False) -> None:
        """Write the model alone. `shearcast.publish` adds its figures and tables."""
        with Writer(force=force).folder(Path(folder), "save") as scratch:
            self.model.save(scratch)


def _of_search(search: Search, law: Parametric, named: Sequence[str]) -> list[str]:
    lines = [f"The search tried {', '.join(search.inputs) or 'no input, since the tests differ in none'}"]
    if dropped := ", ".join(name for name in named if name not in law.inputs):
        lines.append(f"It left out {dropped}, for which the tests show no clear effect of a sensible sign")
    return lines


def fit_tests(
    name: str, chosen: ChosenLaw, tests: pd.DataFrame, beams: Beams, credits: Mapping[str, str]
) -> Fit:
    """`tests` have `id`, `programme`, `source` and `flags`."""
    from shearcast.learn.own import estimator_model

    if name in MODELS:
        raise InputError(f"{name} is a built-in model; choose another name")
    law = chosen.law(tests, beams)
    sample = sample_of(law, tests, beams, chosen.naming.headers)
    if isinstance(law, Estimated):
        estimator_model.refuse_unstorable(law, sample)
    fitting = fitted(name, law, sample, ", ".join(credits))
    final = fitting.model.law
    model = (
        estimator_model.as_learned(fitting, final, credits) if isinstance(final, Estimated) else fitting.model
    )
    if isinstance(law, Search) and isinstance(final, Parametric):
        said = _of_search(law, final, (*chosen.inputs, *chosen.added))
        fitting = replace(fitting, warnings=[*said, *fitting.warnings])
    strengths = pd.Series(fitting.fitted if fitting.unseen is None else fitting.unseen, tests.index)
    is_compared = np.isfinite(fitting.fitted) & (
        tests[BEYOND_CODES].ne(True) if BEYOND_CODES in tests else True
    )
    unit = np.where(is_compared, 1000, np.nan)
    rivals = {rival: V / unit for rival, V in shear_by_each(beams).items()}
    predicted = pd.DataFrame({name: strengths, **rivals}, tests.index).dropna(axis=1, how="all")
    bounds = {name: (strengths / fitting.model.factor, strengths * fitting.model.factor)}
    return Fit(
        model, fitting, Trial("V_test_kN", tests, predicted, bounds), beams, credits, chosen.naming.remarks
    )


def _built_in(kind: str, tests: pd.DataFrame) -> _BuiltIn:
    """Those of a kind that the user's table does not hold itself."""
    from shearcast.databases import same_tests
    from shearcast.databases.assemble import builtin
    from shearcast.databases.failure_modes import in_shear
    from shearcast.databases.registry import BUILT_IN_KINDS, SOURCES

    if kind not in BUILT_IN_KINDS:
        raise InputError(
            f"there are no built-in tests called {kind!r}; choose from {', '.join(BUILT_IN_KINDS)}"
        )
    rows = in_shear(builtin(kind).rows)
    rows = rows.drop(index=same_tests.matches(rows, tests, same_tests.BETWEEN_TABLES).index)
    credits = {source.name: source.credit for source in SOURCES if source.name in set(rows["source"])}
    return _BuiltIn(rows.assign(flags=""), credits)


def fit_table(
    table: Table, chosen: ChosenLaw, name: str, builtin: Sequence[str] = (), strict: bool = False
) -> Fit:
    if "d_mm" not in table.values:
        raise InputError(f"{table.sheet.name}: a fit needs tested beams, and these are mixes")
    chosen, uncovered = chosen.in_table(table), table.caveats.uncovered
    if builtin and (own := ", ".join(chosen.naming.headers.values())):
        raise InputError(f"the built-in tests lack your column {own}, so they cannot join this fit")
    for remark in chosen.naming.remarks:
        log.warning("%s.", remark)
    table = with_user_columns(table, dict.fromkeys(chosen.naming.headers.values(), "numbers"))
    (table, tests), file = scored_tests(table, strict), Path(table.sheet.name).name
    tests = flagged(tests, {DUPLICATE: duplicates(tests)}).assign(
        source=file, **{BEYOND_CODES: anywhere(in_rows(uncovered, tests.index), len(tests))}
    )
    credits, added = {file: "your own tests"}, [_built_in(kind, tests) for kind in dict.fromkeys(builtin)]
    if not added:
        return fit_tests(name, chosen, tests, beams_with_mixes(table, tests, None), credits)
    every = pd.concat([tests, *(part.rows for part in added)], ignore_index=True).fillna({DUPLICATE: False})
    credits |= {source: credit for part in added for source, credit in part.credits.items()}
    return fit_tests(name, chosen, every.astype({DUPLICATE: bool}), Beams.from_values(every), credits)


def fit(
    frame: pd.DataFrame,
    formula: object = None,
    *,
    name: str = "mine",
    coefficients: Mapping[str, object] | None = None,
    refit: str | None = None,
    search: bool = False,
    input: str | Sequence[str] = (),
    inputs: str | Sequence[str] = (),
    builtin: str | Sequence[str] = (),
    strict: bool = False,
    columns: Mapping[str, str] | None = None,
    reading: str | Path | None = None,
) -> Fit:
    """Fit a formula's text, a function or a scikit-learn estimator to the tested beams in `frame`.

    With `search` in place of these, look for a short power law. `input` adds columns to the usual inputs of a
    search, a function or an estimator, and `inputs` takes their place.

    docs/formulas.md has the arguments, and what the result holds.
    """
    from shearcast.databases.listed import tested

    chosen = chosen_law(formula, refit, coefficients, inputs, input, search)
    table = tested(frame_sheet(frame, columns=columns, reading=reading))
    return fit_table(table, chosen, name, [builtin] if isinstance(builtin, str) else builtin, strict)
