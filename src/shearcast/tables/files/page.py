"""One sheet of a workbook as text cells. Only rows and columns that hold something take memory."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

import numpy as np
import pandas as pd

from shearcast.tables.files import limits

NOT_CALCULATED = "#NOT CALCULATED"
"""Stands for a formula that was saved without its result."""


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


class Book(Protocol):
    titles: list[str]
    hidden: list[str]

    def page(self, title: str, place: str, rows: int | None = None) -> Page:
        """A whole sheet within the limits, or just its first `rows`. `place` names it in a refusal."""
        ...


def cell_text(cell: object) -> str:
    if not isinstance(cell, float):
        return str(cell)
    # A fourth decimal marks a true number, which unlike the text 1.234 cannot be a grouped 1234.
    text = repr(cell).removesuffix(".0")
    return text + "0" if text[-4:-3] == "." and text[-3:].isdigit() else text


def percent_text(share: float) -> str:
    """A cell that holds 0.02 and shows 2%, as it shows."""
    return cell_text(float(f"{100 * share:.14g}")) + "%"


def shows_percent(number_format: str) -> bool:
    """A quoted or escaped percent sign is only a label, and does not scale the number."""
    return "%" in re.sub(r'"[^"]*"|\\.|_.', "", number_format)


def as_shown(number: float, number_format: str) -> str:
    """A percent sign scales a number up, and each comma after the last digit scales it down by a thousand."""
    if shows_percent(number_format):
        return percent_text(number)
    commas = re.search(r"[0#](,+)(?![0#,])", re.sub(r'"[^"]*"|\\.|_.', "", number_format))
    return cell_text(number / 1000 ** len(commas[1]) if commas else number)


def from_cells(cells: Mapping[tuple[int, int], str], place: str) -> pd.DataFrame:
    """From the text at each (row, column)."""
    places = np.array(list(cells), dtype=np.int64).reshape(-1, 2)
    (rows, down), (columns, across) = (np.unique(axis, return_inverse=True) for axis in places.T)
    limits.check_shape(place, len(rows), len(columns))
    grid = np.full((len(rows), len(columns)), "", dtype=object)
    grid[down, across] = list(cells.values())
    return pd.DataFrame(grid, rows, columns, dtype=str)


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
