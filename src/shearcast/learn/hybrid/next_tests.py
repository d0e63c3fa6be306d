"""Which further tests would teach the hybrid model most."""

import numpy as np

from shearcast.core.array_api import Columns
from shearcast.core.arrays import FloatArray
from shearcast.learn.hybrid.mechanics import combined, mechanics
from shearcast.learn.hybrid.unified import Unified, scatter
from shearcast.members.gaps.columns import completed


def unlearned_covariance(model: Unified, x: Columns) -> tuple[FloatArray, float]:
    """Between the logarithms of beams' strengths, the part that tests can take away; and a test's own variance."""
    found = mechanics(np, completed(np, x, model.form.rules)[0], model.surrogate, model.form)
    parts = combined(np, found, model.constants)
    slopes = np.asarray(model.gradient(np, found, parts))
    return slopes @ model.covariance @ slopes.T, float(np.mean(sum(scatter(parts, model.sizes, model.form))))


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
