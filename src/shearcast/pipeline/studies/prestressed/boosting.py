"""XGBoost on the UHPC beams, after Ross et al. (2024); and our own on dimensionless inputs."""

import numpy as np
import pandas as pd

from shearcast.core.parallel import in_parallel
from shearcast.core.params import Unseen, Xgboost
from shearcast.core.runs import Run
from shearcast.learn import features
from shearcast.learn.dataset import Dataset, Learner
from shearcast.learn.learners.boosted import Boosted
from shearcast.learn.learners.monotone import Monotone
from shearcast.learn.scoring.evaluate import check_size, evaluate, fit_and_predict
from shearcast.learn.scoring.intervals import interval
from shearcast.learn.scoring.metrics import scores
from shearcast.learn.scoring.splits import random_holdout, random_holdouts
from shearcast.learn.storage import store
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import MODELS, outputs
from shearcast.report import correlations, figures

FOLDER, MONOTONE = MODELS / "xgboost", MODELS / "xgboost_monotone"


def _untuned(data: Dataset, settings: Xgboost, seed: int) -> dict[str, float]:
    split = random_holdout(len(data), settings.test_share, seed)
    found = scores(data.y, fit_and_predict(Boosted(settings.seed), data, [split])[0])
    siblings = data.groups.iloc[split.test].isin(data.groups.iloc[split.train]).mean()
    return {"seed": seed, "r2": found["r2"], "mae": found["mae"], "sibling_share": siblings}


def other_splits(data: Dataset, settings: Xgboost) -> pd.DataFrame:
    """Test scores over more random splits. The trees are untuned: tuned settings have seen these test rows."""
    seeds = range(settings.seed + 1, settings.seed + 1 + settings.other_splits)
    return pd.DataFrame(in_parallel(_untuned, [(data, settings, seed) for seed in seeds], ""))


def run(settings: Xgboost, unseen: Unseen) -> None:
    data = databases.dataset("uhpc")
    check_size(data)
    learners: dict[str, Learner] = {"xgboost": Boosted(settings.seed, settings.trials, settings.folds)}
    split, *more = random_holdouts(len(data), settings.test_share, settings.seed, settings.splits)
    evaluations = evaluate(learners | records.BEAM_BASELINES, data, split, unseen, more=more)
    stresses = features.beam_dataset("uhpc", data.rows, features.dimensionless)
    evaluations |= evaluate({MONOTONE.name: Monotone(settings.seed)}, stresses, split, unseen, more=more)
    boosted, others = evaluations["xgboost"], other_splits(data, settings)
    assert isinstance(boosted.final, Boosted)

    with outputs("prestressed/xgboost", FOLDER, MONOTONE, headlines="registered") as out:
        for folder, inputs in ((FOLDER, data), (MONOTONE, stresses)):
            store.save(
                out.root / folder, folder.name, evaluations[folder.name], inputs, databases.credits("uhpc")
            )
        out.metrics = {name: evaluation.scores() for name, evaluation in evaluations.items()}
        out.metrics["interval"] = interval(data.y, boosted.unseen, data.groups)
        low, high = np.nanquantile(others["r2"], [0.05, 0.95])
        out.metrics["other_splits"] = {
            "count": len(others),
            "r2_median": others["r2"].median(),
            "r2_p05": low,
            "r2_p95": high,
            "sibling_share": others["sibling_share"].mean(),
        }
        out.table("predictions", records.prediction_table(evaluations, data))
        out.table("other_splits", others)
        reported = out.metrics["xgboost"]["paper_test"]["r2"]
        pictures = [
            out.figure("inputs", correlations.distributions(data.X.join(data.targets))),
            out.figure("parity", figures.parity(records.parity_panels(boosted, data))),
            out.figure(
                "other_splits",
                figures.histogram(
                    others["r2"], reported, "R² on the test part", "Random splits", "the first split"
                ),
            ),
        ]
        protocol = settings.model_dump() | unseen.as_params()
        for name, evaluation in evaluations.items():
            params = protocol | records.settings_of(evaluation.final)
            out.runs.append(
                Run(
                    "prestressed",
                    name,
                    params,
                    records.flat(out.metrics[name]),
                    data.name,
                    data.digest,
                    seconds=evaluation.all_seconds,
                )
            )
        out.runs[0] = out.runs[0].with_model(FOLDER, pictures, "xgboost", boosted.final.history)
        out.runs[-1] = out.runs[-1].with_model(MONOTONE, [], MONOTONE.name)
