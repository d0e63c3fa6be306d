"""The one path by which the command, Python and a study train learners on tests."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.equations.registry import EQUATIONS
from shearcast.learn.training import keeping
from shearcast.learn.training.comparison import AVERAGE, compare
from shearcast.learn.training.members import is_monotonic
from shearcast.learn.training.recipe import NAME, Recipe, check_name, recipe_of
from shearcast.models.registry import MODELS
from shearcast.research.training_problem import posed
from shearcast.research.training_result import Training
from shearcast.research.training_tests import Tests, in_our_names, read_tests, tests_of
from shearcast.tables.table import Table, frame_sheet

RESERVED = (AVERAGE, "mean_stress", "training_mean", *EQUATIONS)


def is_free_name(name: str, recipe: Recipe) -> bool:
    return bool(re.fullmatch(NAME, name)) and name not in (*MODELS, *RESERVED, *recipe.learners)


def _check_recipe(name: str, recipe: Recipe) -> None:
    check_name(name)
    if not is_free_name(name, recipe):
        raise InputError(f"{name} is the name of another model or learner; choose another with --name")
    if taken := [learner for learner in recipe.learners if learner in RESERVED]:
        raise InputError(f"{taken[0]} is the name of another model; call the learner something else")
    if recipe.tune and not any(entry.search for entry in recipe.learners.values()):
        raise InputError("there is nothing to tune: none of the learners has a search space")


def train_tests(name: str, recipe: Recipe, tests: Tests) -> Training:
    """Too few tests or programmes raise `TooFewTests`, which is an `InputError`."""
    _check_recipe(name, recipe)
    tests, problem = posed(tests, recipe)
    keeping.refuse_unstorable(problem, recipe)
    if (recipe.monotonic or recipe.signs) and not any(is_monotonic(one, recipe) for one in recipe.learners):
        raise InputError(
            "no learner is held monotonic; that takes `monotonic`, and a forest or boosted trees"
        )
    return Training(name, recipe, tests, problem, compare(problem, recipe, name))


def train_table(table: Table, recipe: Recipe, name: str, strict: bool = False) -> Training:
    """`table` is from `read_tests`."""
    recipe = in_our_names(table, recipe)
    return train_tests(name, recipe, tests_of(table, recipe, strict))


def train(
    frame: pd.DataFrame,
    *,
    input: str | Sequence[str] = (),
    inputs: str | Sequence[str] = (),
    target: str | None = None,
    group: str | None = None,
    learners: Any = None,
    tune: int | None = None,
    corrects: str | None = None,
    monotonic: bool | None = None,
    settings: str | Path | None = None,
    name: str = "mine",
    strict: bool = False,
    columns: Mapping[str, str] | None = None,
    reading: str | Path | None = None,
    **more: Any,
) -> Training:
    """Compare learners on the tested beams or mixes in `frame`, and keep one as a model.

    Args:
        frame: the tests, a row for each.
        input: columns that are added to the usual inputs; they may hold numbers or categories.
        inputs: columns that take the place of the usual inputs.
        target: the column to predict; by default the shear strength, or a mix's tensile strength.
        group: the column that names the programmes.
        learners: built-in names and scikit-learn estimators, as a list or by name.
        tune: how many trials Optuna has for each learner in each fold.
        corrects: a code, whose correction is learned in place of the stress.
        monotonic: whether trees may only follow the inputs in the way that mechanics expects.
        settings: a YAML file with any of the above; the arguments win over it.
        name: of the model.
        strict: refuse a table with a faulty or doubtful row.
        columns: what headers stand for, such as `{"b": "bw_in"}`.
        reading: a file from `shearcast check --save`.
        more: the other keys of a settings file: `signs`, `folds`, `repeats`, `test_share` and `seed`.

    Returns:
        The `scores` of all the models, and the served `model`.

    Example:
        training = shearcast.train(tests, input="RCA", learners=["power_law", "xgboost"])
        shearcast.predict(new_beams, training.model)
    """
    lists = {"input": input, "inputs": inputs}
    recipe = recipe_of(
        Path(settings) if settings else None,
        **{key: [names] if isinstance(names, str) else list(names) for key, names in lists.items()},
        **{"target": target, "group": group, "learners": learners, "tune": tune},
        **{"corrects": corrects, "monotonic": monotonic, **more},
    )
    table = read_tests(frame_sheet(frame, columns=columns, reading=reading), recipe)
    return train_table(table, recipe, name, strict)
