"""A scikit-learn regressor as a learner, stored without pickle."""

import warnings
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.compose import TransformedTargetRegressor
from sklearn.exceptions import ConvergenceWarning
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from shearcast.core.arrays import FloatArray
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
"""With `_is_data`, all that a stored model may hold beyond the types that skops trusts by itself."""
ESTIMATOR_PARTS = (
    *(
        "_loss",
        "compose",
        "ensemble",
        "gaussian_process",
        "kernel_ridge",
        "linear_model",
        "metrics._dist_metrics",
    ),
    *("neighbors", "neural_network", "pipeline", "preprocessing", "svm", "tree"),
)


def _is_data(name: str) -> bool:
    """Whether it is a class from scikit-learn's estimators, or plain arithmetic. No other function is trusted."""
    module, _, last = name.rpartition(".")
    if module.partition(".")[0] == "numpy":
        return last == "dtype" or isinstance(getattr(np, last, None), np.ufunc)
    inside = (
        any(f"{module}.".startswith(f"sklearn.{part}.") for part in ESTIMATOR_PARTS)
        and ".tests" not in module
    )
    found = getattr(import_module(module), last, None) if inside else None
    return isinstance(found, type) and found.__module__.startswith("sklearn.")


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
        # Importing skops takes seconds, which a worker that only fits is spared.
        import skops.io

        path = folder / "model.skops"
        skops.io.dump(self.estimator, path)
        return path

    @staticmethod
    def load(path: Path) -> "Regressor":
        import skops.io

        held = skops.io.get_untrusted_types(file=path)
        if unknown := [name for name in held if name not in TRUSTED_TYPES and not _is_data(name)]:
            raise TypeError(
                f"it holds {', '.join(unknown)}, which could run any code; use scikit-learn's and NumPy's own"
            )
        return Regressor(skops.io.load(path, trusted=held))
