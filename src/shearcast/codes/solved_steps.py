"""The steps that no formula gives: a look in AASHTO's tables, and the search for the best strut."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, Protocol

import numpy as np

from shearcast.codes.rulebook import FOLDER
from shearcast.core.arrays import FloatArray, IntArray

STRAIN_STEP = 0.000025
"""Every strain in AASHTO's tables is a multiple of this."""


class Steps(Protocol):
    def each(self, name: str) -> FloatArray: ...

    def but(self, rows: None = None, **changed: Any) -> "Steps": ...


@cache
def _table(name: str, number: int) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The rows, the strains and one quantity's cells of Table B5.2-1 or B5.2-2.

    They are as transcribed in WSDOT's WBFL (LRFD/Shear.cpp), not compared with the printed code. The cells are put
    on an even grid through all of the table's own lines, where a place is found without a search.
    """
    printed = np.loadtxt(FOLDER / f"aashto_b5_2_{number}.csv", delimiter=",", skiprows=1)
    rows, strains = np.unique(printed[:, 0]), np.unique(printed[:, 1])
    even_rows, even_strains = (
        np.linspace(edges[0], edges[-1], round(np.ptp(edges) / step) + 1)
        for edges, step in ((rows, rows[1] - rows[0]), (strains, STRAIN_STEP))
    )
    cells = printed[:, ("theta", "beta").index(name) + 2].reshape(len(rows), -1)
    cells = np.array([np.interp(even_strains, strains, line) for line in cells])
    return even_rows, even_strains, np.array([np.interp(even_rows, rows, line) for line in cells.T]).T.ravel()


def _cell(edges: FloatArray, values: FloatArray) -> tuple[IntArray, FloatArray]:
    """The interval that holds each value, and how far along it lies. The ends hold beyond the table."""
    place = np.fmin(np.fmax((values - edges[0]) / (edges[1] - edges[0]), 0), len(edges) - 1 - 1e-12)
    index = place.astype(np.intp)
    return index, place - index


def _between(name: str, number: int, steps: Steps) -> FloatArray:
    rows, strains, cells = _table(name, number)
    (row, down), (column, across) = _cell(rows, steps.each("row")), _cell(strains, steps.each("eps_x"))
    corner = row * len(strains) + column
    upper, lower = cells.take(corner), cells[len(strains) :].take(corner)
    upper += across * (cells[1:].take(corner) - upper)
    lower += across * (cells[len(strains) + 1 :].take(corner) - lower)
    return upper + down * (lower - upper)


def _looked_up(name: str, steps: Steps) -> FloatArray:
    is_first = steps.each("k_x") < 1
    if is_first.all() or not is_first.any():
        return _between(name, 1 if is_first.all() else 2, steps)
    return np.where(is_first, _between(name, 1, steps), _between(name, 2, steps))


def _node_depth(steps: Steps) -> FloatArray:
    """The depth of the top node that gives the most, by ever finer grids. Every depth gives a safe truss."""
    deepest = steps.each("w_max")
    best, step = deepest / 2, deepest / 8
    for _ in range(4):
        tried = np.clip(best + np.arange(-4, 5)[:, None] * step, 0, deepest)
        strengths = np.nan_to_num([steps.but(w_c=depth).each("V_truss") for depth in tried])
        best, step = tried[strengths.argmax(axis=0), np.arange(len(best))], step / 4
    return best


SOLVED: dict[str, Callable[[Steps], FloatArray]] = {
    "theta_B": partial(_looked_up, "theta"),
    "beta": partial(_looked_up, "beta"),
    "w_c": _node_depth,
}
