"""One sheet of forces or of sections, parted into the design check's own columns and those of a beam table."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.notes import Note
from shearcast.tables.columns import names, unread, values
from shearcast.tables.columns.claims import SUPERSEDED, Claim
from shearcast.tables.columns.interpret import Interpretation
from shearcast.tables.columns.numerals import Numerals, holds_numbers
from shearcast.tables.columns.values import Headers
from shearcast.tables.columns.vocabulary import HARMLESS
from shearcast.tables.files.layout import distinct
from shearcast.tables.files.reader import Reading, Sheet, read_sheet
from shearcast.tables.stations import columns
from shearcast.tables.stations.columns import IDENTITY, KIND, PART, SECTION, STATION, X
from shearcast.tables.table import frame_sheet

Source: TypeAlias = pd.DataFrame | Path | str | Sheet
NAMING = ("member", "label", "story", "combination", X)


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
        source = read_sheet(Path(source), PART, STATION, reading=reading)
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
    if isinstance(cells.dtype, pd.StringDtype):
        with suppress(ValueError):
            if np.isfinite(numbers := cells.astype("float64[pyarrow]").astype(float)).all():
                return numbers
    return cells


def _numerals(sheet: Sheet, headers: Headers) -> Numerals:
    """The other columns with units help to settle the decimal mark, if there can be any doubt of it."""
    numeric = [header for name, (header, _) in headers.items() if not STATION.by_name[name].is_text]
    cells, units = sheet.cells, {header: names.read(header).unit for header in sheet.cells}
    measured = [header for header in cells if header in numeric or units[header] not in ("", "unitless")]
    if sheet.delimiter != ";" and sheet.reading.decimal != ",":
        inputs = [header for header in measured if header in numeric or SECTION.named([header])]
        plain = cells.assign(**{header: _as_numbers(cells[header]) for header in inputs})
        texts = (plain[header].astype(str) for header in measured if not holds_numbers(plain[header]))
        if not any(text.str.contains(",", regex=False).any() for text in texts):
            cells, measured = plain, numeric
    return Numerals(
        cells, {header: units[header] for header in measured}, sheet.reading.decimal, sheet.delimiter
    )


def _harmless(headers: Sequence[str], numerals: Numerals, void: Collection[str]) -> set[str]:
    """Bookkeeping, zero forces, and further names of a member, a case or a station; but no entry that is `void`."""
    claims = []
    for header in headers:
        name = names.read(header, KIND)
        terms = [sense.term for sense in name.senses if sense.term not in void]
        terms = [term for term in terms if term.startswith(HARMLESS) or term in NAMING]
        claims += [Claim(header, name, other=term) for term in terms[:1] if not SECTION.named([header])]
    doubts = unread.review(Interpretation(numerals, claims, {}), KIND).doubts
    return {claim.header for claim in claims} - {Note.of(doubt).column for doubt in doubts}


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
    numerals = _numerals(sheet, headers)
    shown = numerals.cells.copy(deep=False)
    frame, problems, _ = values.checked(schema, headers, numerals, shown)
    others = numerals.cells.drop(columns=[header for header, _ in headers.values()])
    mapping = {header: meaning for header, meaning in columns.meanings(sheet).items() if header in others}
    void = ["places"] * (X not in headers) + ["bar_numbers", "section_sizes"] * (not has_sections)
    unmapped = [header for header in others if header not in mapping]
    # Unlike a column that is skipped, these are still searched for words such as GFRP.
    mapping |= dict.fromkeys(_harmless(unmapped, numerals, [HARMLESS + entry for entry in void]), SUPERSEDED)
    mapping |= sheet.reading.for_any_table
    reading = replace(sheet.reading, columns=mapping, decimal=numerals.mark)
    rest = replace(sheet, cells=others, reading=reading, others={})
    return Part(sheet, frame, headers, problems, shown, rest)
