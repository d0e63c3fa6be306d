"""Any model as a scikit-learn estimator. It follows that library's protocol without importing it."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shearcast.core.arrays import BoolArray, FloatArray
from shearcast.core.errors import InputError
from shearcast.core.log import quiet
from shearcast.equations.equation import DEFAULTS, Capacity, Equation, Options
from shearcast.learn.training.model import Learned
from shearcast.members.beams import Beams
from shearcast.models import registry
from shearcast.models.finite_elements import FiniteElements
from shearcast.models.protocol import Choice, Model
from shearcast.prediction.beams import predict
from shearcast.prediction.own_models import value_headers
from shearcast.tables.table import frame_sheet

if TYPE_CHECKING:
    from shearcast.learn.training.recipe import Recipe
    from shearcast.research.training_result import Training

GROUPS = "groups given to fit"
"""The header of that column."""


def _table(X: object) -> pd.DataFrame:
    if not isinstance(X, pd.DataFrame):
        raise InputError(f"X must be a data frame whose headers name its columns, and no {type(X).__name__}")
    return X


def _column(name: str, values: ArrayLike, X: pd.DataFrame) -> Any:
    """By position, as scikit-learn takes it."""
    if len(column := np.ravel(values)) != len(X):
        raise InputError(f"X has {len(X)} rows, but {name} has {len(column)} values")
    return column


class Estimator:
    """A `Model` that is also a regressor of a table's rows.

    Args:
        model: a name, a folder or a model.
        models: the folder of trained models.
    """

    def __init__(self, model: "Choice | Training", models: str | Path | None = None) -> None:
        self.model, self.models = model, models
        self.model_: Model = registry.get_model(model, models)  # type: ignore[arg-type]
        """The one that answers: `model` as it was stored, or as `fit` has trained it again."""

    @property
    def name(self) -> str:
        return self.model_.name

    @property
    def title(self) -> str:
        return self.model_.title

    @property
    def source(self) -> str:
        return self.model_.source

    @property
    def scope(self) -> str:
        return self.model_.scope

    def applies(self, beams: Beams, options: Options = DEFAULTS) -> BoolArray:
        return self.model_.applies(beams, options)

    def __call__(self, beams: Beams, options: Options = DEFAULTS) -> Capacity:
        return self.model_(beams, options)

    def __getattr__(self, name: str) -> Any:
        """Whatever else the model has, such as its `user_columns`."""
        if name.startswith("_") or name == "model_":
            raise AttributeError(name)
        return getattr(self.model_, name)

    def __repr__(self) -> str:
        return f"get_model({self.name!r})"

    def predict(self, X: pd.DataFrame) -> FloatArray:
        """For each row: the shear strength in kN, or a trained model's other target; NaN where there is no value."""
        with quiet():
            answer = predict(_table(X), self.model_, models=self.models)
        return answer[value_headers(self.model_)[0]].to_numpy(dtype=float)

    def score(self, X: pd.DataFrame, y: ArrayLike, sample_weight: ArrayLike | None = None) -> float:
        """R². A row with no value counts as given the mean of `y`, so that refusing the hard rows gains nothing."""
        from sklearn.metrics import r2_score

        predicted, measured = self.predict(X), _column("y", y, X)
        if (lacking := np.isnan(predicted)).any():
            warnings.warn(f"{self.name} has no value for some rows, which count as the mean", stacklevel=2)
        predicted = np.where(lacking, np.average(measured, weights=sample_weight), predicted)  # type: ignore[arg-type]
        return float(r2_score(measured, predicted, sample_weight=sample_weight))

    def _recipe(self) -> "Recipe":
        from shearcast.learn.training.recipe import recipe_of
        from shearcast.research.training_result import Training

        if isinstance(self.model, Training):
            return self.model.recipe
        if isinstance(self.model_, Learned) and self.model_.card.get("recipe_is_whole"):
            return recipe_of(**self.model_.card["recipe"])
        raise InputError(
            f"{self.name} cannot be fitted again, since it does not hold all that it was trained by. Train a new "
            "model with `shearcast.train`; or, for tests that it has not seen, wrap it in a FrozenEstimator"
        )

    def fit(self, X: pd.DataFrame, y: ArrayLike | None = None, groups: ArrayLike | None = None) -> Self:
        """Train a model from `train` anew on these tests alone, by its recipe. Its folder stays as it is.

        An equation has nothing to fit, and any other model is refused.

        Args:
            X: the tests.
            y: their results, in the unit that `predict` gives; by default those in `X`.
            groups: their programmes; by default those in `X`.
        """
        if isinstance(self.model_, Equation | FiniteElements):
            return self
        from shearcast.research.training import train_table
        from shearcast.research.training_tests import read_tests

        recipe, tests = self._recipe(), _table(X).copy()
        if y is not None:
            tests[recipe.target] = _column("y", y, X)
        if groups is not None:
            tests[GROUPS], recipe = _column("groups", groups, X), recipe.model_copy(update={"group": GROUPS})
        self.model_ = train_table(read_tests(frame_sheet(tests), recipe), recipe, self.name).model
        return self

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {"model": self.model, "models": self.models}

    def set_params(self, **params: Any) -> Self:
        if unknown := [name for name in params if name not in self.get_params()]:
            raise InputError(f"there is no parameter {unknown[0]!r}, only model and models")
        if params:
            vars(self).update(vars(Estimator(**self.get_params() | params)))
        return self

    def __sklearn_clone__(self) -> "Estimator":
        return Estimator(self.model, self.models)

    def __sklearn_is_fitted__(self) -> bool:
        return True

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import InputTags, RegressorTags, Tags, TargetTags

        return Tags(
            estimator_type="regressor",
            target_tags=TargetTags(required=False),
            regressor_tags=RegressorTags(),
            input_tags=InputTags(two_d_array=False, string=True, categorical=True, allow_nan=True),
        )


def get_model(choice: "Choice | Training", models: str | Path | None = None) -> Estimator:
    """A model, which is also a scikit-learn estimator.

    Args:
        choice: its name or its folder, or the result of `train` or `fit`.
        models: the folder of trained models; by default the study's.

    Example:
        mine = shearcast.get_model("mine")
        mine.predict(beams)  # in kN
        sklearn.inspection.permutation_importance(mine, beams, tested_kN)
    """
    return Estimator(choice, models)
