"""Cholesky's method for a symmetric band matrix, held as `band[column, row - column]`.

On the narrow band of an ordinary mesh, LAPACK spends most of its time between columns of some twenty numbers. The
loops here take a node's two unknowns at once. Their indices are unsigned, which spares Numba's test for negative ones.
"""

import math

import numpy as np
from scipy.linalg import lapack

from shearcast.core.arrays import FloatArray
from shearcast.fe.numerics.compiled import compiled

NARROW = 56
"""Past this width, LAPACK's blocks are quicker."""
ONE, TWO = np.uint64(1), np.uint64(2)


def in_pairs(band: FloatArray) -> bool:
    """Whether the band is narrow, and made of 2 by 2 blocks."""
    size, width = band.shape
    return width <= NARROW and size % 2 == width % 2 == 0 and not band[1::2, -1].any()


@compiled
def factor_pairs(band: FloatArray) -> bool:
    """Overwrite the band with its factor; False if it is not positive definite."""
    size, width = band.shape
    flat, along = band.ravel(), np.uint64(width - 1)
    over_first = over_second = between = 0.0
    for column in range(0, size, 2):
        corner = np.uint64(column * width)
        for below in range(0, min(width, size - column), 2):
            at, down = np.uint64(max(column + below - width + 2, 0) * (width - 1) + column), np.uint64(below)
            xx = yx = xy = yy = 0.0
            while at < corner:
                for _ in range(2):
                    xx, yx = xx + flat[at] * flat[at + down], yx + flat[at] * flat[at + down + ONE]
                    xy += flat[at + ONE] * flat[at + down]
                    yy += flat[at + ONE] * flat[at + down + ONE]
                    at += along
            x, y = corner + down, corner + down + along
            if below == 0:
                flat[x] = math.sqrt(flat[x] - xx)
                over_first = 1 / flat[x]
                flat[x + ONE] = between = (flat[x + ONE] - yx) * over_first
                flat[y + ONE] = math.sqrt(flat[y + ONE] - yy - between * between)
                if not flat[y + ONE] > 0:
                    return False
                over_second = 1 / flat[y + ONE]
            else:
                upper, lower = (flat[x] - xx) * over_first, (flat[x + ONE] - yx) * over_first
                flat[x], flat[x + ONE] = upper, lower
                flat[y] = (flat[y] - xy - between * upper) * over_second
                flat[y + ONE] = (flat[y + ONE] - yy - between * lower) * over_second
    return True


@compiled
def solve_pairs(factor: FloatArray, values: FloatArray) -> None:
    """Overwrite `values` with the solution."""
    size, width = factor.shape
    flat = factor.ravel()
    for column in range(0, size, 2):
        at, x, y = np.uint64(column), np.uint64(column * width), np.uint64(column * width + width - 1)
        first = values[at] / flat[x]
        second = (values[at + ONE] - flat[x + ONE] * first) / flat[y + ONE]
        values[at], values[at + ONE] = first, second
        down, end = TWO, np.uint64(min(width, size - column))
        while down < end:
            for row in (down, down + ONE):
                values[at + row] -= first * flat[x + row] + second * flat[y + row]
            down += TWO
    for column in range(size - 2, -1, -2):
        at, x, y = np.uint64(column), np.uint64(column * width), np.uint64(column * width + width - 1)
        first, second = values[at], values[at + ONE]
        down = np.uint64(min(width, size - column) - 2)
        while down > 0:
            first -= flat[x + down] * values[at + down] + flat[x + down + ONE] * values[at + down + ONE]
            second -= flat[y + down] * values[at + down] + flat[y + down + ONE] * values[at + down + ONE]
            down -= TWO
        values[at + ONE] = second = second / flat[y + ONE]
        values[at] = (first - flat[x + ONE] * second) / flat[x]


class Cholesky:
    """The factor of `band`, which it overwrites."""

    def __init__(self, band: FloatArray) -> None:
        self.in_pairs = in_pairs(band)
        if self.in_pairs:
            self.factor = np.ascontiguousarray(band)
            self.is_definite = factor_pairs(self.factor)
        else:
            factor, failed = lapack.dpbtrf(band.T, lower=1, overwrite_ab=1)
            self.factor, self.is_definite = factor.T, not failed

    def solve(self, values: FloatArray) -> FloatArray:
        """The solution, which takes the place of `values`."""
        if not self.in_pairs:
            return lapack.dpbtrs(self.factor.T, values, lower=1, overwrite_b=1)[0]
        solve_pairs(self.factor, values)
        return values
