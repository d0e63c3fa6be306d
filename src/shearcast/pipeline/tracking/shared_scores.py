"""Every run's scores on the beams that the report ranks by, so that MLflow and the report agree."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.runs import Run
from shearcast.equations.registry import EQUATIONS
from shearcast.learn.scoring.metrics import Scores, scores

UNSEEN, COMPARED = "_unseen_V_kN", "_compared.csv"


def _scores(table: pd.DataFrame, others: list[pd.DataFrame]) -> dict[str, Scores]:
    """By the name of each run. `others` are the tables of predictions of all stages, on whichever beams."""
    shared, tested = table["shared"].to_numpy(dtype=bool), table["V_test_kN"].to_numpy(dtype=float)
    by_run = {}
    for predictions in (*(other for other in others if other["id"].equals(table["id"])), table):
        for name in (
            str(column).removesuffix(UNSEEN) for column in predictions if str(column).endswith(UNSEEN)
        ):
            V = predictions[name + UNSEEN].to_numpy(dtype=float)
            parts = {"unseen": scores(tested, V)} if name in EQUATIONS else {}
            parts |= {"shared": scores(tested[shared], V[shared])} if np.isfinite(V[shared]).all() else {}
            by_run[name] = {
                f"{part}_{score}": float(value)
                for part, values in parts.items()
                for score, value in values.items()
                if np.isfinite(value)
            }
    return by_run


def _rescored(run: Run, by_run: dict[str, Scores]) -> Run:
    """A stage's own comparison is on other beams, so its scores are set apart as `stage_shared_`."""
    if run.name not in by_run:
        return run
    kept = {"stage_" * name.startswith("shared_") + name: value for name, value in run.metrics.items()}
    return replace(run, metrics=kept | by_run[run.name])


def with_shared_scores(runs: list[Run], reports: Path) -> list[Run]:
    """A model gets `shared_` scores if it has a value for each shared beam. An equation is scored where it applies.

    The beams without stirrups or strands are a comparison of their own, in which all models have the same ones.
    """
    others = [
        table for path in sorted(reports.rglob("*predictions.csv")) if "id" in (table := pd.read_csv(path))
    ]
    added = {
        path.name.removesuffix(COMPARED): _scores(pd.read_csv(path), others)
        for path in reports.glob(f"hybrid/tables/*{COMPARED}")
    }
    return [
        _rescored(run, added.get(run.dataset, {}))
        if "unseen_cov" in run.metrics and run.experiment != "nonprestressed"
        else run
        for run in runs
    ]
