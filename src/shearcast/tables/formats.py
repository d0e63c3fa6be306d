"""From a file's bytes to a grid of text cells: delimited text, workbooks and Parquet."""

import codecs
import csv
import io
import re
import zipfile
import zlib
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

import pandas as pd

from shearcast.errors import InputError
from shearcast.tables import limits

HEADER_SEARCH_ROWS = 50
HEAD_BYTES = 1_000_000
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
CODE_PAGES = ("cp1252", "cp1253", "cp936", "cp932", "cp949", "cp950")
"""The first, and those in which a header can have a Greek letter."""

HeaderFinder = Callable[[list[list[str]]], tuple[int, int]]
"""The most column names that any of these rows holds, and that row's position."""


class Grid(NamedTuple):
    cells: pd.DataFrame
    """From the header down, indexed by the row number that a spreadsheet shows."""
    delimiter: str
    remarks: list[str]


def parquet(content: bytes, name: str) -> pd.DataFrame:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(io.BytesIO(content))
        about = file.metadata
        limits.check_shape(name, about.num_rows, about.num_columns)
        unpacked = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        limits.check(name, unpacked, limits.MAX_UNPACKED, "bytes once unpacked")
        frame = file.read().to_pandas()
    except InputError:
        raise
    except (ValueError, OSError, KeyError, TypeError, pa.ArrowException) as error:
        raise InputError(f"{name}: not a readable Parquet file ({error})") from None
    return frame.reset_index(drop=frame.index.name is None or frame.index.name in frame)


def _cell_text(cell: object) -> str:
    if not isinstance(cell, float):
        return str(cell)
    # A fourth decimal marks a true number, which unlike the text 1.234 cannot be a grouped 1234.
    text = repr(cell).removesuffix(".0")
    return text + "0" if text[-4:-3] == "." and text[-3:].isdigit() else text


def workbook(content: bytes, name: str, find_header: HeaderFinder, sheet: str | None) -> Grid:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if content.startswith(b"PK"):
            limits.check_archive(content, name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        if sheet is not None and sheet not in book.sheet_names:
            raise InputError(f"{name}: there is no sheet {sheet!r}; it has {', '.join(book.sheet_names)}")
        best, title = (-1, 0), ""
        tied: list[str] = []
        for candidate in book.sheet_names if sheet is None else [sheet]:
            read = book.get_sheet_by_name(candidate)
            head = read.to_python(skip_empty_area=False, nrows=HEADER_SEARCH_ROWS)
            found = find_header([list(map(str, row)) for row in head])
            if found[0] > best[0]:
                best, title, chosen, tied = found, candidate, read, []
            elif found[0] == best[0] > 0:
                tied.append(candidate)
        if best[0] < 0 or not chosen.height:
            raise InputError(f"{name}: the workbook is empty")
        rows, parts = chosen.iter_rows(), []
        while block := [list(map(_cell_text, row)) for row in islice(rows, 50_000)]:
            parts.append(pd.DataFrame(block, dtype=str))
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        NotImplementedError,
        RuntimeError,
        EOFError,
    ) as error:
        raise InputError(f"{name}: not a readable workbook ({error})") from None
    remarks = [f"read sheet {title!r} of {len(book.sheet_names)}"] if len(book.sheet_names) > 1 else []
    remarks += [f"sheet {other!r} holds a table too; --sheet reads it" for other in tied]
    cells = pd.concat(parts, ignore_index=True)
    cells.index += 1
    return Grid(cells.iloc[best[1] :], "", remarks)


def _heads(text: str) -> dict[str, list[list[str]]]:
    """The first rows under each delimiter."""
    lines = re.split("\r\n|\r|\n", text[:HEAD_BYTES], maxsplit=20 * HEADER_SEARCH_ROWS)[
        : 20 * HEADER_SEARCH_ROWS
    ]
    return {
        mark: list(
            islice(
                csv.reader((line + "\n" for line in lines), delimiter=mark, skipinitialspace=True),
                HEADER_SEARCH_ROWS,
            )
        )
        for mark in ",;\t|"
    }


def _decode(content: bytes, name: str, find_header: HeaderFinder, given: str | None) -> tuple[str, list[str]]:
    encoding = next((code for mark, code in BYTE_ORDER_MARKS if content.startswith(mark)), given or "utf-8")
    if encoding == "utf-8" and content[:200].count(0) > len(content[:200]) / 3:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        return content.decode(encoding), []
    except LookupError:
        raise InputError(f"there is no encoding {given!r}; examples are cp1250, cp1251 and cp932") from None
    except UnicodeError:
        if given:
            raise InputError(f"{name}: this is not {encoding} text") from None

    def known_headers(page: str) -> int:
        return max(
            find_header(rows)[0] for rows in _heads(content[:HEAD_BYTES].decode(page, "replace")).values()
        )

    page = max(CODE_PAGES, key=known_headers)
    return content.decode(page, "replace"), [
        f"not UTF-8, so read as {page}; if names look wrong, give --encoding"
    ]


def delimited(content: bytes, name: str, find_header: HeaderFinder, encoding: str | None) -> Grid:
    try:
        text, remarks = _decode(content, name, find_header, encoding)
        if "\0" in text:
            raise InputError(f"{name}: not a text table, a workbook or a Parquet file")
        heads = _heads(text)
        delimiter = max(heads, key=lambda mark: find_header(heads[mark])[0])
        width = max(map(len, heads[delimiter]), default=0)
        if width == 0:
            raise InputError(f"{name}: the file is empty")
        content = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a").encode(errors="replace")
        del text
        limits.check_shape(name, content.count(b"\n"), width)
        options = {"header": None, "na_filter": False, "skip_blank_lines": False, "skipinitialspace": True}
        with pd.read_csv(
            io.BytesIO(content), sep=delimiter, names=range(width), dtype=str, chunksize=100_000, **options
        ) as parts:
            cells = pd.concat(parts)
    except (csv.Error, pd.errors.ParserError, pd.errors.EmptyDataError) as error:
        cause = str(error).strip().removeprefix("Error tokenizing data. C error: ")
        raise InputError(f"{name}: {cause}; look for a stray quote or separator") from None
    cells.index += 1
    return Grid(cells.iloc[find_header(heads[delimiter])[1] :], delimiter, remarks)
