"""From a file's bytes to a grid of text cells: delimited text, workbooks and Parquet."""

import csv
import io
import re
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.tables.files import layout, limits
from shearcast.tables.files.page import Grid
from shearcast.tables.files.text import decoded

HEADER_SEARCH_ROWS = 50
HEAD_BYTES = 1_000_000
PADDING = 100
"""So many separators in a row are a spreadsheet's padding, and not a table's empty cells."""

HeaderFinder = Callable[[list[list[str]]], tuple[int, int]]
"""The most column names that any of these rows holds, and the position of that header's first row."""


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


def _from_header(grid: Grid, find_header: HeaderFinder) -> Grid:
    _, start = find_header(grid.cells.iloc[:HEADER_SEARCH_ROWS].to_numpy().tolist())
    return grid._replace(cells=grid.cells.iloc[start:], above=layout.as_lines(grid.cells.iloc[:start]))


def workbook(content: bytes, name: str, find_header: HeaderFinder, sheet: str | None) -> Grid:
    from shearcast.tables.files.workbook import choose

    return _from_header(
        choose(content, name, sheet, lambda rows: find_header(rows)[0], HEADER_SEARCH_ROWS), find_header
    )


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    """The rows of some text, as far as they can be read. A later check names the cell that stops them."""
    lines = (line[: limits.MAX_CELL_LENGTH // 2] for line in io.StringIO(text, newline=None))
    with suppress(csv.Error):
        yield from csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _heads(text: str) -> dict[str, list[list[str]]]:
    """The first rows under each delimiter."""
    return {mark: list(islice(_records(text[:HEAD_BYTES], mark), HEADER_SEARCH_ROWS)) for mark in ",;\t|"}


def _refuse_nul(text: str, name: str, delimiter: str, has_header: bool) -> None:
    if not has_header:
        raise InputError(f"{name}: not a text table, a workbook or a Parquet file")
    ((row, cells),) = deque(enumerate(_records(text[: text.index("\0")] + "?", delimiter), 1), 1) or [
        (1, [""])
    ]
    raise InputError(
        f"{name}, {limits.cell_name(row, len(cells) - 1)}: the cell holds a NUL byte; "
        "the file may be damaged, so type the cell again or save the file anew"
    )


def _without_padding(text: str, delimiter: str) -> str:
    """One far cell makes a spreadsheet pad every row out to its column."""
    if delimiter * PADDING not in text:
        return text
    lines = (
        line.rstrip(delimiter) if line.endswith(delimiter * PADDING) else line for line in text.split("\n")
    )
    lone = re.compile(f"^{re.escape(delimiter)}{{{PADDING},}}(?=[^{re.escape(delimiter)}]*$)")
    return "\n".join(lone.sub("", line) for line in lines)


def _parser_fault(name: str, error: Exception, delimiter: str) -> InputError:
    cause = str(error).strip().removeprefix("Error tokenizing data. C error: ")
    if wide_row := re.search(r"fields in line (\d+)", cause):
        advice = f"put quotes round any cell that holds {delimiter!r}"
        return InputError(f"{name}, row {wide_row[1]}: more cells than the header has; {advice}")
    if open_quote := re.search(r"inside string starting at row (\d+)", cause):
        return InputError(f"{name}, row {int(open_quote[1]) + 1}: a quote is opened and never closed")
    return InputError(f"{name}: {cause}; look for a stray quote or separator")


def _refuse_swallowed_rows(cells: pd.DataFrame, name: str, delimiter: str) -> None:
    """Two ditto or inch marks pair up as quotes, and take the rows between them into one cell."""
    mark = re.escape(delimiter)
    row = rf"\n[^\n]*({mark}[\d. ]+){{3}}"
    for position, column in cells.items():
        long = column[column.str.contains("\n", regex=False)]
        swallowed = (long.str.count(mark) >= cells.shape[1] - 1) & (long.str.count(row) > 0)
        if swallowed.any():
            raise InputError(
                f"{name}, {limits.cell_name(swallowed.idxmax(), position)}: a lone quote takes the next row "
                f"into this cell; write out what it stands for"
            )


def delimited(
    content: bytes, name: str, find_header: HeaderFinder, encoding: str | None, is_log: bool = False
) -> Grid:
    """A machine's log may have lines of any width among its rows."""
    text, code_page = decoded(content, name, encoding)
    if re.match(r"(?i)\s*<(!doctype|html|table|\?xml|meta|head|body)", text[:200]):
        raise InputError(
            f"{name}: this is HTML or XML, whatever its name; open it in a spreadsheet, and save it as xlsx or CSV"
        )
    heads = _heads(text)
    counts = {mark: find_header(rows)[0] for mark, rows in heads.items()}
    # With no known name to go by, the header has the most cells under the true delimiter.
    delimiter = max(heads, key=lambda mark: (counts[mark], len(heads[mark][0]) if heads[mark] else 0))
    if "\0" in text:
        _refuse_nul(text, name, delimiter, counts[delimiter] > 1)
    as_saved = text
    text = _without_padding(text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"), delimiter)
    width = max(map(len, islice(_records(text[:HEAD_BYTES], delimiter), HEADER_SEARCH_ROWS)), default=0)
    if is_log and width:
        width = max(line.count(delimiter) for line in text.split("\n")) + 1
    if width == 0:
        raise InputError(f"{name}: the file is empty")
    is_the_same = text is as_saved and content.isascii() and len(text) == len(content)
    content = content if is_the_same else text.encode(errors="replace")
    del text, as_saved
    limits.check_shape(name, content.count(b"\n"), width)
    options = {"header": None, "na_filter": False, "skip_blank_lines": False, "skipinitialspace": True}
    try:
        with pd.read_csv(
            io.BytesIO(content), sep=delimiter, names=range(width), dtype=str, chunksize=20_000, **options
        ) as parts:
            cells = pd.concat(parts)
    except (pd.errors.ParserError, pd.errors.EmptyDataError) as error:
        raise _parser_fault(name, error, delimiter) from None
    cells = cells.set_axis(range(1, len(cells) + 1)).fillna("")
    limits.check_lengths(name, cells)
    if b'"' in content:
        _refuse_swallowed_rows(cells, name, delimiter)
    remarks = (
        [f"not UTF-8, so read as {code_page}; if names look wrong, give --encoding"] if code_page else []
    )
    return _from_header(Grid(cells, delimiter, remarks), find_header)
