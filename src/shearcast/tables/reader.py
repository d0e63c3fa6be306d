"""From a file, however it was saved, to a sheet of text cells under a header."""

import sys
from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from shearcast.errors import InputError
from shearcast.tables import formats, limits
from shearcast.tables.schema import Schema, plain_header
from shearcast.tables.units import SUFFIXES

WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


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

    def key(self, header: str) -> str | None:
        """The entry of `columns` for this header, to which a units row may have added its unit."""
        names = (header.strip(), header.rpartition(" (")[0])
        exact = (key for name in names for key in self.columns if key == name)
        loose = (
            key for name in names for key in self.columns if plain_header(key) == plain_header(name) != ""
        )
        return next(exact, None) or next(loose, None)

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

    @property
    def meanings(self) -> list[str]:
        """The headers, after the user's mapping."""
        return [self.reading.meaning(str(header)) for header in self.cells.columns]


def _content(path: Path, name: str) -> bytes:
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

    def find_header(rows: list[list[str]]) -> tuple[int, int]:
        meanings = [list(map(reading.meaning, row[: limits.MAX_COLUMNS])) for row in rows]
        counts = [max(schema.recognised(row) for schema in schemas) for row in meanings] or [0]
        return max(counts), counts.index(max(counts))

    name = "standard input" if str(path) == "-" else str(path)
    content = _content(path, name)
    if content.startswith(b"PAR1"):
        frame = formats.parquet(content, name)
        return Sheet(name, frame.set_axis(range(1, len(frame) + 1)), reading=reading)
    if content.startswith(WORKBOOK_SIGNATURES):
        grid = formats.workbook(content, name, find_header, reading.sheet)
    else:
        grid = formats.delimited(content, name, find_header, reading.encoding)
    del content
    return replace(_under_header(grid.cells, name, grid.delimiter, grid.remarks), reading=reading)


def _under_header(grid: pd.DataFrame, name: str, delimiter: str, remarks: list[str]) -> Sheet:
    """Name the columns after the first row, and drop what surrounds the data."""
    grid = grid.fillna("").apply(lambda column: column.str.strip().str.strip("\ufeff\u200b"))
    grid = grid[(grid != "").any(axis=1)]
    if len(grid) < 2:
        raise InputError(f"{name}: there are no rows under a header")
    header, body = grid.iloc[0], grid.iloc[1:]
    body = body[~(body == header).all(axis=1)]
    if len(body) and _is_units_row(body.iloc[0]):
        pairs = zip(header, body.iloc[0], strict=True)
        header, body = pd.Series([_with_unit(*pair) for pair in pairs], index=header.index), body.iloc[1:]

    filled = body != ""
    is_summary = body.iloc[:, 0].str.fullmatch("(?i)(total|sum|mean|average|min|max|cov):?")
    is_data = (filled.sum(axis=1) > 1) & ~is_summary
    if not is_data.any():
        raise InputError(f"{name}: there are no rows of data; columns part at commas, semicolons or tabs")
    footnotes = body.index > is_data[is_data].index[-1]
    is_aside = footnotes | is_summary | body.iloc[:, 0].str.startswith("#") & ~is_data
    remarks += [f"row {row} was taken for a note or total and left out" for row in body.index[is_aside][:5]]
    body, filled = body[~is_aside], filled[~is_aside]

    beyond = filled.loc[:, header.index > header[header != ""].index[-1]].any(axis=1)
    if delimiter and beyond.any():
        raise InputError(
            f"{name}, row {beyond.idxmax()}: more cells than the header has; "
            f"put quotes round any cell that holds {delimiter!r}"
        )
    kept = (header != "") | filled.any()
    names = [text or f"column_{number + 1}" for number, text in header[kept].items()]
    return Sheet(name, body.loc[:, kept].set_axis(names, axis=1), delimiter, tuple(remarks))


def _is_units_row(row: pd.Series) -> bool:
    cells = [plain_header(cell) for cell in row]
    return any(cell in SUFFIXES for cell in cells) and not any(
        cell[:1].isdigit() for cell in cells if cell != "1_s"
    )


def _with_unit(header: str, unit: str) -> str:
    suffix = plain_header(unit)
    is_new = suffix in SUFFIXES and not plain_header(header).endswith(f"_{suffix}")
    return f"{header} ({unit.strip('()[]')})" if is_new else header
