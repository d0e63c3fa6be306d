"""Which further tests would teach the hybrid model most."""

import numpy as np

from shearcast.core.array_api import Columns
from shearcast.core.arrays import FloatArray
from shearcast.learn.hybrid import like, neighbours
from shearcast.learn.hybrid.fitting import slopes
from shearcast.learn.hybrid.unified import Unified


def unlearned_covariance(model: Unified, x: Columns) -> tuple[FloatArray, float]:
    """Between the logarithms of beams' strengths, the part that tests can take away; and a test's own variance.

    The first comes of the doubt on the constants, and of the distance to the tests that the model has.
    """
    answer = model.answer(np, x)
    by_constant = slopes(model, answer.inputs, np.zeros_like(answer.V, dtype=bool))
    places = np.asarray(neighbours.places(np, answer.inputs))
    remote = np.outer(answer.remote, answer.remote) * like.correlation(places, places)
    noise = answer.failure.variance - answer.remote**2
    return by_constant @ model.belief.covariance @ by_constant.T + remote, float(np.mean(noise))


def most_informative(covariance: FloatArray, noise: float, count: int) -> tuple[list[int], list[float]]:
    """Greedily, the beams whose tests lower the mean variance most; and the share of it that is left after each."""
    chosen: list[int] = []
    left, start = [], np.trace(covariance)
    for _ in range(min(count, len(covariance))):
        gain = np.sum(covariance**2, axis=0) / (np.diag(covariance) + noise)
        gain[chosen] = -1
        chosen.append(best := int(gain.argmax()))
        covariance = covariance - np.outer(covariance[best], covariance[best]) / (
            covariance[best, best] + noise
        )
        left.append(float(np.trace(covariance) / start))
    return chosen, left
