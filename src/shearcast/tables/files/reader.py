"""From a file, however it was saved, to a sheet of text cells under a header."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.tables.columns import names
from shearcast.tables.files import formats, layout, limits
from shearcast.tables.schema import Schema, plain_header

WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
ALL_UNREAD = "*"
"""Skipped like a header, it says that nothing which is not read matters."""


@dataclass(frozen=True)
class Reading:
    """What a user says about a file that does not say it itself."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """Headers, each with the column that it stands for; an empty name keeps it from being read."""
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"the decimal mark is . or , and not {self.decimal!r}")
        if self.encoding and not self.encoding.isprintable():
            raise InputError(f"there is no encoding {self.encoding!r}")

    @property
    def ignores_unread(self) -> bool:
        return self.columns.get(ALL_UNREAD) == ""

    @property
    def for_any_table(self) -> dict[str, str]:
        """The entries of `columns` that name no header, and so hold for another table too."""
        return {ALL_UNREAD: ""} if self.ignores_unread else {}

    def refuse_others(self, headers: Iterable[object], place: str) -> None:
        """An entry for a column that is not there is a slip."""
        if lacking := self.columns.keys() - {ALL_UNREAD, *(self.key(str(header)) for header in headers)}:
            raise InputError(f"{place}: there is no column {min(lacking)!r} to map")

    def for_headers(self, headers: Sequence[str]) -> "Reading":
        """Which labels join a header of several rows depends on the vocabulary, so an entry may have others."""
        columns = {}
        for key, meaning in self.columns.items():
            alike = [header for header in headers if header.rpartition(": ")[2] == key.rpartition(": ")[2]]
            is_renamed = len(alike) == 1 and (": " in key) != (": " in alike[0]) and not self.key(alike[0])
            columns[alike[0] if is_renamed else key] = meaning
        return replace(self, columns=columns)

    def over(self, other: "Reading") -> "Reading":
        """This reading, with what it leaves open taken from `other`."""
        replaced = self.mapped(list(other.columns))
        return Reading(
            {key: name for key, name in other.columns.items() if key not in replaced} | dict(self.columns),
            self.decimal or other.decimal,
            self.encoding or other.encoding,
            self.sheet or other.sheet,
        )

    def key(self, header: str) -> str | None:
        """The entry of `columns` for this header, to which a units row may have added its unit."""
        forms = (header.strip(), header.rpartition(" (")[0])
        exact = (key for form in forms for key in self.columns if key == form)
        loose = (
            key for form in forms for key in self.columns if plain_header(key) == plain_header(form) != ""
        )
        return next(exact, None) or next(loose, None)

    def mapped(self, headers: Sequence[str]) -> dict[str, str]:
        """The headers that the user maps, with their meanings. An entry for `D` leaves a column `d` alone."""
        written = {form for header in headers for form in (header.strip(), header.rpartition(" (")[0])}
        keys = {header: self.key(header) for header in headers} if self.columns else {}
        return {
            header: self.columns[key].partition(":")[0]  # failure_mode:1 also names the code for shear
            for header, key in keys.items()
            if key and (key in (header.strip(), header.rpartition(" (")[0]) or key not in written)
        }

    def meaning(self, header: str) -> str:
        return self.columns[key] if self.columns and (key := self.key(header)) else header


AS_SAVED = Reading()


@dataclass(frozen=True)
class Sheet:
    name: str
    cells: pd.DataFrame
    """Indexed by row number, as a spreadsheet shows it."""
    delimiter: str = ""
    remarks: tuple[str, ...] = ()
    reading: Reading = AS_SAVED
    title: str | None = None
    """In a workbook of several sheets."""
    asides: tuple[tuple[int, str], ...] = ()
    """The lines above and below the table, each with its row."""
    hides_errors: bool = False
    """Whether an empty cell may hold an error in the file."""
    others: Mapping[str, list[list[str]]] = field(default_factory=dict)
    """The first rows of the workbook's other sheets, each under its name in a message."""
    tab: str = ""
    """Its name in a workbook, even of one sheet."""
    comments: Mapping[int, str] = field(default_factory=dict)
    """On its cells, by row."""
    written: Mapping[str, pd.Series] = field(default_factory=dict)
    """For each column that holds one of several numbers in the user's cells: those cells, under their header."""

    @property
    def meanings(self) -> list[str]:
        """The headers, after the user's mapping."""
        headers = list(map(str, self.cells.columns))
        mapped = self.reading.mapped(headers)
        return [mapped.get(header, header) for header in headers]


def content_of(path: Path, name: str) -> bytes:
    try:
        with nullcontext(sys.stdin.buffer) if str(path) == "-" else path.open("rb") as file:
            limits.check(name, 0 if str(path) == "-" else path.stat().st_size, limits.MAX_BYTES, "bytes")
            blocks: list[bytes] = []
            while block := file.read(limits.BLOCK):
                blocks.append(block)
                limits.check(name, sum(map(len, blocks)), limits.MAX_BYTES, "bytes")
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}") from None
    return b"".join(blocks)


def read_sheet(path: Path, *schemas: Schema, reading: Reading = AS_SAVED) -> Sheet:
    """Read CSV, TSV, a workbook or Parquet, told apart by content; the path `-` is standard input."""
    name = "standard input" if str(path) == "-" else str(path)
    return sheet_of(content_of(path, name), name, *schemas, reading=reading)


def sheet_of(content: bytes, name: str, *schemas: Schema, reading: Reading = AS_SAVED) -> Sheet:
    kinds = {"beam", *(schema.kind for schema in schemas)}

    @cache
    def is_known(cell: str) -> bool:
        if not any(map(str.isalpha, cell)):
            return reading.key(cell) is not None
        is_named = reading.key(cell) is not None or any(names.is_known(cell, kind) for kind in kinds)
        return is_named or any(schema.recognises(cell) for schema in schemas)

    def find_header(rows: list[list[str]]) -> tuple[int, int]:
        count = layout.names_downwards(rows, is_known)
        return (count, 0) if count else layout.find_header(rows, is_known)

    if content.startswith(b"PAR1"):
        frame = formats.parquet(content, name)
        return Sheet(name, frame.set_axis(range(1, len(frame) + 1)), reading=reading)
    if content.startswith(WORKBOOK_SIGNATURES):
        grid = formats.workbook(content, name, find_header, reading.sheet)
    else:
        grid = formats.delimited(content, name, find_header, reading.encoding)
    del content
    name = limits.place(name, grid.title)
    head = grid.cells.iloc[: formats.HEADER_SEARCH_ROWS].to_numpy().tolist()
    if len(grid.cells) <= limits.MAX_COLUMNS and layout.names_downwards(head, is_known):
        upright = layout.turned(grid.cells)
        grid = grid._replace(
            cells=upright.cells, remarks=grid.remarks + upright.remarks, above=upright.asides
        )
    cells, remarks, below = layout.under_header(
        grid.cells, name, grid.delimiter, of_forces="station" in kinds
    )
    return Sheet(
        name,
        cells,
        grid.delimiter,
        remarks=(*grid.remarks, *remarks),
        reading=reading.for_headers(list(cells.columns)),
        title=grid.title,
        asides=(*grid.above, *below),
        hides_errors=grid.hides_errors,
        others=grid.others or {},
        tab=grid.tab,
        comments=grid.comments or {},
    )
