"""What a learner has to beat."""

from typing import Self

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray


class TrainingMean:
    """The mean of each output over the training rows."""

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        self.mean = pd.DataFrame(y).mean().to_numpy().reshape(y.shape[1:])
        return self

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return np.full((len(X), *self.mean.shape), self.mean)


class MeanStress:
    """The training rows' mean shear stress, times b_w d."""

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        self.stress = np.mean(y / (X["bw_mm"] * X["d_mm"]))
        return self

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self.stress * (X["bw_mm"] * X["d_mm"]).to_numpy()


class StrengthRidge:
    """A ridge regression of the logarithm of one output, with unknown inputs at their training mean."""

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        from sklearn.linear_model import Ridge

        self.centre, self.spread = X.mean().fillna(0), X.std().replace(0, 1)
        known = np.isfinite(y)
        self.ridge = Ridge(alpha=10).fit(self._scaled(X)[known], np.log(y[known]))
        return self

    def _scaled(self, X: pd.DataFrame) -> FloatArray:
        return ((X - self.centre) / self.spread).fillna(0).to_numpy()

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return np.exp(self.ridge.predict(self._scaled(X)))
