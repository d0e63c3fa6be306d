"""One sheet of forces or of sections, parted into the design check's own columns and those of a beam table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.tables.columns import names, values
from shearcast.tables.columns.numerals import Numerals
from shearcast.tables.files.reader import Reading, Sheet, read_sheet
from shearcast.tables.stations import columns
from shearcast.tables.stations.columns import PART, STATION
from shearcast.tables.table import frame_sheet

Source: TypeAlias = pd.DataFrame | Path | str | Sheet


@dataclass(frozen=True)
class Part:
    sheet: Sheet
    own: pd.DataFrame
    """Every column of `STATION`."""
    headers: dict[str, tuple[str, float]]
    problems: pd.DataFrame
    shown: pd.DataFrame
    rest: Sheet
    """The other columns."""

    def has(self, name: str) -> bool:
        return name in self.headers


def sheet_from(source: Source, name: str, reading: Reading) -> Sheet:
    if isinstance(source, pd.DataFrame):
        return frame_sheet(source, name, reading=reading)
    if not isinstance(source, Sheet):
        source = read_sheet(Path(source), PART, reading=reading, also=columns.is_known)
    if source.hides_errors:
        _refuse_empty_cells(source)
    return source


def _refuse_empty_cells(sheet: Sheet) -> None:
    """A lost force, load case or section would change the verdicts of other rows, so no doubt can cover it."""
    for header, cells in sheet.cells.items():
        if (is_empty := cells == "").any():
            raise InputError(
                f"{sheet.name}, row {is_empty.idxmax()}, column {header}: "
                "an empty cell of an xlsb file may be an error; save the file as xlsx"
            )


def parted(sheet: Sheet, needed: Sequence[str] = ()) -> Part:
    """`needed` are the columns in which each row must have a value."""
    headers, cells = columns.matched(sheet), sheet.cells.rename(columns=str)
    own = [header for header, _ in headers.values()]
    numeric = {
        header: unit
        for header in cells
        if (unit := names.read(header).unit) not in ("", "unitless") and cells.columns.is_unique
    }
    numeric |= {
        headers[each.name][0]: names.read(headers[each.name][0]).unit
        for each in STATION.columns
        if each.name in headers and not each.is_text
    }
    numerals, shown = Numerals(cells, numeric, sheet.reading.decimal, sheet.delimiter), cells.copy(deep=False)
    schema = replace(STATION, required=tuple((name,) for name in needed if name in headers))
    frame, problems, _ = values.checked(schema, headers, numerals, shown)
    others = [header for header in cells if header not in own]
    mapping = sheet.reading.mapped(others) | columns.axial_force(sheet)
    reading = replace(sheet.reading, columns=mapping, decimal=numerals.mark)
    return Part(
        sheet, frame, headers, problems, shown, replace(sheet, cells=cells.drop(columns=own), reading=reading)
    )
