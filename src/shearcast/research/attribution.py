"""SHAP values of a training's served model, for each of its inputs apart."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.parallel import one_thread
from shearcast.learn.training.encoding import Number
from shearcast.learn.training.problem import Problem
from shearcast.members.units import FACTORS
from shearcast.research.training_result import Training
from shearcast.tables.columns import names as header_names

MOST_ROWS, REFERENCES = 300, 8
OVER_DEPTH = "/d_mm"


class Attribution(NamedTuple):
    inputs: pd.DataFrame
    """As the model takes them, with categories by name. The index gives the tests' places."""
    values: pd.DataFrame
    """Under the same rows and columns. With `base`, a row adds up to the logarithm of its prediction as a `stress`."""
    base: float


def stress(problem: Problem, values: FloatArray) -> FloatArray:
    """Forces on the tested beams over b_w d, in MPa. Any other target stays as it is."""
    if not problem.is_force:
        return values
    newtons = 1000 * FACTORS["kN"][header_names.read(problem.target).unit]
    return values * newtons / (problem.X["bw_mm"] * problem.X["d_mm"]).to_numpy()


def shap_values(function: Callable[[FloatArray], FloatArray], rows: FloatArray, seed: int) -> FloatArray:
    """For each cell of `rows`. Those of a row add up to its value of `function`, less the mean of all the rows.

    Each reference row is turned into the explained one input by input, in a random order and then in its reverse.
    That pair of orders is exact unless three inputs act together.
    """
    count, width = rows.shape
    random, values = np.random.default_rng(seed), np.zeros(rows.shape)
    references = random.permutation(count)[:REFERENCES]
    for reference in references:
        order = random.permutation(width)
        for turn_of_input in (order, width - 1 - order):
            is_turned = turn_of_input < np.arange(width + 1)[:, None]
            mixed = np.where(is_turned, rows[:, None], rows[reference])
            worth = function(mixed.reshape(-1, width)).reshape(count, width + 1)
            values += np.diff(worth)[:, turn_of_input] / (2 * len(references))
    # With all the rows as references an input's values would average 0, so what is left is the sample's error.
    return values - values.mean(axis=0)


def attribution(training: Training) -> Attribution:
    """For a random sample of the tests.

    Lengths that the model takes over d are exchanged as those ratios, and a code that it corrects as its stress.
    """
    problem, served, seed = training.problem, training.comparison.served, training.recipe.seed
    features = served.members[0].encoding.features
    ratios = [feature.name for feature in features if isinstance(feature, Number) and feature.over_depth]
    bases = {column for member in served.members for column in member.basis.columns}
    codes = sorted(bases.difference(problem.basis().columns))

    def scales(X: pd.DataFrame) -> pd.DataFrame:
        lengths = {name: X["d_mm"] for name in ratios}
        forces = {name: X["bw_mm"] * X["d_mm"] / 1000 for name in codes}
        return pd.DataFrame(lengths | forces, X.index)

    X = problem.X.reset_index(drop=True)
    X = X.sample(min(MOST_ROWS, len(X)), random_state=seed).sort_index()
    X[[*ratios, *codes]] /= scales(X)
    explained = [*problem.inputs, *codes]
    # A size that is no input changes the force, but not the stress, so any test's will do.
    sizes = X.drop(columns=explained).iloc[0].to_dict()

    def logarithm(cells: FloatArray) -> FloatArray:
        mixed = pd.DataFrame(cells, columns=explained).assign(**sizes)
        # The width comes first, since a code's force needs it.
        for names in (ratios, codes):
            mixed[names] *= scales(mixed)[names]
        return np.log(stress(replace(problem, X=mixed), served.predict(mixed)))

    cells = X[explained].to_numpy()
    with one_thread():
        values, base = shap_values(logarithm, cells, seed), float(logarithm(cells).mean())
    headers = {name: name + OVER_DEPTH for name in ratios} | {name: f"v{name[1:-2]}MPa" for name in codes}
    inputs = with_category_names(problem, X[explained]).rename(columns=headers)
    return Attribution(inputs, pd.DataFrame(values, inputs.index, inputs.columns), base)


def with_category_names(problem: Problem, X: pd.DataFrame) -> pd.DataFrame:
    named = X.copy()
    for name, categories in problem.categories.items():
        named[name] = X[name].map(dict(enumerate(categories))).astype("str")
    return named
