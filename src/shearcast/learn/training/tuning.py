"""Optuna's search for a learner's settings, on folds that keep each programme whole."""

import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.learn.scoring.splits import grouped_folds
from shearcast.learn.training.members import fit_member
from shearcast.learn.training.problem import Problem
from shearcast.learn.training.recipe import Range, Recipe

if TYPE_CHECKING:
    import optuna

INNER_FOLDS, STUDIES = 3, "optuna.db"


def inner_errors(
    name: str, recipe: Recipe, problem: Problem, settings: Mapping[str, Any], seed: int
) -> FloatArray:
    """The logarithm of each test over its prediction by a fit without its programme."""
    errors = np.log(problem.y)
    for train, test in grouped_folds(problem.groups, INNER_FOLDS, seed):
        errors[test] -= fit_member(name, recipe, problem.of(train), settings).logarithm(problem.X.iloc[test])
    return errors


def _is_plain(choices: list[Any]) -> bool:
    """Optuna stores no other choices, so such as a network's layers go by their place in the list."""
    return all(choice is None or isinstance(choice, str | int | float) for choice in choices)


def _suggested(trial: "optuna.trial.BaseTrial", key: str, space: Range | list[Any]) -> Any:
    if isinstance(space, list):
        if _is_plain(space):
            return trial.suggest_categorical(key, space)
        return space[trial.suggest_categorical(key, range(len(space)))]
    if isinstance(space.low, int) and isinstance(space.high, int):
        return trial.suggest_int(key, space.low, space.high, log=space.log)
    return trial.suggest_float(key, space.low, space.high, log=space.log)


def _holds(space: Range | list[Any], value: Any) -> bool:
    if isinstance(space, list):
        return _is_plain(space) and value in space
    return isinstance(value, int | float) and space.low <= value <= space.high


def search(name: str, recipe: Recipe, problem: Problem) -> "optuna.Study":
    """The first trial takes the entry's own settings, as far as they lie in its search space."""
    import optuna

    entry = recipe.learners[name]

    def error(trial: optuna.Trial) -> float:
        settings = {key: _suggested(trial, key, space) for key, space in entry.search.items()}
        trial.set_user_attr("settings", settings)
        return float(np.sqrt(np.mean(inner_errors(name, recipe, problem, settings, recipe.seed) ** 2)))

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(study_name=name, sampler=optuna.samplers.TPESampler(seed=recipe.seed))
    study.enqueue_trial(
        {key: value for key, value in entry.settings.items() if _holds(entry.search.get(key, []), value)}
    )
    study.optimize(error, n_trials=recipe.tune)
    return study


def best_settings(study: "optuna.Study") -> dict[str, Any]:
    return dict(study.best_trial.user_attrs["settings"])


def history(studies: Mapping[str, "optuna.Study"]) -> pd.DataFrame:
    """A row for each trial. `error` is the root mean square of the logarithm of test over prediction."""
    lines = [
        (name, trial.number + 1, trial.value, trial.user_attrs["settings"])
        for name, study in studies.items()
        for trial in study.trials
    ]
    return pd.DataFrame(lines, columns=["learner", "trial", "error", "settings"])


def save_studies(studies: Mapping[str, "optuna.Study"], folder: Path) -> None:
    """In one SQLite file, each under its learner's name."""
    import optuna

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    # A database's address cannot hold every sign that a user's folder can.
    with tempfile.TemporaryDirectory() as scratch:
        storage = optuna.storages.RDBStorage(f"sqlite:///{Path(scratch, STUDIES).as_posix()}")
        for name, study in studies.items():
            optuna.create_study(study_name=name, storage=storage).add_trials(study.trials)
        storage.engine.dispose()
        shutil.copyfile(Path(scratch, STUDIES), folder / STUDIES)
