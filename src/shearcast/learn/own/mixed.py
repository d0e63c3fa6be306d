"""Least squares on logarithms, where the tests of a programme share an error."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import FloatArray, IntArray

ROUNDS, FAR = 6, 30.0
"""The second is the error of a test for which a formula gives no strength."""
ALIKE = 0.01
"""Coefficients cannot be told apart if some change of them together has less than this share of their usual effect."""
SAME = 1e-4
"""With less than this share, the tests set no limit to them at all."""


@dataclass(frozen=True)
class Solution:
    values: FloatArray
    half_widths: FloatArray
    """Of the 90% intervals."""
    tangled: list[list[int]]
    """Sets of coefficients that the tests cannot tell apart."""
    cost: float


def _whitened(values: FloatArray, groups: IntArray, ratio: float) -> FloatArray:
    """Less the part of each programme's mean that its shared error explains. `ratio` is of the two variances."""
    sizes = np.bincount(groups)
    means = np.column_stack([np.bincount(groups, each) / sizes for each in values.reshape(len(groups), -1).T])
    return values - ((1 - (1 + sizes * ratio) ** -0.5)[:, None] * means)[groups].reshape(values.shape)


def variance_ratio(errors: FloatArray, slopes: FloatArray, groups: IntArray) -> float:
    """Of the programmes' errors over the tests' own, by restricted maximum likelihood."""
    from scipy import optimize

    sizes = np.bincount(groups)
    if len(sizes) < 2 or sizes.max() < 2 or not slopes.any():
        return 0.0
    basis, strengths, _ = np.linalg.svd(
        slopes / (np.linalg.norm(slopes, axis=0) + 1e-300), full_matrices=False
    )
    basis = basis[:, strengths > 1e-6]

    def deviance(logarithm: float) -> float:
        X, y = (_whitened(each, groups, np.exp(logarithm)) for each in (basis, errors))
        left = y - X @ np.linalg.lstsq(X, y, rcond=None)[0]
        spread = (len(y) - X.shape[1]) * np.log(left @ left + 1e-300)
        return spread + np.log1p(sizes * np.exp(logarithm)).sum() + np.linalg.slogdet(X.T @ X)[1]

    return float(np.exp(optimize.minimize_scalar(deviance, bounds=(-8, 5), options={"xatol": 0.02}).x))


def slopes_of(function: Callable[[FloatArray], FloatArray], values: FloatArray) -> FloatArray:
    """With a column for each coefficient."""
    from scipy import optimize

    steps = 1e-7 * np.maximum(np.abs(values), 1e-4)
    return optimize.approx_fprime(values, function, steps).reshape(-1, len(values))


class Effects(NamedTuple):
    """The independent ways in which the coefficients can change together."""

    sizes: FloatArray
    """Of each coefficient's own effect; infinite for one that has none."""
    strengths: FloatArray
    directions: FloatArray

    @classmethod
    def of(cls, slopes: FloatArray) -> "Effects":
        sizes = np.linalg.norm(slopes, axis=0)
        sizes = np.where(sizes > 1e-9, sizes, np.inf)
        return cls(sizes, *np.linalg.svd(slopes / sizes, full_matrices=False)[1:])

    def tangled(self, share: float) -> list[list[int]]:
        """The sets of coefficients that can change together with less than this share of their usual effect."""
        return [np.flatnonzero(np.abs(way) > 0.2).tolist() for way in self.directions[self.strengths < share]]


def _quantile(freedom: int, groups: IntArray) -> float:
    from scipy import stats

    programmes = groups.max() + 1
    return stats.t.ppf(0.95, min(freedom, programmes - 1) if programmes > 2 else freedom)


def plain_half_widths(errors: FloatArray, design: FloatArray, groups: IntArray) -> FloatArray:
    """Of the 90% intervals of a linear fit that weighed all tests alike, although a programme's share an error."""
    ratio, freedom = variance_ratio(errors, design, groups), max(len(errors) - design.shape[1], 1)
    X, y = (_whitened(part, groups, ratio) for part in (design, errors))
    variance = np.sum((y - X @ np.linalg.lstsq(X, y)[0]) ** 2) / freedom
    weights = np.linalg.pinv(design)
    shares = [row @ row + ratio * np.sum(np.bincount(groups, row) ** 2) for row in weights]
    return _quantile(freedom, groups) * np.sqrt(variance * np.array(shares))


def solve(
    errors: Callable[[FloatArray], FloatArray], start: FloatArray, bounds: FloatArray, groups: IntArray
) -> Solution:
    """`errors` gives the logarithm of test over prediction for any coefficients. `bounds` has two rows."""
    from scipy import optimize

    def finite(values: FloatArray) -> FloatArray:
        return np.nan_to_num(errors(values), nan=FAR, posinf=FAR, neginf=-FAR)

    values, ratio = start, 0.0
    for turn in range(ROUNDS):
        found = optimize.least_squares(
            lambda each, shared: _whitened(finite(each), groups, shared),
            values,
            bounds=bounds,
            args=(ratio,),
            x_scale="jac",
            max_nfev=300,
        )
        values, last = found.x, ratio
        ratio = variance_ratio(finite(values), slopes_of(finite, values), groups)
        if turn and abs(ratio - last) < 0.05 * (last + 0.1):
            break
    sizes, strengths, directions = effects = Effects.of(found.jac)
    freedom = max(len(groups) - len(values), 1)
    variances = (
        2 * found.cost / freedom * (directions**2 / np.maximum(strengths, 1e-9)[:, None] ** 2).sum(axis=0)
    )
    half_widths = _quantile(freedom, groups) * np.sqrt(variances) / sizes
    half_widths[[place for places in effects.tangled(SAME) for place in places]] = np.inf
    return Solution(values, half_widths, effects.tangled(ALIKE), float(np.mean(finite(values) ** 2)))


def spread(errors: FloatArray, groups: IntArray) -> float:
    """Half of the 90% interval of a new programme's test, from errors on programmes that were left out."""
    from scipy import stats

    ratio = variance_ratio(errors, np.ones((len(errors), 1)), groups)
    share, sizes = ratio / (1 + ratio), np.bincount(groups)
    weights = (1 / (1 + sizes * ratio))[groups]
    freedom = 1 / (share**2 / (len(sizes) - 1) + (1 - share) ** 2 / len(errors))
    return float(stats.t.ppf(0.95, freedom) * np.sqrt(np.average(errors**2, weights=weights)))
