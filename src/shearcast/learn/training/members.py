"""Fitted learners, and their average. Each learns the logarithm of the target over its basis."""

import sys
import warnings
from collections.abc import Mapping, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from inspect import signature
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core.array_api import Columns
from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError, shortened
from shearcast.core.traceable import columns, in_chunks
from shearcast.learn.learners.gaussian_process import at_most_rows
from shearcast.learn.training.encoding import Encoding, Number
from shearcast.learn.training.estimators import SIGNS, as_stored, estimator_of, monotonic_setting
from shearcast.learn.training.problem import Basis, Problem
from shearcast.learn.training.recipe import Recipe


@dataclass(frozen=True)
class Member:
    estimator: Any
    encoding: Encoding
    basis: Basis
    centre: float
    spread: float

    def _logarithm(self, xp: Any, x: Columns, standardised: Any) -> Any:
        return self.basis.logarithm(xp, x) + self.centre + self.spread * standardised

    def logarithm(self, X: pd.DataFrame) -> FloatArray:
        """Of the prediction."""

        def of_block(x: Columns) -> Any:
            standardised = self.estimator.predict(as_stored(self.estimator, self.encoding(np, x)))
            return self._logarithm(np, x, np.ravel(standardised).astype(float))

        return in_chunks(of_block, columns(X))

    def traced_logarithm(self, xp: Any, x: Columns, encoded: Any) -> Any:
        from shearcast.learn.storage.estimators import traced

        return self._logarithm(xp, x, traced(self.estimator, encoded)[:, 0])


@dataclass(frozen=True)
class Average:
    """The geometric mean of members that were fitted on the same rows, and so have the same encoding."""

    members: Sequence[Member]

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return np.exp(np.mean([member.logarithm(X) for member in self.members], axis=0))

    def traced(self, xp: Any, x: Columns) -> Any:
        encoded = self.members[0].encoding(xp, x)
        return xp.exp(
            sum(member.traced_logarithm(xp, x, encoded) for member in self.members) / len(self.members)
        )


def is_monotonic(name: str, recipe: Recipe) -> bool:
    entry = recipe.learners[name]
    can_be = monotonic_setting(estimator_of(entry, recipe.seed, {})) is not None
    if entry.monotonic and not can_be:
        raise InputError("it cannot be held monotonic; forests and boosted trees can")
    return can_be and (recipe.monotonic if entry.monotonic is None else entry.monotonic)


def signs_of(problem: Problem, recipe: Recipe) -> dict[str, int]:
    """Ours hold for the stress of a beam, and for no column of the user's that bears such a name."""
    ours = {
        name: SIGNS.get(name, 0) * (problem.is_force and name not in problem.user_columns)
        for name in problem.inputs
    }
    return {name: recipe.signs.get(name, sign) for name, sign in ours.items()}


def _fitted(name: str, recipe: Recipe, problem: Problem, tuned: Mapping[str, Any]) -> Member:
    entry, basis = recipe.learners[name], problem.basis(recipe.code_of(name))
    estimator, encoding = estimator_of(entry, recipe.seed, tuned), Encoding.fit(problem)
    if is_monotonic(name, recipe):
        signs = signs_of(problem, recipe)
        by_column = [signs[feature.name] * isinstance(feature, Number) for feature in encoding.features]
        is_xgboost = hasattr(estimator, "get_booster")
        estimator.set_params(
            **{str(monotonic_setting(estimator)): tuple(by_column) if is_xgboost else by_column}
        )
    some = problem.of(at_most_rows(len(problem), entry.most_rows or len(problem)))
    x = columns(some.X)
    target = np.log(some.y) - basis.logarithm(np, x)
    centre, spread = float(target.mean()), float(target.std()) or 1.0
    grouping = {"groups": some.groups} if "groups" in signature(estimator.fit).parameters else {}
    estimator.fit(as_stored(estimator, encoding(np, x)), (target - centre) / spread, **grouping)
    return Member(estimator, encoding, basis, centre, spread)


def fit_member(name: str, recipe: Recipe, problem: Problem, tuned: Mapping[str, Any]) -> Member:
    """The learner of that name, on all the rows of `problem`. Whatever it prints goes among the messages."""
    from sklearn.exceptions import ConvergenceWarning

    try:
        with warnings.catch_warnings(), redirect_stdout(sys.stderr):
            warnings.simplefilter("ignore", ConvergenceWarning)
            member = _fitted(name, recipe, problem, tuned)
            is_finite = np.isfinite(np.exp(member.logarithm(problem.X.iloc[:20]))).all()
    except InputError as error:
        raise InputError(f"the learner {name}: {error}") from None
    except Exception as error:  # A user's estimator raises whatever it likes.
        cause = shortened(str(error), 300)
        raise InputError(f"the learner {name} cannot be fitted on {len(problem)} tests ({cause})") from None
    if not is_finite:
        raise InputError(f"the learner {name} gives no finite values; check its settings")
    return member
