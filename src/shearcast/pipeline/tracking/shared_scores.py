"""Every run's scores on the beams that the report ranks by, so that MLflow and the report agree.

`hybrid` is trained in a stage of its own, and joins each comparison of beams here.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.files import read_json
from shearcast.core.runs import Run
from shearcast.databases.kinds import SUITES
from shearcast.databases.registry import HELD_OUT
from shearcast.equations.registry import EQUATIONS
from shearcast.learn.scoring.metrics import Scores, scores

UNSEEN, COMPARED = "_unseen_V_kN", "_compared.csv"
FILTERED = "nonprestressed"
"""The comparison on those UHPC beams that pass a paper's filters."""
COMPARISONS = {
    **dict.fromkeys(("prestressed", "guidelines", "fe", FILTERED), "uhpc"),
    **{name: name for name in (*SUITES, HELD_OUT)},
}
"""Each experiment that compares models of beams, with its database."""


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


def _hybrid_beside_rivals(runs: list[Run], reports: Path) -> list[Run]:
    """A run of `hybrid` for each comparison that the study has, with its scores on that comparison's beams."""
    by_database = {run.dataset: run for run in runs if run.experiment == "hybrid"}
    rivals = {run.experiment: run for run in runs if COMPARISONS.get(run.experiment) in by_database}
    joined = []
    for experiment, rival in rivals.items():
        run = replace(by_database[COMPARISONS[experiment]], model="", register_as="")
        if experiment == FILTERED:
            unseen = read_json(reports / "hybrid" / "metrics.json").get(FILTERED, {})
            metrics = {f"unseen_{score}": value for score, value in unseen.items()}
            run = replace(run, metrics=metrics, digest=rival.digest, figures=[])
        joined.append(replace(run, experiment=experiment, name="hybrid"))
    return [run for run in joined if run.metrics]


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
    rescored = [
        _rescored(run, added.get(run.dataset, {}))
        if "unseen_cov" in run.metrics and run.experiment != FILTERED
        else run
        for run in runs
    ]
    return [*rescored, *_hybrid_beside_rivals(rescored, reports)]
