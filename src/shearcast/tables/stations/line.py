"""All the stations of a table in one line: diagram after diagram, each from its first station to its last."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shearcast.core.arrays import BoolArray, FloatArray, IntArray
from shearcast.tables.stations.columns import M, V, X

NEAR = 0.5
"""In mm: places this close together count as one."""
APART = 4e7
"""In mm. Members or diagrams are laid end to end this far apart, so that one search serves them all."""
NOISE = 1e-6
"""A force below this share of the largest in its diagram counts as none."""


class Runs:
    """Stretches of neighbours that agree in all of `keys`. Its methods give each element the value of its run."""

    def __init__(self, *keys: NDArray[Any]) -> None:
        self.begins = np.append(True, np.logical_or.reduce([key[1:] != key[:-1] for key in keys]))
        self.ends = np.append(self.begins[1:], True)
        self.starts = np.flatnonzero(self.begins)
        self.number = np.cumsum(self.begins) - 1

    @cached_property
    def first(self) -> IntArray:
        return self.starts[self.number]

    @cached_property
    def last(self) -> IntArray:
        return np.flatnonzero(self.ends)[self.number]

    def max(self, values: FloatArray) -> FloatArray:
        return np.fmax.reduceat(values, self.starts)[self.number]

    def min(self, values: FloatArray) -> FloatArray:
        return np.fmin.reduceat(values, self.starts)[self.number]

    def sum(self, values: FloatArray) -> FloatArray:
        return np.add.reduceat(np.where(np.isnan(values), 0, values), self.starts)[self.number]

    def any(self, holds: BoolArray) -> BoolArray:
        return np.logical_or.reduceat(holds, self.starts)[self.number]

    def next(self, values: FloatArray) -> FloatArray:
        return np.where(self.ends, np.nan, np.roll(values, -1))

    def previous(self, values: FloatArray) -> FloatArray:
        return np.where(self.begins, np.nan, np.roll(values, 1))


class Line:
    """In kN and mm. An interval runs from a station to the next of its diagram, and is kept with the first.

    It holds those of `rows` that are `kept`, of which there must be one.
    """

    def __init__(self, rows: pd.DataFrame, kept: BoolArray) -> None:
        among = np.flatnonzero(kept)
        diagram, x, owner = (rows[name].to_numpy()[among] for name in ("diagram", X, "owner"))
        listed = np.lexsort((owner, diagram))
        table = Runs(diagram[listed])
        # The two sides of a jump come in the table's order, which may be from the far end.
        turn = np.empty_like(owner)
        turn[listed] = np.where(x[listed][table.last] < x[listed][table.first], -1, 1) * owner[listed]
        self.rows, self.place = rows, among[np.lexsort((turn, x, diagram))]
        self.diagram, self.x, self.shear, self.moment = self["diagram"], self[X], self[V], 1000 * self[M]
        self.diagrams, self.stations = Runs(self.diagram), Runs(self.diagram, self.x)
        self.gap = self.diagrams.next(self.x) - self.x

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.rows[name].to_numpy()[self.place]

    def by_row(self, values: FloatArray) -> FloatArray:
        """Values along the line, in the order of the rows; NaN for those that are not kept."""
        ordered = np.full(len(self.rows), np.nan)
        ordered[self.place] = values
        return ordered

    def assign(self, name: str, values: FloatArray) -> None:
        self.rows = self.rows.assign(**{name: self.by_row(values)})

    @cached_property
    def member(self) -> IntArray:
        return pd.factorize(self.rows["member"])[0][self.place]

    @cached_property
    def sign(self) -> FloatArray:
        """Of the shear."""
        size = np.abs(self.shear)
        return np.sign(self.shear) * (size > NOISE * self.diagrams.max(size))

    @cached_property
    def slope(self) -> FloatArray:
        """The shear with the sign of dM/dx, whichever sign the table gives it."""
        return self["sense"] * self.shear

    def beside(self, values: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The values of the interval before each interval and of the one after it, passing over any jump."""
        return self.diagrams.previous(values)[self.stations.first], self.diagrams.next(
            values[self.stations.last]
        )

    def loads_beside(self, shear: str = V) -> tuple[FloatArray, FloatArray]:
        """The mean downward load in kN/mm over the two intervals beside each, by the column `shear`."""
        slope = self["sense"] * self[shear]
        drop = slope - self.diagrams.next(slope)
        return self.beside(drop / np.where(self.gap > NEAR, self.gap, np.nan))
