"""One sheet of a workbook as text cells. Only rows and columns that hold something take memory."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from functools import cache
from itertools import groupby, islice
from operator import itemgetter
from typing import NamedTuple, Protocol

import numpy as np
import pandas as pd
import pyarrow as pa

from shearcast.tables.files import limits

NOT_CALCULATED = "#NOT CALCULATED"
"""Stands for a formula that was saved without its result."""
BATCH = 10_000
CELL_FIELDS = pa.schema({"row": pa.int32(), "column": pa.int32(), "text": pa.large_string()})
THOUSANDS = re.compile(r"[0#](,+)(?![0#,])")

Cell = tuple[int, int, str]
"""A row from 1, a column from 0, and the text there."""


class Merge(NamedTuple):
    """A merged range, with its ends included. Rows count from 1 and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


class Page(NamedTuple):
    cells: pd.DataFrame
    """Labelled with the sheet's own row numbers and column positions."""
    merges: Sequence[Merge] = ()
    hidden_rows: Sequence[int] = ()
    comments: Sequence[tuple[int, str]] = ()
    """On cells, each with its row."""


class Grid(NamedTuple):
    cells: pd.DataFrame
    """From the header down, indexed by the row number that a spreadsheet shows."""
    delimiter: str
    remarks: list[str]
    above: tuple[tuple[int, str], ...] = ()
    """The rows over the header that hold anything, each as one text."""
    title: str | None = None
    """The sheet's, in a workbook of several."""
    hides_errors: bool = False
    others: dict[str, list[list[str]]] | None = None
    tab: str = ""
    comments: dict[int, str] | None = None


class Book(Protocol):
    titles: list[str]
    hidden: list[str]

    def cells(self, title: str) -> Iterator[Cell]:
        """The cells that hold something, row by row, for a look at the first of them."""
        ...

    def page(self, title: str, place: str) -> Page:
        """A whole sheet within the limits. `place` names it in a refusal."""
        ...


def cell_text(cell: object) -> str:
    if isinstance(cell, datetime):
        return str(cell).removesuffix(" 00:00:00")
    if not isinstance(cell, float):
        return str(cell)
    # A fourth decimal marks a true number, which unlike the text 1.234 cannot be a grouped 1234.
    text = repr(cell).removesuffix(".0")
    return text + "0" if text[-4:-3] == "." and text[-3:].isdigit() else text


def percent_text(share: float) -> str:
    """A cell that holds 0.02 and shows 2%, as it shows."""
    return cell_text(float(f"{100 * share:.14g}")) + "%"


@cache
def _without_labels(number_format: str) -> str:
    """A sign that is quoted, escaped or in brackets does not scale the number."""
    return re.sub(r'"[^"]*"|\\.|_.|\[[^\]]*\]', "", number_format)


def as_shown(number: float, number_format: str) -> str:
    """A percent sign scales a number up, and each comma after the last digit scales it down by a thousand."""
    code = _without_labels(number_format)
    if "%" in code:
        return percent_text(number)
    commas = THOUSANDS.search(code)
    return cell_text(number / 1000 ** len(commas[1]) if commas else number)


def first_rows(cells: Iterable[Cell], count: int) -> list[list[str]]:
    """The texts in the first `count` rows that hold something."""
    rows = islice(groupby(cells, key=itemgetter(0)), count)
    return [[text for _, _, text in islice(row, limits.MAX_COLUMNS)] for _, row in rows]


def from_cells(cells: Iterator[Cell], place: str) -> pd.DataFrame:
    """Gathered in batches, because a long sheet takes several times the memory as Python objects."""
    batches, count = [], 0
    while batch := list(islice(cells, BATCH)):
        count += len(batch)
        limits.check(place, count, limits.MAX_CELLS, "cells")
        batches.append(pa.record_batch(list(zip(*batch, strict=True)), schema=CELL_FIELDS))
    listed = pa.Table.from_batches(batches, CELL_FIELDS)
    rows, down = np.unique(listed["row"], return_inverse=True)
    columns, across = np.unique(listed["column"], return_inverse=True)
    limits.check_shape(place, len(rows), len(columns))
    texts = pa.concat_arrays([*listed["text"].chunks, pa.array([""], pa.large_string())])
    # For each place in the grid, the position of its text; the last text is the empty one.
    positions = np.full((len(columns), len(rows)), count, dtype=np.int32)
    positions[across, down] = np.arange(count)
    by_column = {
        column: pd.array(texts.take(in_column), dtype="str")
        for column, in_column in zip(columns.tolist(), positions, strict=True)
    }
    return pd.DataFrame(by_column, rows.astype(int))


def with_merges_filled(page: Page) -> pd.DataFrame:
    """A merged cell holds for every cell that it spans, unless it is a title across the table."""
    cells = page.cells
    if not page.merges or cells.empty:
        return cells
    grid, rows, columns = cells.to_numpy(dtype=object, copy=True), cells.index, cells.columns
    filled = grid != ""
    in_use = filled.any(axis=1)
    for merge in page.merges:
        top, bottom = rows.searchsorted([merge.top, merge.bottom + 1])
        left, right = columns.searchsorted([merge.left, merge.right + 1])
        if top == bottom or left == right or not filled[top, left]:
            continue
        first_column = filled[top : top + 4].any(axis=0).argmax()
        is_title = right - left > 1 and filled[top:bottom].sum() == 1 and left == first_column
        if not is_title:
            grid[top + np.flatnonzero(in_use[top:bottom]), left:right] = grid[top, left]
    return pd.DataFrame(grid, rows, columns, dtype=str)
