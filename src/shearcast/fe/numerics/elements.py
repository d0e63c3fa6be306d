"""Element loops on a grid of rectangles, with trusses along one line of nodes.

Nodes count upwards, column by column, which keeps the band narrow. A quadrilateral has one material point; its
two bending modes take the stiffness of a beam with that point's moduli, so it neither locks nor hourglasses.
"""

import math
from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import FloatArray, IntArray
from shearcast.fe.laws import steel
from shearcast.fe.laws.concrete import POISSON, Concrete
from shearcast.fe.laws.membrane import Bars, History, Point, moduli, point, secant
from shearcast.fe.numerics.compiled import compiled
from shearcast.members.materials import BAR_MODULUS

FIELDS = Point._fields
EPS_1, EPS_2, F1, F2, COS2, SIN2, SLIP = (
    FIELDS.index(name) for name in ("eps_1", "eps_2", "f1", "f2", "cos2", "sin2", "slip")
)


class Grid(NamedTuple):
    columns: int
    dx: float
    dy: FloatArray
    """Per row of elements, like `thickness` and `rho_v`."""
    thickness: FloatArray
    rho_v: FloatArray
    fyv: float
    elastic_columns: int
    """This many at the left end stay elastic."""
    steel_line: int
    As: float
    fy: float
    Aps: float
    prestrain: float
    As_top: float
    """Along the top edge, in tension only."""


@compiled
def _elastic(Ec: float, ex: float, ey: float, gxy: float) -> Point:
    stiff = Ec / (1 - POISSON**2)
    sx, sy, txy = stiff * (ex + POISSON * ey), stiff * (ey + POISSON * ex), Ec * gxy / (2 + 2 * POISSON)
    return Point(sx, sy, txy, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, Ec, Ec, 0.0, 0.0)


@compiled
def internal_forces(
    grid: Grid,
    c: Concrete,
    u: FloatArray,
    past: FloatArray,
    bending: FloatArray,
    points: FloatArray,
    chord: FloatArray,
) -> FloatArray:
    """Nodal forces at the displacements `u`. It fills `points` per element, and `chord` per column.

    A row of `chord` is the main steel's strain, tangent and secant stiffness, then the top bars' stiffness.
    """
    rows, dx = len(grid.dy), grid.dx
    forces = np.zeros(len(u))
    for i in range(grid.columns):
        for j in range(rows):
            e, dy, t = i * rows + j, grid.dy[j], grid.thickness[j]
            a = 2 * (i * (rows + 1) + j)
            b = a + 2 * (rows + 1)
            ex = (u[b] + u[b + 2] - u[a] - u[a + 2]) / (2 * dx)
            ey = (u[a + 3] + u[b + 3] - u[a + 1] - u[b + 1]) / (2 * dy)
            gxy = (u[a + 2] + u[b + 2] - u[a] - u[b]) / (2 * dy) + (
                u[b + 1] + u[b + 3] - u[a + 1] - u[a + 3]
            ) / (2 * dx)
            if i < grid.elastic_columns:
                p = _elastic(c.Ec, ex, ey, gxy)
            else:
                bars = Bars(0.0, grid.rho_v[j], 0.0, grid.fyv, 10.0, 10.0)
                p = point(
                    c,
                    bars,
                    ex,
                    ey,
                    gxy,
                    History(past[0, e], past[1, e], past[2, e], past[3, e], past[4, e]),
                    math.sqrt(dx * dy),
                )
            for field in range(len(p)):
                points[e, field] = p[field]
            xx, xy, yy, yx = p.sx * t * dy / 2, p.txy * t * dx / 2, p.sy * t * dx / 2, p.txy * t * dy / 2
            hx = bending[e, 0] * (u[a] - u[a + 2] - u[b] + u[b + 2])
            hy = bending[e, 1] * (u[a + 1] - u[a + 3] - u[b + 1] + u[b + 3])
            forces[a] += -xx - xy + hx
            forces[a + 1] += -yy - yx + hy
            forces[a + 2] += -xx + xy - hx
            forces[a + 3] += yy - yx - hy
            forces[b] += xx - xy - hx
            forces[b + 1] += -yy + yx - hy
            forces[b + 2] += xx + xy + hx
            forces[b + 3] += yy + yx + hy
        a = 2 * (i * (rows + 1) + grid.steel_line)
        b = a + 2 * (rows + 1)
        strain = (u[b] - u[a]) / dx
        bar_stress, bar_slope = steel.bar(strain, grid.fy)
        strand_stress, strand_slope = steel.strand(strain + grid.prestrain) if grid.Aps > 0 else (0.0, 0.0)
        force = grid.As * bar_stress + grid.Aps * strand_stress
        forces[a] -= force
        forces[b] += force
        chord[i, 0], chord[i, 1] = strain, grid.As * bar_slope + grid.Aps * strand_slope
        chord[i, 2] = abs(force) / max(abs(strain) + grid.prestrain, 1e-3)
        a, b = a + 2 * (rows - grid.steel_line), b + 2 * (rows - grid.steel_line)
        chord[i, 3] = grid.As_top * BAR_MODULUS / dx if u[b] > u[a] else 0.0
        forces[a] -= chord[i, 3] * (u[b] - u[a])
        forces[b] += chord[i, 3] * (u[b] - u[a])
    return forces


@compiled
def bending_stiffness(grid: Grid, Ec: float, points: FloatArray, bending: FloatArray) -> None:
    """Fill `bending` from each element's secant moduli for stress along x alone, and along y alone."""
    rows = len(grid.dy)
    for e in range(len(points)):
        p, dy, t = points[e], grid.dy[e % rows], grid.thickness[e % rows]
        soft_1, soft_2 = 1 / secant(p[F1], p[EPS_1], Ec), 1 / secant(p[F2], p[EPS_2], Ec)
        cc, ss = (1 + p[COS2]) / 2, (1 - p[COS2]) / 2
        bending[e, 0] = t * dy / (12 * grid.dx * (cc * soft_1 + ss * soft_2))
        bending[e, 1] = t * grid.dx / (12 * dy * (ss * soft_1 + cc * soft_2))


@compiled
def assemble(
    grid: Grid,
    Ec: float,
    points: FloatArray,
    chord: FloatArray,
    bending: FloatArray,
    caution: float,
    band: FloatArray,
) -> None:
    """Fill `band[column, row - column]` with the lower triangle of the iteration matrix."""
    rows, dx = len(grid.dy), grid.dx
    band[:] = 0
    along_x, along_y, mode = (-1.0, -1.0, 1.0, 1.0), (-1.0, 1.0, -1.0, 1.0), (1.0, -1.0, -1.0, 1.0)
    offsets = (0, 2, 2 * (rows + 1), 2 * (rows + 2))
    for i in range(grid.columns):
        for j in range(rows):
            e, dy = i * rows + j, grid.dy[j]
            v = points[e]
            p = Point(
                v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9], v[10], v[11], v[12], v[13], v[14]
            )
            xx, yy, xy, xg, yg, gg = moduli(p, Ec, caution)
            first, volume = 2 * (i * (rows + 1) + j), grid.thickness[j] * dx * dy
            for m in range(4):
                mx, my = along_x[m] * volume / (2 * dx), along_y[m] * volume / (2 * dy)
                # Stresses (x, y, shear) from a unit displacement of node m along x, and along y.
                ux, uy, ug = xx * mx + xg * my, xy * mx + yg * my, xg * mx + gg * my
                vx, vy, vg = xy * my + xg * mx, yy * my + yg * mx, yg * my + gg * mx
                column = first + offsets[m]
                for n in range(m, 4):
                    nx, ny, below, sign = (
                        along_x[n] / (2 * dx),
                        along_y[n] / (2 * dy),
                        offsets[n] - offsets[m],
                        mode[m] * mode[n],
                    )
                    band[column, below] += nx * ux + ny * ug + sign * bending[e, 0]
                    band[column, below + 1] += ny * uy + nx * ug
                    band[column + 1, below] += ny * vy + nx * vg + sign * bending[e, 1]
                    if n > m:
                        band[column + 1, below - 1] += nx * vx + ny * vg
        step = 2 * (rows + 1)
        main = max(chord[i, 1], caution * chord[i, 2]) / dx
        for line, stiffness in ((grid.steel_line, main), (rows, chord[i, 3])):
            a = 2 * (i * (rows + 1) + line)
            band[a, 0] += stiffness
            band[a + step, 0] += stiffness
            band[a, step] -= stiffness


@compiled
def hold(band: FloatArray, fixed: IntArray) -> None:
    """Make the `fixed` rows and columns of the band those of the identity."""
    for row in fixed:
        for back in range(band.shape[1]):
            band[row, back] = 0
            if back <= row:
                band[row - back, back] = 0
        band[row, 0] = 1


@compiled
def widen(c: Concrete, points: FloatArray, across: FloatArray, localised: FloatArray) -> None:
    """Raise `across` to each point's strain, and fill `localised` with its part past localisation."""
    for e in range(len(points)):
        across[e] = max(across[e], points[e, EPS_1])
        localised[e] = max(across[e] - (c.eps_t if c.ft else 0.0), 0.0)


@compiled
def copy(source: FloatArray, target: FloatArray) -> None:
    """Numba's own assignment of arrays is slow to compile."""
    for row in range(len(source)):
        for e in range(source.shape[1]):
            target[row, e] = source[row, e]
