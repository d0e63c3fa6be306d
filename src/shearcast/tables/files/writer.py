"""Writing tables in which users' text stays text."""

import math
from itertools import chain
from pathlib import Path
from typing import TextIO

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from shearcast.errors import InputError
from shearcast.files import atomic
from shearcast.tables.columns.numbers import PLAIN_NUMBER
from shearcast.tables.files.limits import cell_name

FORMATS = (".csv", ".xlsx")
CHUNK = 20_000
XLSX_ROWS = 1_048_575
XLSX_CELL_LENGTH = 32_767


def _inert(cells: pd.Series) -> pd.Series:
    """An apostrophe stops a spreadsheet from running a cell that starts like a formula."""
    if is_numeric_dtype(cells):
        return cells
    text = cells.astype(str)
    live = text.str.match(r"[=+\-@\t\r].") & ~text.str.fullmatch(PLAIN_NUMBER)
    return cells.mask(live, "'" + text) if live.any() else cells


def write_csv(frame: pd.DataFrame, target: Path | TextIO) -> None:
    if isinstance(target, Path):
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("w", encoding="utf-8", newline="") as file:
            return write_csv(frame, file)
    for start in range(0, max(len(frame), 1), CHUNK):
        safe = frame.iloc[start : start + CHUNK].copy()
        for position in range(frame.shape[1]):
            safe.isetitem(position, _inert(safe.iloc[:, position]))
        safe.columns = _inert(frame.columns.to_series())
        safe.to_csv(target, index=False, header=not start, float_format="%.12g", lineterminator="\n")


def check_destination(path: Path, source: Path, formats: tuple[str, ...] = FORMATS) -> None:
    if path.suffix.lower() not in formats:
        raise InputError(f"{path}: results can be written as {' or '.join(formats)}")
    if path.exists() and source.exists() and path.samefile(source):
        raise InputError(f"{path}: this is the input table; choose another name for the results")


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
    with path.open("wb") as file, xlsxwriter.Workbook(file, options) as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate(chain([frame.columns], frame.itertuples(index=False))):
            for column, cell in enumerate(cells):
                if isinstance(cell, bool | np.bool_):
                    sheet.write_boolean(row, column, bool(cell))
                elif isinstance(cell, int | float) and math.isfinite(cell):
                    sheet.write_number(row, column, cell)
                elif pd.isna(cell) is not True and str(cell):
                    sheet.write_string(row, column, str(cell))


def write_table(frame: pd.DataFrame, path: Path) -> None:
    """Write CSV or xlsx, by the file's ending, whole or not at all."""
    try:
        with atomic(path) as scratch:
            if path.suffix.lower() == ".csv":
                write_csv(frame, scratch)
                return
            _check_fit(frame, path)
            _write_xlsx(frame, scratch)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror})") from None
