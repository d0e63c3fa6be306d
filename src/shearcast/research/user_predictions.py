"""Columns of predictions that the user brings, to be ranked beside the models."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.members.units import FACTORS
from shearcast.tables.columns import names as header_names
from shearcast.tables.columns.numerals import Numerals
from shearcast.tables.files.reader import Reading, Sheet


def without_predictions(sheet: Sheet, headers: Sequence[str]) -> tuple[Sheet, pd.DataFrame | None]:
    """The sheet less the user's columns of predictions, and those in kN; one with no unit is taken to be in kN."""
    if not headers:
        return sheet, None
    cells, forces = sheet.cells.rename(columns=str), {}
    written = Reading(dict.fromkeys(headers, ""))
    matched = {written.key(header): header for header in written.mapped(list(cells.columns))}
    for name in headers:
        if (header := matched.get(name)) is None:
            raise InputError(f"{sheet.name}: there is no column {name!r} of predictions")
        unit = header_names.read(header).unit or "kn"
        read = Numerals(cells, {header: unit}, sheet.reading.decimal, sheet.delimiter)[header]
        if unit not in FACTORS["kN"]:
            raise InputError(f"{sheet.name}, column {header}: predictions are forces, in kN, kip or the like")
        if (wrong := read.unreadable | read.ambiguous | (read.values <= 0)).any():
            raise InputError(
                f"{sheet.name}, row {wrong.idxmax()}, column {header}: a prediction is a number above 0, or "
                f"an empty cell"
            )
        forces[name] = read.values * FACTORS["kN"][unit]
    return replace(sheet, cells=cells.drop(columns=list(matched.values()))), pd.DataFrame(forces)
