"""XGBoost on the logarithm of shear stress, from dimensionless inputs, with trees that may not contradict physics.

Trees are flat beyond the beams that they have seen, so they start from a power law and learn what it leaves.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
import xgboost
from scipy.optimize import lsq_linear

from shearcast.core.array_api import Array, Columns, Namespace
from shearcast.core.arrays import FloatArray
from shearcast.core.constants import Constants
from shearcast.core.traceable import columns
from shearcast.learn.storage.archive import stored_constants

INPUTS = {
    "a_d": (-1, 0.0),
    "rho_w_pct": (1, 0.0),
    "F": (1, 0.3),
    "ties_over_fc": (1, 0.03),
    "prestress_over_fc": (1, 0.1),
    "b_bw": (1, 0.0),
    "fc_over_150_MPa": (1, 0.0),
    "d_over_300_mm": (-1, 0.0),
}
"""Which way the stress may go as each input rises, and what is added to an input that can be 0."""
SETTINGS: dict[str, Any] = {"eta": 0.05, "max_depth": 2, "min_child_weight": 2, "subsample": 0.8}
TREES, USUAL_POWER, RIDGE = 100, 0.3, 3.0
"""All are fixed: a search among a few programmes fits their quirks."""


@dataclass(frozen=True)
class MonotoneForm(Constants):
    inputs: Mapping[str, tuple[int, float]] = field(default_factory=INPUTS.copy)


def _logarithms(xp: Namespace, x: Columns, form: MonotoneForm) -> Array:
    return xp.stack([way * xp.log(x[name] + least) for name, (way, least) in form.inputs.items()], axis=1)


@dataclass
class Monotone:
    """`X` has `INPUTS`, and `bw_mm` and `d_mm`, which only turn the stress into a force."""

    seed: int = 0

    def fit(self, X: pd.DataFrame, y: FloatArray, groups: pd.Series) -> Self:
        form = MonotoneForm()
        logs, target = (
            np.asarray(_logarithms(np, columns(X), form)),
            np.log(1000 * y / (X["bw_mm"] * X["d_mm"]).to_numpy()),
        )
        system = np.vstack([logs - logs.mean(axis=0), RIDGE * np.eye(len(INPUTS))])
        wanted = np.append(target - target.mean(), np.full(len(INPUTS), RIDGE * USUAL_POWER))
        powers = lsq_linear(system, wanted, (0, 1)).x
        ways = tuple(way for way, _ in INPUTS.values())
        rows = xgboost.DMatrix(X[list(INPUTS)].to_numpy(), target - logs @ powers, nthread=1)
        fixed = {"seed": self.seed, "nthread": 1, "monotone_constraints": ways}
        self.trees = xgboost.train(SETTINGS | fixed, rows, TREES)
        self.trees.set_attr(powers=json.dumps(powers.tolist()), form=form.as_text())
        return self

    @property
    def form(self) -> MonotoneForm:
        return stored_constants(MonotoneForm, self.trees.attr("form"))

    def _strength(self, xp: Namespace, x: Columns, from_trees: Array) -> Array:
        powers = xp.asarray(np.array(json.loads(str(self.trees.attr("powers")))))
        return (
            xp.exp(xp.sum(_logarithms(xp, x, self.form) * powers, axis=1) + from_trees)
            * x["bw_mm"]
            * x["d_mm"]
            / 1000
        )

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return np.asarray(
            self._strength(np, columns(X), self.trees.inplace_predict(X[list(self.form.inputs)].to_numpy()))
        )

    def traced(self, xp: Namespace, x: Columns) -> Array:
        from shearcast.learn.storage.estimators import traced_trees

        return self._strength(
            xp, x, traced_trees(self.trees, xp.stack([x[name] for name in self.form.inputs], axis=1))[:, 0]
        )

    def settings(self) -> dict[str, Any]:
        return {"seed": self.seed, "trees": TREES, **SETTINGS}

    def save(self, folder: Path) -> Path:
        path = folder / "monotone.ubj"
        self.trees.save_model(path)
        return path

    @classmethod
    def load(cls, path: Path) -> Self:
        loaded = cls()
        loaded.trees = xgboost.Booster(model_file=bytearray(path.read_bytes()))
        return loaded
