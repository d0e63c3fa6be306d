"""How the recommended model does on a compilation of RC beams that it has not met, as a new user's tests are one."""

from typing import Any

import numpy as np
import pandas as pd

from shearcast.core import params
from shearcast.core.arrays import FloatArray
from shearcast.databases.kinds import DEEP, RC, RC_STIRRUPS, SLENDER_FROM, slenderness
from shearcast.databases.registry import HELD_OUT
from shearcast.learn.dataset import Dataset
from shearcast.learn.hybrid.fitting import COMPILATION, UnifiedLearner
from shearcast.learn.scoring.metrics import Scores
from shearcast.learn.scoring.splits import Split
from shearcast.learn.training.comparison import AVERAGE
from shearcast.members.beams import Beams
from shearcast.pipeline.studies.hybrid import pool, rivals

DATABASES = (RC.name, DEEP.name, RC_STIRRUPS.name, HELD_OUT)
SHOWN = ("n", "mean", "cov", "coverage", "below", "width", "lead", "hybrid")
"""The first words of the scores that are kept."""
LIGHT_STIRRUPS = 0.55
"""Their ratio times their strength, in MPa."""


def _splits(data: Dataset) -> list[Split]:
    """Two compilations can hold parts of one programme, so that is left out whole."""
    members = data.rows.groupby(COMPILATION, sort=False).indices.values()
    splits = [Split(np.flatnonzero(~data.groups.isin(data.groups.iloc[test])), test) for test in members]
    return [split for split in splits if len(split.train) > 1]


def _rivals(data: Dataset) -> dict[str, FloatArray]:
    """Those that are fitted learn short and slender beams apart."""
    values = rivals.by_equations(data.rows)
    is_short = (slenderness(data.rows) < SLENDER_FROM).to_numpy()
    for rows in (is_short, ~is_short):
        if splits := _splits(part := pool.part(data, rows)):
            values.loc[rows, rivals.MEAN] = rivals.mean_of_equations(part, splits)
            values.loc[rows, AVERAGE] = rivals.average_of_learners(part, splits)
    return {str(name): V.to_numpy() for name, V in values.items()}


def _parts(rows: pd.DataFrame) -> dict[str, dict[str, pd.Series]]:
    span, beams = slenderness(rows), Beams.from_values(rows)
    short, has_stirrups = span < SLENDER_FROM, beams.rho_v > 0
    return {
        "compilations": {name: rows[COMPILATION] == name for name in rows[COMPILATION].unique()},
        "kinds": {RC.name: ~short & ~has_stirrups, RC_STIRRUPS.name: ~short & has_stirrups, DEEP.name: short},
        "regions": {
            # A list of deep beams holds those whose strut survived.
            "valley": short & (span >= 2) & ~has_stirrups & (rows["database"] != DEEP.name),
            "light_stirrups": ~short & has_stirrups & (beams.rho_v * beams.fyv < LIGHT_STIRRUPS),
        },
    }


def _shown(scores: Scores) -> Scores:
    return {
        name: round(value, 5)
        for name, value in scores.items()
        if name.split("_")[0] in SHOWN and np.isfinite(value)
    }


def scores(everything: Dataset, settings: params.Hybrid) -> dict[str, Any]:
    """Every test is predicted by models that learned from the other compilations of RC beams alone."""
    data = pool.part(everything, everything.rows["database"].isin(DATABASES).to_numpy())
    splits = _splits(data)
    by_split = [pool.fitted(UnifiedLearner(), data, split)[0] for split in splits]
    results = np.vstack(by_split)[np.argsort(np.concatenate([split.test for split in splits]))]
    others = _rivals(data)

    def scored(rows: pd.Series) -> dict[str, Any]:
        part, own = pool.part(data, rows.to_numpy()), results[rows]
        by_rival = rivals.scored(part, own[:, 0], {name: V[rows] for name, V in others.items()}, settings)
        return {
            "unseen": _shown(pool.scored(part, own[None], settings)),
            "rivals": {name: _shown(rival) for name, rival in by_rival.items()},
        }

    by_part: dict[str, Any] = {
        family: {name: scored(rows) for name, rows in parts.items() if rows.sum() > 1}
        for family, parts in _parts(data.rows).items()
    }
    each = pd.DataFrame([compilation["unseen"] for compilation in by_part["compilations"].values()])
    return by_part | {"each_once": each[["mean", "cov", "coverage", "below", "width"]].mean().to_dict()}
