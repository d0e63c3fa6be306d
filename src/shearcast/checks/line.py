"""All the stations of a table in one line: diagram after diagram, each from its first station to its last."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shearcast.core.arrays import BoolArray, FloatArray, IntArray
from shearcast.tables.stations.columns import M, V, X
from shearcast.tables.stations.ranges import NEAR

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


@dataclass(frozen=True)
class Line:
    """In kN and mm. An interval runs from a station to the next of its diagram, and is kept with the first."""

    place: IntArray
    """Of each station among the rows."""
    member: IntArray
    diagram: IntArray
    x: FloatArray
    shear: FloatArray
    moment: FloatArray
    height: FloatArray
    is_support: BoolArray
    face: FloatArray
    """From a support's station to its face: half of the bearing's length, for a station at its middle."""

    @classmethod
    def of(cls, rows: pd.DataFrame) -> Self:
        """`rows` have the columns `diagram`, `is_support` and `face_mm`."""
        diagram, x, owner = (rows[name].to_numpy() for name in ("diagram", X, "owner"))
        listed = np.lexsort((owner, diagram))
        table = Runs(diagram[listed])
        # The two sides of a jump come in the table's order, which may be from the far end.
        turn = np.empty_like(owner)
        turn[listed] = np.where(x[listed][table.last] < x[listed][table.first], -1, 1) * owner[listed]
        place = np.lexsort((turn, x, diagram))
        values = (
            pd.factorize(rows["member"])[0],
            diagram,
            x,
            rows[V].to_numpy(),
            1000 * rows[M].to_numpy(),
            rows["h_mm"].fillna(rows["d_mm"] / 0.9).to_numpy(),
            rows["is_support"].to_numpy(),
            rows["face_mm"].to_numpy(),
        )
        return cls(place, *(column[place] for column in values))

    def take(self, kept: BoolArray) -> Self:
        return type(self)(*(getattr(self, column.name)[kept] for column in fields(self)))

    def by_row(self, values: NDArray[Any]) -> NDArray[Any]:
        """Values along a whole line, in the order of the rows."""
        ordered = np.empty_like(values)
        ordered[self.place] = values
        return ordered

    @cached_property
    def diagrams(self) -> Runs:
        return Runs(self.diagram)

    @cached_property
    def stations(self) -> Runs:
        """The rows of one diagram that share a station, as the two sides of a jump do."""
        return Runs(self.diagram, self.x)

    @cached_property
    def gap(self) -> FloatArray:
        return self.diagrams.next(self.x) - self.x

    @cached_property
    def sign(self) -> FloatArray:
        """Of the shear."""
        size = np.abs(self.shear)
        return np.sign(self.shear) * (size > NOISE * self.diagrams.max(size))

    @cached_property
    def slope(self) -> FloatArray:
        """The shear with the sign of dM/dx, whichever sign the table gives it.

        Where no moment of the member shows that sign, the loads are taken to act downwards.
        """
        diagrams = self.diagrams
        rise, drop = diagrams.next(self.moment) - self.moment, self.shear - diagrams.next(self.shear)
        agreement = np.nan_to_num(rise * (self.shear - drop / 2))
        scale = diagrams.sum(np.abs(self.shear * drop) * self.gap)
        own, shared = diagrams.sum(agreement), np.bincount(self.member, agreement)[self.member]
        evidence = np.where(np.abs(own) > 1e-3 * scale, own, shared)
        evidence = np.where(np.abs(evidence) > 1e-3 * scale, evidence, diagrams.sum(drop))
        return np.where(evidence < 0, -self.shear, self.shear)

    @cached_property
    def loads_beside(self) -> tuple[FloatArray, FloatArray]:
        """The mean downward load in kN/mm over the interval before each interval, and over the one after it."""
        diagrams, stations = self.diagrams, self.stations
        load = (self.slope - diagrams.next(self.slope)) / np.where(self.gap > NEAR, self.gap, np.nan)
        return diagrams.previous(load)[stations.first], diagrams.next(load[stations.last])
