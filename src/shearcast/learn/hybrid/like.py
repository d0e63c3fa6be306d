"""What a few tests of the same concrete say of a new beam. Nothing is trained: the programme's term is updated."""

from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.learn.hybrid.failure import Failure
from shearcast.learn.hybrid.form import Form

REACH = 2.0
"""The distance over which beams of one programme cease to share their error."""


class Known(NamedTuple):
    """Beams as the recommended model sees them."""

    places: FloatArray
    failure: Failure


def correlation(places: FloatArray, others: FloatArray) -> FloatArray:
    return np.exp(-((places[:, None] - others) ** 2).sum(axis=2) / (2 * REACH**2))


def _covariance(one: Known, other: Known) -> FloatArray:
    return np.sqrt(np.outer(one.failure.shared, other.failure.shared)) * correlation(one.places, other.places)


def _bending(beams: Known, tests: Known, tested: FloatArray) -> FloatArray:
    """A test that carried more than usual bars allow had stronger ones. So has a beam like it, if neither names any."""
    excess = np.where(tests.failure.knows_bars, 0, np.log(tested / tests.failure.bending))
    gain = np.max(excess[:, None] * correlation(tests.places, beams.places), axis=0, initial=0)
    stronger = np.minimum(beams.failure.bending * np.exp(gain), beams.failure.most_bending)
    return np.where(beams.failure.knows_bars, beams.failure.bending, stronger)


def _with_strut(beams: Known, tests: Known, tested: FloatArray) -> FloatArray:
    """The load at a shear failure. Its strut counts as one test that kept it, against those that lost theirs."""
    lost = (tests.failure.shear > tests.failure.unlucky) & ~tests.failure.survived(tested)
    votes = lost @ correlation(tests.places, beams.places)
    return beams.failure.unlucky * (beams.failure.shear / beams.failure.unlucky) ** (1 / (1 + votes))


def updated(beams: Known, tests: Known, tested: FloatArray, form: Form) -> Failure:
    """`tested` is what the tests carried, in kN. They never raise the lower end above that for usual bars."""
    across, before = _covariance(tests, beams), beams.failure
    own = tests.failure.variance - tests.failure.shared + tests.failure.chance
    weights = np.linalg.solve(_covariance(tests, tests) + np.diag(own), across)
    factor = np.exp(tests.failure.misses(tested, form) @ weights)
    return before._replace(
        shear=_with_strut(beams, tests, tested) * factor,
        unlucky=before.unlucky * factor,
        lucky=before.lucky * factor,
        variance=before.variance - (weights * across).sum(axis=0),
        bending=_bending(beams, tests, tested),
    )
