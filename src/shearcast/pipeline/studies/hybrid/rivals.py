"""What the recommended model must not lose to: each equation, their mean, and learners that know no mechanics."""

import numpy as np
import pandas as pd

from shearcast.core import params
from shearcast.core.arrays import FloatArray
from shearcast.core.parallel import in_parallel, one_thread
from shearcast.databases.kinds import KINDS, RC, UHPC
from shearcast.equations.registry import DATABASE_OF, shear_by_each
from shearcast.learn.dataset import Dataset
from shearcast.learn.scoring import chance
from shearcast.learn.scoring.evaluate import unseen_splits
from shearcast.learn.scoring.metrics import Scores, bootstrap, scores
from shearcast.learn.scoring.splits import Split
from shearcast.learn.training.comparison import AVERAGE
from shearcast.learn.training.members import Average, fit_member
from shearcast.learn.training.objections import TooFewTests
from shearcast.learn.training.problem import Problem
from shearcast.learn.training.recipe import Recipe
from shearcast.members.beams import Beams
from shearcast.pipeline.studies.predictions import predictions_for, suite_model
from shearcast.pipeline.studies.training.settings import Suite, as_recipe
from shearcast.pipeline.studies.training.sources import as_tests
from shearcast.research.training_problem import posed

MEAN = "mean_of_equations"


def by_equations(rows: pd.DataFrame) -> pd.DataFrame:
    """In kN, from each equation that is meant for any of these beams."""
    return pd.DataFrame(shear_by_each(Beams.from_values(rows))).dropna(axis=1, how="all") / 1000


def of_database(data: Dataset) -> dict[str, FloatArray]:
    """The models that a user can name: equations on the beams of their kind, and learners as in the first folds."""
    kind = KINDS.get(data.name, RC).family.name
    models = {
        str(name): V.to_numpy()
        for name, V in by_equations(data.rows).items()
        if DATABASE_OF[str(name)] == kind
    }
    models |= suite_model(data.name, data.rows)
    if data.name == UHPC.name:
        trees = predictions_for(data.rows, UHPC.learners)
        models |= {name: trees[f"{name}_unseen_V_kN"].to_numpy() for name in ("xgboost", "xgboost_monotone")}
        models["fe"] = predictions_for(data.rows, "fe")["V_fe_left_out_kN"].to_numpy()
    return models


def mean_of_equations(data: Dataset, splits: list[Split]) -> FloatArray:
    """The geometric mean of those that apply to a beam, each at the level of the training programmes."""
    values = by_equations(data.rows)
    logs = values.where(values > 0).apply(np.log)
    misses, predicted = logs.rsub(np.log(data.y), axis=0), np.full(len(data), np.nan)
    for train, test in splits:
        levels = misses.iloc[train].groupby(data.groups).mean().mean()
        predicted[test] = np.exp((logs.iloc[test] + levels).mean(axis=1))
    return predicted


def _average(recipe: Recipe, problem: Problem, split: Split) -> FloatArray:
    with one_thread():
        members = [fit_member(name, recipe, problem.of(split.train), {}) for name in recipe.learners]
        return Average(members).predict(problem.X.iloc[split.test])


def average_of_learners(data: Dataset, splits: list[Split]) -> FloatArray:
    """Those under `suite` in params.yaml, untuned. NaN for a test that they refuse, or if the tests are too few."""
    recipe, predicted = as_recipe(params.load(Suite, "suite")), np.full(len(data), np.nan)
    try:
        tests, problem = posed(as_tests(data.rows.assign(place=np.arange(len(data))), {}), recipe)
    except TooFewTests:
        return predicted
    places = tests.rows["place"].to_numpy()
    usable = [Split(*(np.flatnonzero(np.isin(places, rows)) for rows in split)) for split in splits]
    usable = [split for split in usable if len(split.train) > 1 and len(split.test)]
    values = in_parallel(_average, [(recipe, problem, split) for split in usable], "Training the rival")
    for split, V in zip(usable, values, strict=True):
        predicted[places[split.test]] = V
    return predicted


def simplest(data: Dataset, unseen: params.Unseen) -> dict[str, FloatArray]:
    """The two rivals that need no judgement, in the first repeat of a database's folds."""
    if data.groups.nunique() < 2:
        return {}
    splits = unseen_splits(data, unseen)[0]
    is_trained = suite_model(data.name, data.rows)
    of_suite = predictions_for(data.rows, data.name).get(f"{AVERAGE}_unseen_V_kN") if is_trained else None
    average = average_of_learners(data, splits) if of_suite is None else of_suite.to_numpy()
    return {MEAN: mean_of_equations(data, splits), AVERAGE: average}


def scored(
    data: Dataset, hybrid: FloatArray, rivals: dict[str, FloatArray], settings: params.Hybrid
) -> dict[str, Scores]:
    """Each rival on the tests that it has a value for. `lead` is its COV less the model's, with a 90% range."""
    by_rival = {}
    for name, V in rivals.items():
        if (shared := np.isfinite(V) & (V > 0)).sum() > 1:
            lead = chance.gain((data.y / hybrid)[shared], (data.y / V)[shared], data.groups[shared])
            by_rival[name] = (
                scores(data.y, V)
                | bootstrap(data.y, V[None], data.groups, settings.bootstrap, settings.seed)
                | {"hybrid_cov": scores(data.y[shared], hybrid[shared])["cov"]}
                | dict(zip(("lead", "lead_low", "lead_high"), lead, strict=True))
            )
    return by_rival
