"""A mix's property by models that the user has trained."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.notes import by_model
from shearcast.equations.equation import Capacity, Options
from shearcast.members.units import Units
from shearcast.prediction.own_models import read_for, under_caveats, with_interval
from shearcast.results.beside_input import beside_input
from shearcast.results.caveats import RowCaveats
from shearcast.results.usable_rows import usable_rows
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns.interpret import interpret
from shearcast.tables.files.reader import Sheet
from shearcast.tables.mixes import ANY_MIX
from shearcast.tables.table import Table, parse


def read_mixes(sheet: Sheet, models: Sequence[Any]) -> Table:
    if not BEAM.lacking(interpret(sheet, BEAM).headers):
        raise InputError(f"{sheet.name}: this is a table of beams, and {models[0].name} is a model of mixes")
    return parse(sheet, ANY_MIX)


def refuse_options_of_beams(options: Options, material: object) -> None:
    if options.level != "mean" or options.like is not None or material is not None:
        raise InputError("a model of mixes gives mean values, and takes no --level, --like or --material")


def estimates(table: Table, rows: pd.DataFrame, models: Sequence[Any]) -> list[Capacity]:
    """By each model, for sound `rows` of a table that has been read for them."""
    caveats = RowCaveats.of(table.caveats, rows.index)
    return [under_caveats(model.estimate_mixes(rows), model, table, caveats, rows.index) for model in models]


def predict_mixes(
    table: Table, models: Sequence[Any], strict: bool = False, units: Units = "si"
) -> pd.DataFrame:
    """The table with each model's value and interval, `in_range` and `notes`."""
    table = read_for(table, models, strict)
    rows = usable_rows(table, strict)
    columns: dict[str, Any] = {}
    notes = {}
    for model, estimate in zip(models, estimates(table, rows, models), strict=True):
        columns |= with_interval(model, estimate)
        columns["in_range"] = estimate.in_range & columns.get("in_range", True)
        notes[model.name] = estimate.notes
    return beside_input(table, pd.DataFrame(columns, rows.index), by_model(notes), units)
