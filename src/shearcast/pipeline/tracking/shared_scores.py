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
PAPERS_LEARNERS = "rc_learners"
"""Its runs, such as `xgboost`, share their names with others on the same beams."""
TRAINED = "train/"
"""What the dataset of an entry under `train` starts with."""
COMPARISONS = {
    PAPERS_LEARNERS: "rc",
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


def _of_entries(runs: list[Run], reports: Path) -> list[Run]:
    """The runs of the entries under `train`, with their shared scores. An entry that was taken out leaves its files."""
    entries = read_json(reports / TRAINED / "metrics.json")["entries"] if runs else {}
    kept = []
    for run in (run for run in runs if entries.get(run.experiment)):
        entry = entries[run.experiment]
        shared = (entry["compared"] | entry["learners"]).get(run.name, {}).get("shared", {})
        kept.append(replace(run, metrics=run.metrics | {f"shared_{name}": shared[name] for name in shared}))
    return kept


def with_shared_scores(runs: list[Run], reports: Path) -> list[Run]:
    """A model gets `shared_` scores if it has a value for each shared beam. An equation is scored where it applies.

    The beams without stirrups or strands are a comparison of their own, in which all models have the same ones.
    """
    of_entries = [run for run in runs if run.dataset.startswith(TRAINED)]
    predictions: dict[bool, list[pd.DataFrame]] = {True: [], False: []}
    for path in sorted(reports.rglob("tables/*predictions.csv")):
        if not path.is_relative_to(reports / TRAINED) and "id" in (table := pd.read_csv(path)):
            predictions[path.is_relative_to(reports / "rc/learners")].append(table)
    added = {
        (path.name.removesuffix(COMPARED), is_papers): _scores(pd.read_csv(path), others)
        for path in reports.glob(f"hybrid/tables/*{COMPARED}")
        for is_papers, others in predictions.items()
    }
    rescored = [
        _rescored(run, added.get((run.dataset, run.experiment == PAPERS_LEARNERS), {}))
        if "unseen_cov" in run.metrics and run.experiment != FILTERED
        else run
        for run in runs
        if not run.dataset.startswith(TRAINED)
    ]
    return [*_of_entries(of_entries, reports), *rescored, *_hybrid_beside_rivals(rescored, reports)]
