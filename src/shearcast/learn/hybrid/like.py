"""What a few tests of the same concrete say of a new beam. Nothing is trained: the programme's term is updated."""

from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import FloatArray

REACH = 2.0
"""The distance over which beams of one programme cease to share their error."""


class Known(NamedTuple):
    """Beams as the recommended model sees them."""

    places: FloatArray
    variance: FloatArray
    shared: FloatArray


def _covariance(one: Known, other: Known) -> FloatArray:
    squares = ((one.places[:, None] - other.places) ** 2).sum(axis=2)
    return np.sqrt(np.outer(one.shared, other.shared)) * np.exp(-squares / (2 * REACH**2))


def updated(beams: Known, tests: Known, misses: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The shift of each beam's logarithm, and its variance then.

    `misses` are the logarithms of test over prediction.
    """
    across = _covariance(tests, beams)
    weights = np.linalg.solve(_covariance(tests, tests) + np.diag(tests.variance - tests.shared), across)
    return misses @ weights, beams.variance - (weights * across).sum(axis=0)
