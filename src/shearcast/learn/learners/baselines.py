"""What a learner has to beat."""

from typing import Self

import numpy as np
import pandas as pd

from shearcast.arrays import FloatArray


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
