"""Writing tables in which users' text stays text."""

import math
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from itertools import chain
from pathlib import Path
from typing import TextIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
from pandas.api.types import infer_dtype, is_float_dtype, is_integer_dtype, is_numeric_dtype

from shearcast.core.arrays import significant
from shearcast.core.errors import InputError
from shearcast.core.files import atomic
from shearcast.tables.columns.numbers import PLAIN_NUMBER
from shearcast.tables.files.limits import cell_name

FORMATS = (".csv", ".xlsx")
CHUNK = 20_000
DIGITS = 12
XLSX_ROWS = 1_048_575
XLSX_CELL_LENGTH = 32_767


def _as_text(cells: pd.Series) -> pa.Array:
    """An apostrophe stops a spreadsheet from running a cell that starts like a formula."""
    text = cells.astype(str)
    live = text.str.match(r"(?s)[=+\-@\t\r].") & ~text.str.fullmatch(PLAIN_NUMBER)
    return pa.array(text.mask(live, "'" + text).mask(text == ""), pa.large_string())


def _written(cells: pd.Series) -> pa.Array:
    """Each cell as it stands in the file; null for an empty one."""
    if is_float_dtype(cells):
        values = significant(cells.to_numpy(dtype=float, na_value=np.nan), DIGITS)
        return pa.array(values, from_pandas=True)
    if is_integer_dtype(cells):
        return pa.array(cells.array)
    # Notes repeat, so each is worked on once. By their type too, since 1, 1.0 and True count as equal.
    codes, distinct = pd.factorize(
        cells if infer_dtype(cells) in ("string", "boolean") else cells.astype(str)
    )
    return _as_text(pd.Series(distinct, dtype=object)).take(pa.array(codes, mask=codes < 0))


def _header(frame: pd.DataFrame) -> bytes:
    """In quotes only where it must be, which pyarrow cannot do."""
    names = _as_text(pd.Series(frame.columns, dtype=object)).fill_null("").to_pylist()
    # Either character of this line end puts a name in quotes.
    line = pd.DataFrame(columns=names).to_csv(index=False, lineterminator="\r\n")
    return (line.removesuffix("\r\n") + "\n").encode()


def _lines(frame: pd.DataFrame) -> pa.Buffer:
    columns = [_written(cells) for _, cells in frame.items()]
    if len(columns) == 1 and columns[0].null_count:
        # A line that is one empty cell would be taken for a blank one.
        columns = [columns[0].cast(pa.large_string()).fill_null("")]
    table, lines = pa.table(columns, list(map(str, frame.columns))), pa.BufferOutputStream()
    pyarrow.csv.write_csv(table, lines, pyarrow.csv.WriteOptions(include_header=False))
    return lines.getvalue()


def write_parts(parts: Iterable[pd.DataFrame], target: Path | TextIO) -> None:
    """One CSV table from frames with the same columns, of which one is written while the next is worked out."""
    if isinstance(target, Path):
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("w", encoding="utf-8", newline="") as file:
            return write_parts(parts, file)
    target.flush()
    raw = getattr(target, "buffer", None) if getattr(target, "encoding", "") == "utf-8" else None
    write = raw.write if raw else lambda lines: target.write(str(lines, "utf-8"))

    def write_part(frame: pd.DataFrame, is_first: bool) -> None:
        if is_first:
            write(_header(frame))
        for start in range(0, len(frame), CHUNK):
            write(_lines(frame.iloc[start : start + CHUNK]))

    with ThreadPoolExecutor(1) as writer:
        writing = None
        for frame in parts:
            if writing:
                writing.result()
            writing = writer.submit(write_part, frame, writing is None)
        if writing:
            writing.result()
    target.flush()


def write_csv(frame: pd.DataFrame, target: Path | TextIO) -> None:
    write_parts([frame], target)


def _check_fit(frame: pd.DataFrame, path: Path) -> None:
    """Refuse what a workbook would cut short."""
    if len(frame) > XLSX_ROWS:
        raise InputError(f"{path}: a workbook holds {XLSX_ROWS:,} rows at most; write .csv")
    for position, (header, cells) in enumerate(frame.items()):
        lengths = [
            len(str(header)),
            *([] if is_numeric_dtype(cells) else cells.astype(str).str.len().fillna(0)),
        ]
        if max(lengths) > XLSX_CELL_LENGTH:
            raise InputError(
                f"{path}, {cell_name(int(np.argmax(lengths)) + 1, position)}: a workbook's cell holds "
                f"{XLSX_CELL_LENGTH:,} characters at most; write .csv"
            )


def _write_xlsx(frame: pd.DataFrame, path: Path) -> None:
    """Row by row, in flat memory. Text is never taken for a formula or a link."""
    import xlsxwriter

    options = {
        "strings_to_formulas": False,
        "strings_to_urls": False,
        "constant_memory": True,
        "use_zip64": True,
    }
    # Packed in memory, since on a full disk xlsxwriter leaves the archive open.
    book = xlsxwriter.Workbook(packed := BytesIO(), options)
    sheet = book.add_worksheet()
    for row, cells in enumerate(chain([frame.columns], frame.itertuples(index=False))):
        for column, cell in enumerate(cells):
            if isinstance(cell, bool | np.bool_):
                sheet.write_boolean(row, column, bool(cell))
            elif isinstance(cell, int | float) and math.isfinite(cell):
                sheet.write_number(row, column, cell)
            elif pd.isna(cell) is not True and str(cell):
                sheet.write_string(row, column, str(cell))
    try:
        book.close()
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from None
    path.write_bytes(packed.getbuffer())


def write_table(frame: pd.DataFrame | Iterable[pd.DataFrame], path: Path) -> None:
    """Write a table or its parts as CSV or xlsx, by the file's ending, whole or not at all."""
    parts = [frame] if isinstance(frame, pd.DataFrame) else frame
    try:
        with atomic(path) as scratch:
            if path.suffix.lower() == ".csv":
                write_parts(parts, scratch)
                return
            whole = frame if isinstance(frame, pd.DataFrame) else pd.concat(parts)
            _check_fit(whole, path)
            _write_xlsx(whole, scratch)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror or error})") from None
