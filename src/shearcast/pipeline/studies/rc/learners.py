"""The slender-beam paper's learners, on raw inputs and kN as there. They are scored and ranked, and none is served."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.params import RcLearners, Unseen
from shearcast.core.runs import Run
from shearcast.databases.provenance import groups_of
from shearcast.learn.dataset import Dataset, Learner
from shearcast.learn.learners.suite import suite
from shearcast.learn.scoring import metrics
from shearcast.learn.scoring.evaluate import check_size, evaluate
from shearcast.learn.scoring.splits import random_folds, random_holdouts
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import REPORTS, Outputs, outputs
from shearcast.report import correlations, figures
from shearcast.tables.files.writer import write_csv

EXPERIMENT, FOLDER = "rc_learners", "rc/learners"
TIMES = "times.csv"
"""It differs from run to run, so it stands apart from the tables that later stages depend on."""


def _learners(data: Dataset, settings: RcLearners) -> dict[str, Learner]:
    known = suite(data.X.shape[1], settings.seed)
    names = list(known) if settings.learners == "all" else settings.learners
    if unknown := [name for name in names if name not in known]:
        raise InputError(
            f"params.yaml, {data.name}.learners: {unknown[0]!r} is not one of {', '.join(known)}"
        )
    return {name: known[name] for name in names}


def _rank_table(scores: Mapping[str, Mapping[str, Any]], learners: list[str]) -> pd.DataFrame:
    everything, unseen = (
        pd.DataFrame({name: each[part] for name, each in scores.items()}).T
        for part in ("paper_all", "unseen")
    )
    table = everything[["mean", "sd", "cov", "max", "min", "rmse", "mape", "mae", "r2_correlation"]].assign(
        rank_paper=metrics.ranks(everything.loc[learners]),
        rank_unseen=metrics.ranks(unseen.loc[learners]),
        baseline=~everything.index.isin(learners),
    )
    return table.sort_values("rank_paper", kind="stable").reset_index(names="model")


def _ranked(out: Outputs, data: Dataset, settings: RcLearners, unseen: Unseen) -> dict[str, float]:
    """Gives the seconds that one fit of each learner takes."""
    learners = _learners(data, settings)
    split, *more = random_holdouts(len(data), settings.test_share, settings.seed, settings.splits)
    inner = random_folds(len(split.train), settings.folds, settings.seed)
    evaluations = evaluate(learners | records.BEAM_BASELINES, data, split, unseen, inner, more=more)
    scores = {model: evaluation.scores() for model, evaluation in evaluations.items()}
    # Chosen inside the training part. MAPE weighs every beam alike, where RMSE hears only the largest.
    picked = min(learners, key=lambda model: scores[model]["paper_validation"]["mape"])
    out.metrics = {"rows": len(data), "picked": picked, "models": scores}
    out.table("ranks", _rank_table(scores, list(learners)))
    out.table("predictions", records.prediction_table(evaluations, data))
    titles = {
        "paper_train": "training part",
        "paper_splits": "random test parts, median",
        "unseen": f"unseen {groups_of(data.rows)}",
    }
    errors = pd.DataFrame(
        {
            title: {model: each[part]["mape"] for model, each in scores.items()}
            for part, title in titles.items()
        }
    )
    out.figure(
        "protocols", figures.protocols(errors.sort_values(titles["unseen"]), "Mean absolute error (%)")
    )
    out.figure("inputs", correlations.distributions(data.X.join(data.targets)))
    protocol = settings.model_dump(exclude={"learners"}) | unseen.as_params()
    protocol["unseen_groups"] = groups_of(data.rows)
    for model, evaluation in evaluations.items():
        params = protocol | records.settings_of(evaluation.final)
        record = Run(EXPERIMENT, model, params, records.flat(scores[model]), data.name, data.digest)
        if model in learners:
            record.figures.append(out.figure(model, figures.parity(records.parity_panels(evaluation, data))))
        out.runs.append(replace(record, seconds=evaluation.all_seconds))
    return {model: evaluations[model].seconds for model in learners}


def run(settings: RcLearners, unseen: Unseen) -> None:
    data = databases.dataset("rc")
    check_size(data)
    with outputs(FOLDER, REPORTS / FOLDER / TIMES) as out:
        seconds = pd.DataFrame(_ranked(out, data, settings, unseen).items(), columns=["model", "seconds"])
        write_csv(seconds.round(4), out.root / out.folder / TIMES)
