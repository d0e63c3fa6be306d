"""From fitted learners to the model that is kept: its checked ONNX file, its interval and its card."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError, shortened
from shearcast.learn.own import mixed
from shearcast.learn.storage import checking
from shearcast.learn.storage.cards import FORMAT_VERSION, ONNX
from shearcast.learn.storage.graph import Graph
from shearcast.learn.training.comparison import Comparison
from shearcast.learn.training.encoding import of_one_programme
from shearcast.learn.training.members import Average, fit_member
from shearcast.learn.training.model import Learned
from shearcast.learn.training.problem import SHEAR, WEB, Problem
from shearcast.learn.training.recipe import Recipe
from shearcast.members.units import split_unit

TRIAL_ROWS = 60


def checked_graph(name: str, served: Any, X: pd.DataFrame) -> Graph:
    """`served` has `predict` and `traced`. Its file must agree with it on rows of `X`, and on new rows."""
    from shearcast.learn.storage.export import as_onnx

    X = X.iloc[checking.some_rows(len(X))]
    X = pd.concat([X, checking.shuffled(X)], ignore_index=True)
    try:
        graph = Graph(as_onnx(served, list(X), 1))
        why = checking.difference(served.predict(X)[:, None], graph.predict(X)[:, None])
    except Exception as error:  # The converters and the runtime raise whatever they like.
        why = f"{type(error).__name__}: {shortened(str(error), 120)}"
    if why:
        raise InputError(
            f"{name} cannot be stored as ONNX ({why}); choose another estimator, or other settings"
        )
    return graph


def refuse_unstorable(problem: Problem, recipe: Recipe) -> None:
    """Try each of the user's learners on a few tests and then on all, so that no training ends with nothing to keep."""
    few = problem.of(checking.some_rows(len(problem), TRIAL_ROWS))
    for name, entry in recipe.learners.items():
        if entry != Recipe().learners.get(name):
            for tests in (few, problem)[: 1 + (len(few) < len(problem))]:
                checked_graph(f"the learner {name}", Average([fit_member(name, recipe, tests, {})]), tests.X)


def interval(problem: Problem, comparison: Comparison, unseen: FloatArray) -> dict[str, float]:
    """The factors `low` and `high` on a prediction. Their `coverage` is of each fold, by factors set without it."""
    errors, groups = np.log(problem.y / unseen), problem.groups.to_numpy()

    def half_width(dealing: int, rows: Any) -> float:
        return mixed.spread(errors[dealing, rows], pd.factorize(groups[rows])[0])

    inside = [
        np.abs(errors[dealing, test]) <= half_width(dealing, train)
        for dealing, folds in enumerate(comparison.folds)
        for train, test in folds
        if len(set(groups[train])) > 1
    ]
    half = np.mean([half_width(dealing, slice(None)) for dealing in range(len(errors))])
    coverage = float(np.concatenate(inside).mean())
    return {"low": float(np.exp(-half)), "high": float(np.exp(half)), "coverage": coverage}


def _input_entry(name: str, problem: Problem) -> dict[str, Any]:
    values, is_users = problem.X[name], name in problem.user_columns
    entry = {
        "name": name,
        "unit": split_unit(name)[1],
        "min": values.min(),
        "max": values.max(),
        "zero": False,
    }
    if name in problem.categories:
        entry["codes"] = {category: code for code, category in enumerate(problem.categories[name])}
        entry["of_one_programme"] = [
            problem.categories[name][int(code)] for code in of_one_programme(values, problem.groups)
        ]
    return entry | {"user_column": is_users, "gaps": bool(values.isna().any())}


def _in_words(value: Any) -> str:
    return f"{type(value).__module__}.{type(value).__name__}" if hasattr(value, "fit") else repr(value)


def _plain(value: Any) -> Any:
    """As it will be when the card is read again."""
    return json.loads(
        json.dumps(value, default=lambda odd: odd.item() if isinstance(odd, np.generic) else _in_words(odd))
    )


def plain_settings(estimator: Any) -> dict[str, Any]:
    """Those that are text or a number other than NaN."""
    given = estimator.get_params(deep=False).items()
    return {key: value for key, value in given if isinstance(value, str | int | float) and value == value}


def settings(recipe: Recipe, comparison: Comparison, learner: str) -> dict[str, Any]:
    """What one learner was given, and what its search found."""
    entry = recipe.learners[learner]
    given = {} if isinstance(entry.estimator, str) else plain_settings(comparison.members[learner].estimator)
    return _plain({"estimator": entry.estimator, **given, **entry.settings, **comparison.tuned(learner)})


def as_learned(
    name: str, problem: Problem, served: Any, X: pd.DataFrame, about: Mapping[str, Any]
) -> Learned:
    """`served` takes the columns of `X`. `about` has the output's `interval` and `scores`, and the rest of the card."""
    graph = checked_graph(name, served, X)
    digest, example = hashlib.sha256(graph.content).hexdigest(), X.fillna(X.mode().iloc[0]).iloc[[0]]
    output = {
        "name": "V_kN" if problem.target == SHEAR else problem.target,
        "unit": split_unit(problem.target)[1],
        "interval": about["interval"],
        "scores": about["scores"],
    }
    card = {
        "format_version": FORMAT_VERSION,
        "name": name,
        "file": ONNX,
        "sha256": digest,
        "onnx": {"file": ONNX, "sha256": digest, "input": "X", "output": "Y", "type": "float64"},
        "target": problem.target,
        "inputs": [_input_entry(column, problem) for column in X],
        "outputs": [output],
        "example": {"input": example.iloc[0].to_dict(), "output": graph.predict(example).tolist()},
        **{key: value for key, value in about.items() if key not in output},
    }
    return Learned(name, _plain(card), graph)


def kept(
    name: str, problem: Problem, recipe: Recipe, comparison: Comparison, about: Mapping[str, Any]
) -> Learned:
    """`about` has the card's entries on the tests, and the served model's `scores`."""
    learners = comparison.served_learners
    codes = sorted({code for learner in learners if (code := recipe.code_of(learner))})
    needed = [column for code in codes for column in problem.basis(code).columns]
    X = problem.X[list(dict.fromkeys([*WEB * problem.is_force, *problem.inputs, *needed]))]
    title = f"The average of {len(learners)} learners" if learners[1:] else f"The learner {learners[0]}"
    asked = recipe.model_dump(exclude_unset=True)
    card = {
        "title": title + f", correcting {' and '.join(codes)}" * bool(codes),
        "interval": interval(problem, comparison, comparison.unseen[name]),
        "corrects": codes,
        "settings": {
            "served": comparison.chosen,
            **{one: settings(recipe, comparison, one) for one in learners},
        },
        "recipe": asked,
        # An estimator from Python is on the card by its class alone.
        "recipe_is_whole": _plain(asked) == asked,
    }
    return as_learned(name, problem, comparison.served, X, {**card, **about})
