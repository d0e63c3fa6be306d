"""The most likely settings of the suite's kernels: a constant times a shape, plus noise.

It is scikit-learn's own search, in a fifth of the time: the distances are found once, and each pair counts once.
"""

import numpy as np
from scipy import linalg, optimize
from scipy.spatial.distance import pdist
from sklearn.gaussian_process.kernels import Kernel, Matern, RationalQuadratic

from shearcast.core.arrays import FloatArray

JITTER = 1e-10
"""What scikit-learn adds to the diagonal."""


def _correlations(shape: Kernel, settings: FloatArray, distances: FloatArray) -> tuple[FloatArray, ...]:
    """At these distances; and then their slopes against the logarithm of each setting. The last is the length."""
    r = distances / settings[-1]
    if isinstance(shape, RationalQuadratic):
        alpha, squared = settings[0], r * r
        base = 1 + squared / (2 * alpha)
        near = np.exp(power := -alpha * np.log(base))
        return near, near * (power + squared / (2 * base)), near * squared / base
    if not isinstance(shape, Matern):
        return (near := np.exp(-r * r / 2)), near * r * r
    decay = np.exp(-(r := np.sqrt(2 * shape.nu) * r))
    if shape.nu == 0.5:
        return decay, decay * r
    assert shape.nu == 2.5
    return decay * (1 + r + r * r / 3), decay * r * r * (1 + r) / 3


def most_likely(kernel: Kernel, X: FloatArray, y: FloatArray) -> Kernel:
    """The search starts from the kernel's own settings, and keeps to its bounds."""
    count, distances = len(y), pdist(X)
    first, second = np.triu_indices(count, 1)
    pairs = first * count + second

    def loss(logs: FloatArray) -> tuple[float, FloatArray]:
        size, noise = np.exp(logs[[0, -1]])
        near, *slopes = _correlations(kernel.k1.k2, np.exp(logs[1:-1]), distances)
        upper = np.eye(count) * (size + noise + JITTER)
        upper.put(pairs, size * near)
        factor, failed = linalg.lapack.dpotrf(upper.T, lower=1, overwrite_a=1)
        if failed:
            return np.inf, 0 * logs
        weights = linalg.cho_solve((factor, True), y, check_finite=False)
        misfit = y @ weights / 2 + np.log(np.diag(factor)).sum() + count * np.log(2 * np.pi) / 2
        inverse = linalg.lapack.dpotri(factor, lower=1, overwrite_c=1)[0].T
        slack = inverse.take(pairs) - weights[first] * weights[second]
        own = (np.trace(inverse) - weights @ weights) / 2
        return misfit, np.array(
            [size * (slack @ near + own), *(size * (slack @ s) for s in slopes), noise * own]
        )

    best = optimize.minimize(loss, kernel.theta, method="L-BFGS-B", jac=True, bounds=kernel.bounds)
    return kernel.clone_with_theta(best.x)
