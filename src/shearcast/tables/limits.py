"""How large a table may be. Each limit is checked before the memory for it is taken."""

import io
import re
import zipfile

from shearcast.errors import InputError

MAX_BYTES = 500_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 1000
MAX_CELLS = 60_000_000
MAX_UNPACKED = 1_500_000_000
"""Bytes of a workbook or a Parquet file, once uncompressed."""
BLOCK = 1 << 22


def check(name: str, amount: int, most: int, what: str) -> None:
    if amount > most:
        raise InputError(
            f"{name}: over the limit of {most:,} {what}; split the table, or clear stray far-off cells"
        )


def check_shape(name: str, rows: int, columns: int) -> None:
    check(name, rows, MAX_ROWS, "rows")
    check(name, columns, MAX_COLUMNS, "columns")
    check(name, rows * columns, MAX_CELLS, "cells")


def _xlsx_shape(stream: io.BufferedIOBase) -> tuple[int, int]:
    """By the cells' own references: a sheet is held as a full grid up to its farthest value."""
    rows, columns, tail = 0, 0, b""
    while block := stream.read(BLOCK):
        cells = re.findall(rb'\br="([A-Z]{1,7})(\d{1,10})"[^>]*(?<!/)>', tail + block)
        for letters in {letters for letters, _ in cells}:
            columns = max(
                columns, sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1]))
            )
        rows, tail = max([rows, *map(int, {row for _, row in cells})]), block[-200:]
    return rows, columns


def _ods_shape(stream: io.BufferedIOBase) -> tuple[int, int]:
    """Rows and cells can say that they repeat; only those up to the last value count."""
    rows = columns = row = column = 0
    tail = b""
    while block := stream.read(BLOCK):
        text, _, tail = (tail[-BLOCK:] + block).rpartition(b">")
        for kind, rest in re.findall(
            rb"<table:(table|table-row|table-cell|covered-table-cell)\b(?!-)([^>]*)", text
        ):
            count = int(found[1]) if (found := re.search(rb'-repeated="(\d{1,18})', rest)) else 1
            if kind in (b"table", b"table-row"):
                row, column = 0 if kind == b"table" else row + count, 0
                continue
            column += count
            if b"value-type" in rest:
                rows, columns = max(rows, row), max(columns, column)
    return rows, columns


def check_archive(content: bytes, name: str) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check(name, sum(part.file_size for part in archive.infolist()), MAX_UNPACKED, "bytes once unpacked")
        for part in archive.namelist():
            if part == "content.xml" or re.fullmatch(r"xl/worksheets/[^/]+\.xml", part):
                with archive.open(part) as stream:
                    check_shape(name, *(_ods_shape if part == "content.xml" else _xlsx_shape)(stream))  # type: ignore[arg-type]
