"""Tests of another result than the shear strength, against the models that a user has trained on it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.equations.equation import DEFAULTS
from shearcast.learn.scoring.trial import Trial
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.members.beams import USER
from shearcast.prediction import mixes
from shearcast.prediction.own_models import are_of_mixes, has_other_target, under_caveats
from shearcast.research.flags import (
    DUPLICATE,
    TRAINED_ON,
    as_results,
    duplicates,
    flagged,
    learned_by,
    trained_on,
)
from shearcast.results.caveats import RowCaveats
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import Sheet
from shearcast.tables.table import Table, parse
from shearcast.tables.user_columns import with_user_columns


def other_target(models: Sequence[Any]) -> str | None:
    """The one result that these models give, unless that is the shear strength."""
    if not (first := next(filter(has_other_target, models), None)):
        return None
    if not all(has_other_target(model) and model.target == first.target for model in models):
        raise InputError(f"{first.name} gives {first.target}, so it can be scored only beside models of that")
    return first.target


def read_tests(sheet: Sheet, models: Sequence[Any], target: str) -> Table:
    """With the target among the values, under its own name. How a beam failed in the end does not bear on it."""
    table = mixes.read_mixes(sheet, models) if are_of_mixes(models) else parse(sheet, BEAM)
    table = with_user_columns(table, {target: "numbers"}, f"scoring {models[0].name}")
    measured = table.values[USER + target]
    if (measured <= 0).any():
        raise InputError(
            f"{sheet.name}, row {(measured <= 0).idxmax()}, column {target}: the result must be above 0; "
            "leave the cell empty if nothing was measured"
        )
    if measured.isna().all():
        raise InputError(f"{sheet.name}: the column {target} has no measured value")
    values = table.values.drop(columns=USER + target).assign(**{target: measured})
    return replace(table, values=values.assign(failure_mode=pd.Series(dtype=str)))


def own_trial(
    table: Table, tests: pd.DataFrame, models: Sequence[Any], target: str, folder: Path | None
) -> Trial:
    if "d_mm" in tests:
        beams, caveats = beams_with_mixes(table, tests, folder), RowCaveats.of(table.caveats, tests.index)
        estimates = [
            under_caveats(model.estimate_beams(beams, DEFAULTS), model, table, caveats, tests.index)
            for model in models
        ]
    else:
        estimates = mixes.estimates(table, tests, models)
    by_name = {model.name: estimate for model, estimate in zip(models, estimates, strict=True)}
    bounds = {
        name: (pd.Series(estimate.bounds[0], tests.index), pd.Series(estimate.bounds[1], tests.index))
        for name, estimate in by_name.items()
        if estimate.bounds
    }
    results = as_results(tests, target)
    learned = learned_by(results, {model.name: model.fingerprints for model in models})
    flags = {DUPLICATE: duplicates(results), TRAINED_ON: trained_on(learned)}
    predicted = pd.DataFrame({name: estimate.V for name, estimate in by_name.items()}, tests.index)
    return Trial(target, flagged(tests, flags), predicted, bounds, list(learned))
