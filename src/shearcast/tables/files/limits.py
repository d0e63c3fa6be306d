"""How large a table may be. Each limit is checked before the memory for it is taken."""

import zipfile

import pandas as pd

from shearcast.core.errors import InputError

MAX_BYTES = 500_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 1000
MAX_CELLS = 60_000_000
MAX_UNPACKED = 1_500_000_000
"""Bytes of a workbook or a Parquet file, once uncompressed."""
MAX_CELL_LENGTH = 131_072
BLOCK = 1 << 22


def column_letters(position: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    return (column_letters(position // 26 - 1) if position >= 26 else "") + chr(65 + position % 26)


def place(name: str, sheet: str | None) -> str:
    return name if sheet is None else f"{name}, sheet {sheet!r}"


def cell_name(row: int, position: int) -> str:
    return f"row {row}, column {column_letters(position)}"


def check(name: str, amount: int, most: int, what: str) -> None:
    if amount > most:
        raise InputError(f"{name}: over the limit of {most:,} {what}; split the table")


def check_shape(name: str, rows: int, columns: int) -> None:
    check(name, rows, MAX_ROWS, "rows")
    check(name, columns, MAX_COLUMNS, "columns")
    check(name, rows * columns, MAX_CELLS, "cells")


def check_lengths(name: str, cells: pd.DataFrame) -> None:
    """`cells` are labelled with row numbers and column positions."""
    for position, column in cells.items():
        if (overlong := column.str.len() > MAX_CELL_LENGTH).any():
            raise InputError(
                f"{name}, {cell_name(overlong.idxmax(), position)}: the cell is over the limit of "
                f"{MAX_CELL_LENGTH:,} characters; shorten it, or look for a stray quote"
            )


def check_archive(name: str, archive: zipfile.ZipFile) -> None:
    check(name, sum(part.file_size for part in archive.infolist()), MAX_UNPACKED, "bytes once unpacked")
