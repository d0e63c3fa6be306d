"""Half of a beam as a grid, and its load and supports.

The beam is simply supported and carries two point loads, so its half has one of each. x runs from the beam's end.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from shearcast.core.arrays import FloatArray, IntArray
from shearcast.core.errors import InputError
from shearcast.fe.numerics.elements import Grid

MAX_ELEMENTS = 50_000
MIN_ROWS = 4


@dataclass(frozen=True)
class Member:
    """One beam's shape and steel, in N, mm and MPa."""

    bw: float
    h: float
    d: float
    a: float
    bf_top: float
    tf_top: float
    bf_bot: float
    tf_bot: float
    plate: float
    plate_support: float
    As: float
    fy: float
    Aps: float
    prestrain: float
    As_top: float
    rho_v: float
    fyv: float


@dataclass(frozen=True)
class Mesh:
    grid: Grid
    x: FloatArray
    y: FloatArray
    support: float
    """Where the support's centre is."""
    pattern: FloatArray
    """A unit shear: even pressure down under the loading plate, and up on the support plate."""
    fixed: IntArray

    @property
    def shape(self) -> tuple[int, int]:
        """Columns and rows of elements."""
        return len(self.x) - 1, len(self.y) - 1


def _levels(member: Member, rows: int) -> FloatArray:
    """Lines at the steel and, unless they would leave a sliver, at the flanges; even rows between them."""
    size = member.h / rows
    lines = [0.0, member.h - member.d, member.h]
    for level in (member.h - member.tf_top, member.tf_bot):
        if min(abs(level - line) for line in lines) > 0.4 * size:
            lines.append(level)
    parts = [
        np.linspace(low, high, max(round((high - low) / size), 1) + 1)[1:]
        for low, high in pairwise(sorted(lines))
    ]
    return np.concatenate([[0.0], *parts])


def _pressure(x: FloatArray, centre: float, length: float) -> FloatArray:
    """Nodal shares of an even pressure on a plate."""
    low, high = (np.clip(centre + side * length / 2, x[:-1], x[1:]) for side in (-1, 1))
    right = (high - low) * ((low + high) / 2 - x[:-1]) / np.diff(x)
    return (np.append(high - low - right, 0) + np.append(0, right)) / length


def build_mesh(member: Member, rows: int) -> Mesh:
    """About `rows` square elements over the depth."""
    # The end block anchors the steel and spreads the prestress; it stays elastic, so anchorage never fails.
    size, elastic_columns = member.h / rows, round(rows / 2)
    support = elastic_columns * size + member.plate_support / 2
    columns = int(np.ceil((support + member.a + member.plate / 2 + member.h / 3) / size))
    if columns * rows > MAX_ELEMENTS:
        raise InputError(
            f"{rows} elements over the depth make {columns * rows:,}, and the limit is {MAX_ELEMENTS:,}"
        )
    x, y = np.linspace(0.0, size * columns, columns + 1), _levels(member, rows)
    area_below = member.bw * y + (member.bf_bot - member.bw) * np.minimum(y, member.tf_bot)
    area_below += (member.bf_top - member.bw) * np.maximum(y - member.h + member.tf_top, 0)
    thickness = np.diff(area_below) / np.diff(y)
    grid = Grid(
        columns,
        size,
        np.diff(y),
        thickness,
        member.rho_v * member.bw / thickness,
        member.fyv,
        elastic_columns,
        int(np.argmin(np.abs(y - (member.h - member.d)))),
        member.As,
        member.fy,
        member.Aps,
        member.prestrain,
        member.As_top,
    )
    pattern = np.zeros((len(x), len(y), 2))
    pattern[:, 0, 1] = _pressure(x, support, member.plate_support)
    pattern[:, -1, 1] = -_pressure(x, support + member.a, member.plate)
    # The pressures balance, so one node of the end block holds the beam up without taking any force.
    dofs = np.arange(pattern.size).reshape(pattern.shape)
    return Mesh(grid, x, y, support, pattern.ravel(), np.append(dofs[-1, :, 0], dofs[0, len(y) // 2, 1]))
