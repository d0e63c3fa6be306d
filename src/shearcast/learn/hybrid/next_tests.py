"""Which further tests would teach the hybrid model most."""

import numpy as np

from shearcast.arrays import FloatArray
from shearcast.learn.hybrid.inputs import completed
from shearcast.learn.hybrid.mechanics import combined, mechanics
from shearcast.learn.hybrid.model import UHPC_FAR, Hybrid, uhpc_design
from shearcast.learn.hybrid.unified import Unified, scatter
from shearcast.learn.learners.gaussian_process import matern
from shearcast.traceable import Columns


def reducible_covariance(model: Hybrid, x: Columns) -> FloatArray:
    """`unlearned_covariance` for the UHPC beams of a model that release 0.1 stored."""
    correction, process = model.uhpc, model.uhpc.process
    design = uhpc_design(np, x, model.surrogate.log_capacity(np, x))
    linear, smooth = process.sizes[:2] ** 2
    scaled, terms = design.smooth / process.lengths, design.terms * correction.used
    known = smooth * matern(np, scaled, process.anchors) @ process.whitening + terms @ process.whitened_terms
    near = matern(np, design.position, correction.centres) @ correction.centres_whitening
    far = matern(np, design.position, design.position) - near @ near.T
    return (
        smooth * matern(np, scaled, scaled) + linear * terms @ terms.T - known @ known.T + UHPC_FAR**2 * far
    )


def unlearned_covariance(model: Unified, x: Columns) -> tuple[FloatArray, float]:
    """Between the logarithms of beams' strengths, the part that tests can take away; and a test's own variance."""
    found = mechanics(np, completed(np, x)[0], model.surrogate)
    parts = combined(np, found, model.constants)
    slopes = model.gradient(np, found, parts)
    return slopes @ model.covariance @ slopes.T, float(np.mean(sum(scatter(parts, model.sizes))))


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
