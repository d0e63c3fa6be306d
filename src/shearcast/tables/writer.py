"""Writing tables in which users' text stays text."""

from pathlib import Path
from typing import TextIO

import pandas as pd
from pandas.api.types import is_numeric_dtype

from shearcast.errors import InputError
from shearcast.files import atomic
from shearcast.tables.numbers import PLAIN_NUMBER

FORMATS = (".csv", ".xlsx")
XLSX_ROWS = 1_048_575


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
    safe = frame.copy()
    for position in range(frame.shape[1]):
        safe.isetitem(position, _inert(frame.iloc[:, position]))
    safe.columns = _inert(frame.columns.to_series())
    safe.to_csv(target, index=False, float_format="%.12g", lineterminator="\n")


def check_destination(path: Path, source: Path) -> None:
    if path.suffix.lower() not in FORMATS:
        raise InputError(f"{path}: results can be written as {' or '.join(FORMATS)}")
    if path.exists() and source.exists() and path.samefile(source):
        raise InputError(f"{path}: this is the input table; choose another name for the results")


def write_table(frame: pd.DataFrame, path: Path) -> None:
    """Write CSV or xlsx, by the file's ending, whole or not at all."""
    try:
        with atomic(path) as scratch:
            if path.suffix.lower() == ".csv":
                write_csv(frame, scratch)
                return
            if len(frame) > XLSX_ROWS:
                raise InputError(f"{path}: a workbook holds {XLSX_ROWS:,} rows at most; write .csv")
            literal = {"options": {"strings_to_formulas": False, "strings_to_urls": False}}
            with scratch.open("wb") as file:
                frame.to_excel(file, index=False, engine="xlsxwriter", engine_kwargs=literal)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror})") from None
