"""One sheet of forces or of sections, parted into the design check's own columns and those of a beam table."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa

from shearcast.core.errors import InputError
from shearcast.tables.columns import names, values
from shearcast.tables.columns.numerals import Numerals, holds_numbers
from shearcast.tables.columns.values import Headers
from shearcast.tables.files.layout import distinct
from shearcast.tables.files.reader import Reading, Sheet, read_sheet
from shearcast.tables.stations import columns, harmless
from shearcast.tables.stations.columns import IDENTITY, PART, SECTION, STATION
from shearcast.tables.table import frame_sheet

Source: TypeAlias = pd.DataFrame | Path | str | Sheet


@dataclass(frozen=True)
class Part:
    sheet: Sheet
    own: pd.DataFrame
    """The columns of `STATION`, but for those of `IDENTITY`."""
    headers: Headers
    problems: pd.DataFrame
    shown: pd.DataFrame
    rest: Sheet
    """The other columns."""

    def has(self, name: str) -> bool:
        return name in self.headers


def sheet_from(source: Source, name: str, reading: Reading) -> Sheet:
    """With headers that are text, and all different."""
    if isinstance(source, pd.DataFrame):
        source = frame_sheet(source, name, reading=reading)
    elif not isinstance(source, Sheet):
        source = read_sheet(Path(source), PART, reading=reading, also=columns.is_known)
    if source.hides_errors:
        _refuse_empty_cells(source)
    headers = list(map(str, source.cells.columns))
    return replace(source, cells=source.cells.set_axis(distinct(headers) if headers else [], axis=1))


def _refuse_empty_cells(sheet: Sheet) -> None:
    """A lost force, load case or section would change the verdicts of other rows, so no doubt can cover it."""
    for header, cells in sheet.cells.items():
        if (is_empty := cells == "").any():
            raise InputError(
                f"{sheet.name}, row {is_empty.idxmax()}, column {header}: "
                "an empty cell of an xlsb file may be an error; save the file as xlsx"
            )


def _as_numbers(cells: pd.Series) -> pd.Series:
    """A column that has nothing but plain numbers as numbers, which is several times faster than tidying it."""
    with suppress(ValueError, TypeError):
        if (
            isinstance(cells.dtype, pd.StringDtype)
            and np.isfinite(
                numbers := pa.array(cells).cast(pa.float64()).to_numpy(zero_copy_only=False)
            ).all()
        ):
            return pd.Series(numbers, cells.index)
    return cells


def _numerals(sheet: Sheet, numeric: Sequence[str]) -> Numerals:
    """The other columns with units help to settle the decimal mark, if there can be any doubt of it."""
    cells, units = sheet.cells, {header: names.read(header).unit for header in sheet.cells}
    measured = [header for header in cells if header in numeric or units[header] not in ("", "unitless")]
    if sheet.delimiter != ";" and sheet.reading.decimal != ",":
        inputs = [header for header in measured if header in numeric or SECTION.named([header])]
        plain = cells.assign(**{header: _as_numbers(cells[header]) for header in inputs})
        texts = (plain[header].astype(str) for header in measured if not holds_numbers(plain[header]))
        if not any(text.str.contains(",", regex=False).any() for text in texts):
            cells, measured = plain, list(numeric)
    return Numerals(
        cells, {header: units[header] for header in measured}, sheet.reading.decimal, sheet.delimiter
    )


def parted(
    sheet: Sheet, headers: Headers, needed: Sequence[Sequence[str]] = (), has_sections: bool = False
) -> Part:
    """Each row must have a value in each group of columns that is `needed`, if the sheet has any of it.

    `has_sections` says that this is a table of forces whose sections come from other tables.
    """
    schema = replace(
        STATION,
        columns=tuple(column for column in STATION.columns if column.name not in IDENTITY),
        required=tuple(tuple(group) for group in needed if not headers.keys().isdisjoint(group)),
    )
    numeric = [
        headers[column.name][0] for column in schema.columns if column.name in headers and not column.is_text
    ]
    numerals = _numerals(sheet, numeric)
    shown = numerals.cells.copy(deep=False)
    frame, problems, _ = values.checked(schema, headers, numerals, shown)
    others = numerals.cells.drop(columns=[header for header, _ in headers.values()])
    mapping = {
        header: ""
        for header in others
        if harmless.is_no_input(others[header], columns.X in headers, has_sections)
    }
    mapping |= {header: meaning for header, meaning in columns.meanings(sheet).items() if header in others}
    reading = replace(sheet.reading, columns=mapping, decimal=numerals.mark)
    return Part(sheet, frame, headers, problems, shown, replace(sheet, cells=others, reading=reading))
