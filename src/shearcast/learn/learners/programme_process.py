"""The Gaussian process for tests in programmes, as an estimator of standardised values."""

from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, RegressorMixin

from shearcast.core.arrays import FloatArray
from shearcast.core.traceable import product
from shearcast.learn.learners.gaussian_process import Prior, Process, matern


class ProgrammeProcess(RegressorMixin, BaseEstimator):
    """The settings are typical sizes, from which the fit starts; see `Prior`.

    An input with only two values, such as a category, acts through the linear trend alone.
    """

    def __init__(
        self, smooth: float = 0.3, length: float = 3.0, programme: float = 0.2, noise: float = 0.25
    ) -> None:
        self.smooth, self.length, self.programme, self.noise = smooth, length, programme, noise

    def fit(self, X: FloatArray, y: FloatArray, groups: pd.Series) -> Self:
        is_curved = pd.DataFrame(X).nunique().to_numpy() > 2
        chosen = np.eye(X.shape[1])[:, is_curved | ~is_curved.any()]
        prior = Prior(self.smooth, self.length, self.programme, self.noise, linear=1.0)
        process = Process.fit(X @ chosen, np.column_stack([X, np.ones(len(X))]), y, groups, prior)
        self.scaling_, self.anchors_ = chosen / process.lengths, process.anchors
        self.weights_ = process.sizes[1] ** 2 * process.weights[:, None]
        self.slopes_, self.level_ = process.slopes[:-1, None], float(process.slopes[-1])
        return self

    def traced(self, xp: Any, X: Any) -> Any:
        near = matern(xp, product(xp, X, self.scaling_), xp.asarray(self.anchors_))
        return product(xp, near, self.weights_) + product(xp, X, self.slopes_) + self.level_

    def predict(self, X: FloatArray) -> FloatArray:
        return self.traced(np, X)[:, 0]
