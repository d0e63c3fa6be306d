"""From a file, however it was saved, to a sheet of text cells under a header."""

import codecs
import csv
import io
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import pandas as pd

from shearcast.errors import InputError
from shearcast.tables.schema import Schema, plain_header
from shearcast.tables.units import SUFFIXES

HEADER_SEARCH_ROWS = 50
WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


@dataclass(frozen=True)
class Sheet:
    name: str
    cells: pd.DataFrame
    """Indexed by row number, as a spreadsheet shows it."""
    delimiter: str = ""
    remarks: tuple[str, ...] = ()


def read_sheet(path: Path, *schemas: Schema) -> Sheet:
    """Read CSV, TSV, a workbook or Parquet, told apart by content; the path `-` is standard input."""
    name = "standard input" if str(path) == "-" else str(path)
    try:
        content = sys.stdin.buffer.read() if str(path) == "-" else path.read_bytes()
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}") from None
    if content.startswith(b"PAR1"):
        return _parquet(content, name)
    if content.startswith(WORKBOOK_SIGNATURES):
        return _workbook(content, name, schemas)
    return _delimited(content, name, schemas)


def _parquet(content: bytes, name: str) -> Sheet:
    try:
        frame = pd.read_parquet(io.BytesIO(content))
    except (ValueError, OSError) as error:
        raise InputError(f"{name}: not a readable Parquet file ({error})") from None
    frame = frame.reset_index(drop=frame.index.name is None)
    return Sheet(name, frame.set_axis(range(1, len(frame) + 1)))


def _workbook(content: bytes, name: str, schemas: Sequence[Schema]) -> Sheet:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {
            title: [
                [_cell_text(cell) for cell in row]
                for row in book.get_sheet_by_name(title).to_python(skip_empty_area=False)
            ]
            for title in book.sheet_names
        }
    except CalamineError as error:
        raise InputError(f"{name}: not a readable workbook ({error})") from None
    scores = {title: _find_header(rows, schemas)[0] for title, rows in sheets.items()}
    title = max(scores, key=scores.__getitem__)
    remarks = [f"read sheet {title!r} of {len(sheets)}"] if len(sheets) > 1 else []
    grid = pd.DataFrame(sheets[title], dtype=str)
    grid.index += 1
    return _under_header(grid.iloc[_find_header(sheets[title], schemas)[1] :], name, "", remarks)


def _cell_text(cell: object) -> str:
    if not isinstance(cell, float):
        return str(cell)
    # A fourth decimal marks a true number, which unlike the text 1.234 cannot be a grouped 1234.
    return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(cell).removesuffix(".0"))


def _decode(content: bytes, name: str) -> tuple[str, list[str]]:
    encoding = next((code for mark, code in BYTE_ORDER_MARKS if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and content[:200].count(0) > len(content[:200]) / 3:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    remarks = []
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
        remarks.append("not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8")
    if "\0" in text:
        raise InputError(f"{name}: not a text table, a workbook or a Parquet file")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"), remarks


def _delimited(content: bytes, name: str, schemas: Sequence[Schema]) -> Sheet:
    text, remarks = _decode(content, name)
    lines = text[:1_000_000].split("\n")
    try:
        heads = {
            mark: list(islice(csv.reader(lines, delimiter=mark, skipinitialspace=True), HEADER_SEARCH_ROWS))
            for mark in ",;\t|"
        }
        delimiter = max(heads, key=lambda mark: _find_header(heads[mark], schemas)[0])
        width = max(map(len, heads[delimiter]), default=0)
        if width == 0:
            raise InputError(f"{name}: the file is empty")
        grid = pd.read_csv(
            io.BytesIO(text.encode()),
            sep=delimiter,
            header=None,
            names=range(width),
            dtype=str,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except (csv.Error, pd.errors.ParserError) as error:
        cause = str(error).strip().removeprefix("Error tokenizing data. C error: ")
        raise InputError(f"{name}: {cause}; look for a stray quote or separator") from None
    grid.index += 1
    return _under_header(grid.iloc[_find_header(heads[delimiter], schemas)[1] :], name, delimiter, remarks)


def _find_header(rows: list[list[str]], schemas: Sequence[Schema]) -> tuple[int, int]:
    """The most column names that any of the first rows holds, and that row's position."""
    counts = [max(schema.recognised(row) for schema in schemas) for row in rows[:HEADER_SEARCH_ROWS]] or [0]
    return max(counts), counts.index(max(counts))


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
    is_summary = body.iloc[:, 0].str.fullmatch("(?i)(total|sum|mean|average):?")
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
