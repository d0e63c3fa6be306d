"""A scikit-learn regressor as a learner, stored without pickle."""

import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.compose import TransformedTargetRegressor
from sklearn.exceptions import ConvergenceWarning
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from shearcast.arrays import FloatArray
from shearcast.learn.learners.gaussian_process import at_most_rows

TRUSTED_TYPES = (
    "sklearn.tree._tree.Tree",
    "sklearn._loss.link.IdentityLink",
    "sklearn._loss.link.Interval",
    "sklearn._loss.loss.HalfSquaredError",
    "sklearn._loss._loss.CyHalfSquaredError",
    *(
        f"sklearn.gaussian_process.kernels.{name}"
        for name in ("ConstantKernel", "Matern", "Product", "RBF", "RationalQuadratic", "Sum", "WhiteKernel")
    ),
)
"""All that a stored model may hold beyond the types that skops trusts by itself."""


def standardised(*steps: BaseEstimator) -> BaseEstimator:
    """The steps with inputs and output scaled to unit variance."""
    return TransformedTargetRegressor(make_pipeline(StandardScaler(), *steps), transformer=StandardScaler())


@dataclass
class Regressor:
    estimator: BaseEstimator
    most_rows: int | None = None
    """Past this many rows it is fitted on a random subset: an approximation for learners that scale badly."""

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        if self.most_rows and len(y) > self.most_rows:
            rows = at_most_rows(len(y), self.most_rows)
            X, y = X.iloc[rows], y[rows]
        with warnings.catch_warnings():
            # A kernel parameter that ends on its bound is a result, not a fault.
            warnings.simplefilter("ignore", ConvergenceWarning)
            self.estimator.fit(X.to_numpy(), y)
        return self

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self.estimator.predict(X.to_numpy())

    def settings(self) -> dict[str, Any]:
        core = getattr(self.estimator, "regressor_", self.estimator)
        core = core[-1] if hasattr(core, "steps") else core
        given = {
            name: value
            for name, value in core.get_params(deep=False).items()
            if isinstance(value, str | int | float)
        }
        kernel = {"kernel": str(core.kernel_)} if hasattr(core, "kernel_") else {}
        return {"estimator": type(core).__name__, **given, **kernel}

    def save(self, folder: Path) -> Path:
        import skops.io

        path = folder / "model.skops"
        skops.io.dump(self.estimator, path)
        return path

    @staticmethod
    def load(path: Path) -> "Regressor":
        import skops.io

        return Regressor(skops.io.load(path, trusted=list(TRUSTED_TYPES)))
