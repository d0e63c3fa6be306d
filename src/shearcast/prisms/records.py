"""One specimen's curve: as its machine logged it, and cleaned."""

from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import BoolArray, FloatArray, IntArray


class Gauge(Enum):
    DEFLECTION = "deflection"
    OPENING = "cmod"
    """Of the crack's mouth."""
    TRAVEL = "crosshead"
    """Of the machine, so with the give of its frame and of the supports."""


class Trace(NamedTuple):
    """In the order of the rows, with any sign, offset and fault."""

    name: str
    x: FloatArray
    load: FloatArray
    rows: IntArray
    """Their numbers in the file."""
    gauge: Gauge
    notes: tuple[str, ...] = ()
    headers: tuple[str, ...] = ()
    """Of every column beside which it was logged."""

    def part(self, kept: BoolArray | IntArray | slice) -> "Trace":
        return self._replace(x=self.x[kept], load=self.load[kept], rows=self.rows[kept])


class Noise(NamedTuple):
    """The deviations of one row."""

    x: float = 0.0
    load: float = 0.0


def rising(x: FloatArray) -> FloatArray:
    """Strictly, so that a load which drops at one place can be interpolated."""
    return np.maximum.accumulate(x) + 1e-10 * np.arange(len(x))


@dataclass(frozen=True)
class Record:
    """From the origin, with `x` rising."""

    name: str
    x: FloatArray
    load: FloatArray
    error: FloatArray
    """The deviation that noise leaves in each load."""
    gauge: Gauge
    noise: Noise
    stiffness: float
    """Of the elastic line."""
    origin_error: float
    """The deviation of the place at which that line starts."""
    zero_error: float
    """The deviation of the offset that was taken from every load."""
    logged: Trace
    """The rows before they were cleaned, from the same origin."""
    is_logged: bool
    """Whether the rows came at a steady rate. Points that someone picked have the curve's corners among them."""
    notes: tuple[str, ...] = ()

    def deflected(self, x: FloatArray) -> "Record":
        """With the same loads at these deflections of the prism's own."""
        return replace(self, x=rising(x), gauge=Gauge.DEFLECTION)

    def without_frame(self, compliance: float) -> "Record":
        logged = self.logged._replace(x=self.logged.x - compliance * self.logged.load)
        return replace(self.deflected(self.x - compliance * self.load), logged=logged)


class Rival(NamedTuple):
    """Another reading of the same rows, which they do not rule out."""

    reason: str
    record: Record
    advice: str = ""
    """How the user can settle it."""
    allows_law: bool = True
    """False if the record only stands for loads that nobody measured."""
