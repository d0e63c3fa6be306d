"""A Gaussian process for tests that come in programmes.

y = linear terms + a smooth function + the programme's own offset + noise. The offset keeps a programme of many
siblings from counting as many independent tests, and it stays in the interval of every new beam. Predictions use
the array API alone, so that the same code is traced into ONNX.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray, FloatArray, IntArray
from shearcast.core.traceable import product

MOST_ROWS = 5000
"""Past this, a random subset of this size is used, which bounds time and memory."""
TUNING_ROWS = 1000
"""A kernel's few settings are searched for on at most this many rows; the fit then takes in all of them."""


def at_most_rows(count: int, most: int) -> IntArray:
    """The positions of all rows, or of a random `most` of them."""
    return np.sort(np.random.default_rng(0).permutation(count)[:most])


def matern(xp: Any, a: Any, b: Any) -> Any:
    """Matérn's 3/2 correlation between the rows of `a` and of `b`."""
    squared = xp.sum(a * a, axis=1)[:, None] + xp.sum(b * b, axis=1)[None, :] - 2 * product(xp, a, b.T)
    distance = xp.sqrt(3 * xp.abs(squared))
    return (1 + distance) * xp.exp(-distance)


class Prior(NamedTuple):
    """Typical sizes, in the units of y and of the inputs. The fit may move each by a factor of about e.

    A length never falls below half of its own, or the function would take siblings' offsets for physics.
    """

    smooth: float
    length: float
    programme: float
    noise: float
    linear: float
    """Of each linear term's coefficient; this one is not fitted."""


def _covariances(
    logs: FloatArray, squared: FloatArray, programmes: BoolArray
) -> tuple[list[FloatArray], FloatArray]:
    """Of the smooth function, the programmes and the noise, at these `squared` distances; and the first's decay."""
    smooth, programme, noise = np.exp(2 * logs[:3])
    distance = np.sqrt(3 * squared)
    decay = smooth * np.exp(-distance)
    return [(1 + distance) * decay, programme * programmes, noise * np.eye(len(squared))], decay


def _tuned(
    X: FloatArray, y: FloatArray, fixed: FloatArray, programmes: BoolArray, prior: Prior
) -> FloatArray:
    """The logarithms of the three deviations and of each input's length, at their most probable."""
    from scipy import linalg, optimize

    gaps = (X.T[:, :, None] - X.T[:, None, :]) ** 2
    start = np.log([prior.smooth, prior.programme, prior.noise, *[prior.length] * X.shape[1]])

    def loss(logs: FloatArray) -> tuple[float, FloatArray]:
        varying, decay = _covariances(logs, np.tensordot(np.exp(-2 * logs[3:]), gaps, 1), programmes)
        factor = linalg.cho_factor(fixed + sum(varying), lower=True)
        half = np.tril(linalg.lapack.dpotri(factor[0], lower=1)[0])
        inverse = half + np.tril(half, -1).T
        weights = inverse @ y
        slack = inverse - np.outer(weights, weights)
        by_length = 1.5 * np.exp(-2 * logs[3:]) * np.tensordot(gaps, slack * decay, 2)
        slope = np.append([np.sum(slack * part) for part in varying], by_length)
        misfit = y @ weights / 2 + np.log(np.diag(factor[0])).sum()
        return misfit + np.sum((logs - start) ** 2) / 2, slope + logs - start

    bounds = [(log - 4, log + 3) for log in start[:3]] + [(log - np.log(2), log + 4) for log in start[3:]]
    return optimize.minimize(
        loss, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-6}
    ).x


@dataclass(frozen=True)
class Process:
    lengths: FloatArray
    anchors: FloatArray
    """The training inputs over `lengths`."""
    weights: FloatArray
    slopes: FloatArray
    whitening: FloatArray
    """The inverse of the training covariance's Cholesky factor, transposed."""
    whitened_terms: FloatArray
    sizes: FloatArray
    """Deviations of the linear coefficients, the smooth function, a programme and the noise."""
    quantile: FloatArray
    """Student's 95% point, for as many degrees of freedom as there are programmes less one."""

    def predict(self, xp: Any, X: Any, terms: Any) -> tuple[Any, Any]:
        """The mean and the variance for a new test in a new programme."""
        linear, smooth, programme, noise = (float(size) ** 2 for size in self.sizes)
        near = smooth * matern(xp, X / xp.asarray(self.lengths), xp.asarray(self.anchors))
        mean = product(xp, near, self.weights[:, None]) + product(xp, terms, self.slopes[:, None])
        known = product(xp, near, self.whitening) + product(xp, terms, self.whitened_terms)
        unknown = smooth + linear * xp.sum(terms * terms, axis=1) - xp.sum(known * known, axis=1)
        return mean[:, 0], xp.abs(unknown) + programme + noise

    @classmethod
    def fit(cls, X: FloatArray, terms: FloatArray, y: FloatArray, groups: pd.Series, prior: Prior) -> Self:
        from scipy import linalg, stats
        from scipy.spatial.distance import cdist

        rows = at_most_rows(len(y), MOST_ROWS)
        X, terms, y, codes = X[rows], terms[rows], y[rows], pd.factorize(groups)[0][rows]
        programmes = codes[:, None] == codes
        fixed = prior.linear**2 * terms @ terms.T
        some = at_most_rows(len(y), TUNING_ROWS)
        pairs = np.ix_(some, some)
        logs = _tuned(X[some], y[some], fixed[pairs], programmes[pairs], prior)
        squared = cdist(X / np.exp(logs[3:]), X / np.exp(logs[3:]), "sqeuclidean")
        lower = np.linalg.cholesky(fixed + sum(_covariances(logs, squared, programmes)[0]))
        whitening = linalg.solve_triangular(lower, np.eye(len(y)), lower=True).T
        weights, lengths = whitening @ (whitening.T @ y), np.exp(logs[3:])
        return cls(
            lengths,
            X / lengths,
            weights,
            prior.linear**2 * terms.T @ weights,
            whitening,
            prior.linear**2 * terms.T @ whitening,
            np.append(prior.linear, np.exp(logs[:3])),
            np.array(stats.t.ppf(0.95, max(len(set(codes)) - 1, 1))),
        )
