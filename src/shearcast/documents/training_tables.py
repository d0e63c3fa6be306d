"""The tables of a training's paper."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from shearcast.documents.training_labels import STRESS, Labels
from shearcast.learn.training import keeping
from shearcast.learn.training.members import is_monotonic
from shearcast.learn.training.problem import Problem
from shearcast.research.attribution import stress, with_category_names
from shearcast.research.training_result import Training

SIDE_BY_SIDE = ("mean", "cov", "mape", "r2")
PARTS = {"unseen": "unseen", "paper_train": "training", "paper_test": "testing"}


class PaperTable(NamedTuple):
    name: str
    cells: pd.DataFrame
    caption: str


def numbers(problem: Problem) -> pd.DataFrame:
    """The inputs that are no categories, and the target; a force also as a stress, unless an input has that name."""
    table = problem.X[[name for name in problem.inputs if name not in problem.categories]].copy()
    table[problem.target] = problem.y
    if problem.is_force and STRESS not in table:
        table[STRESS] = stress(problem, problem.y)
    return table.reset_index(drop=True)


def _statistics(problem: Problem) -> pd.DataFrame:
    table = numbers(problem).agg(["count", "min", "median", "mean", "max", "std"]).T
    table = table.rename(columns={"count": "n", "std": "sd"}).astype({"n": int})
    table.insert(0, "variable", list(map(Labels(problem).in_table, table.index)))
    return table


def _categories(problem: Problem) -> pd.DataFrame:
    named = with_category_names(problem, problem.X)
    lines = [
        (name, "(empty cell)" if pd.isna(category) else category, len(groups), groups.nunique())
        for name in problem.categories
        for category, groups in problem.groups.groupby(named[name].to_numpy(), dropna=False)
    ]
    return pd.DataFrame(lines, columns=["input", "category", "tests", "programmes"])


def _side_by_side(scores: pd.DataFrame) -> pd.DataFrame:
    unseen = {("unseen_programmes", score): scores[score] for score in SIDE_BY_SIDE}
    random = {("random_split", score): scores[f"random_{score}"] for score in SIDE_BY_SIDE}
    return pd.DataFrame({("", "model"): scores["model"], **unseen, **random})


def _by_part(training: Training) -> pd.DataFrame:
    lines = [
        {"model": model, "on": words, **training.all_scores[model][part]}
        for model in training.scores["model"]
        for part, words in PARTS.items()
        if part == "unseen" or training.kind_of(model) != "code"
    ]
    return pd.DataFrame(lines)[["model", "on", "n", "mean", "cov", "rmse", "mae", "mape", "r2"]].astype(
        {"n": int}
    )


def _partly_covered(table: pd.DataFrame) -> pd.DataFrame:
    heads = [
        ("", "model"),
        ("", "n"),
        *((who, score) for who in ("code", "served") for score in ("mean", "cov")),
    ]
    return table.set_axis(pd.MultiIndex.from_tuples(heads), axis=1)


def _settings_of(training: Training, learner: str) -> Iterator[tuple[str, Any]]:
    recipe = training.recipe
    settings = keeping.settings(recipe, training.comparison, learner)
    yield from (settings | {"estimator": settings["estimator"].rpartition(".")[2]}).items()
    if code := recipe.code_of(learner):
        yield "corrects", code
    if is_monotonic(learner, recipe):
        yield "monotonic", True
    if (most := recipe.learners[learner].most_rows or np.inf) < len(training.problem):
        yield "most_rows", most


def _settings(training: Training) -> pd.DataFrame:
    lines = [
        (
            learner,
            setting,
            f"{value:.4g}" if isinstance(value, float) else str(value),
            "yes" if setting in training.comparison.tuned(learner) else "",
        )
        for learner in training.recipe.learners
        for setting, value in _settings_of(training, learner)
    ]
    table = pd.DataFrame(lines, columns=["learner", "setting", "value", "tuned"])
    return table if training.studies else table.drop(columns="tuned")


def paper_tables(training: Training) -> list[PaperTable]:
    """Those that have any rows."""
    problem, folds = training.problem, training.comparison.folds
    held_out = len(training.comparison.random_split.test)
    dealt = f", and are the means of {len(folds)} dealings of the folds" * (len(folds) > 1)
    tables = [
        PaperTable(
            "statistics",
            _statistics(problem),
            "The inputs and the target."
            + " The stress v is the force over the web's area." * problem.is_force,
        ),
        PaperTable("categories", _categories(problem), "The inputs that are categories."),
        PaperTable(
            "scores",
            _side_by_side(training.scores),
            f"Test over prediction. The unseen scores are of all {len(problem):,} tests in {len(folds[0])} folds of "
            f"whole programmes{dealt}. The random split holds out {held_out:,} tests.",
        ),
        PaperTable(
            "partly_covered",
            _partly_covered(training.partly_covered),
            "The codes that cover only some tests, and the served model's unseen scores on the same tests.",
        ),
        PaperTable(
            "scores_by_part",
            _by_part(training),
            "The scores on unseen programmes, and on the training and testing parts of the random split. RMSE and "
            "MAE are in the target's unit.",
        ),
        PaperTable(
            "settings", _settings(training), "The learners' settings. All others are the library's own."
        ),
    ]
    return [table for table in tables if len(table.cells)]
