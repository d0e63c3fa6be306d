"""The tension network's presets, after Diab and Ferche (2024)."""

import shutil
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from shearcast.core.errors import InputError
from shearcast.core.params import Tension, Unseen
from shearcast.core.runs import Run
from shearcast.export import standalone
from shearcast.learn.dataset import Dataset
from shearcast.learn.learners.baselines import TrainingMean
from shearcast.learn.scoring.evaluate import Evaluation, check_size, evaluate
from shearcast.learn.scoring.metrics import Scores
from shearcast.learn.scoring.splits import grouped_holdouts
from shearcast.learn.storage import store
from shearcast.learn.tension.training import TensionNetwork, replicate_outliers
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import MODELS, outputs
from shearcast.report import figures
from shearcast.tables.mixes import OUTPUTS

SERVED, PRESETS = MODELS / "tension", MODELS / "tension_presets"


def scores_by_output(evaluation: Evaluation[Any]) -> dict[str, dict[str, Scores]]:
    return {output: evaluation.output(position).scores() for position, output in enumerate(OUTPUTS)}


def parity(evaluation: Evaluation[Any], data: Dataset) -> Figure:
    by_output = [
        records.parity_panels(evaluation.output(at), data, records.QUANTITIES[name])
        for at, name in enumerate(OUTPUTS)
    ]
    panels = {
        f"{name}: {title.lower().split(',')[0]}": each[title]
        for title in list(by_output[0])[1:]
        for name, each in zip(OUTPUTS, by_output, strict=True)
    }
    return figures.parity(panels)


def run(settings: Tension, unseen: Unseen) -> None:
    data = databases.dataset("tension")
    check_size(data)
    if data.targets["ft_MPa"].isna().all():
        raise InputError("the tension database has no ft_MPa")
    networks = {
        name: TensionNetwork(widths, settings.training, settings.seed)
        for name, widths in settings.presets.items()
    }
    learners: dict[str, Any] = {**networks, "training_mean": TrainingMean()}
    split, *more = grouped_holdouts(data.groups, settings.test_share, settings.seed, settings.splits)
    evaluations = evaluate(learners, data, split, unseen, more=more)
    losses = {name: evaluations[name].held.validation_loss for name in networks}
    best = min(losses, key=lambda name: min(losses[name]))
    scores = {name: scores_by_output(evaluation) for name, evaluation in evaluations.items()}

    with outputs("tension", SERVED, PRESETS, headlines="registered") as out:
        protocol = {"test_share": settings.test_share} | unseen.as_params()
        for name, evaluation in evaluations.items():
            params = protocol | records.settings_of(evaluation.final)
            record = Run(
                "tension", name, params, records.tension_metrics(scores[name]), data.name, data.digest
            )
            if name in networks:
                store.save(
                    out.root / PRESETS / name,
                    f"tension/{name}",
                    evaluation,
                    data,
                    databases.credits("tension"),
                )
                picture = out.figure(name, parity(evaluation, data))
                record = record.with_model(PRESETS / name, [picture], "tension" if name == best else "")
            out.runs.append(record)
        shutil.copytree(out.root / PRESETS / best, out.root / SERVED)
        standalone.add(out.root / SERVED, data.rows)
        lines = {name: (np.arange(1, len(loss) + 1), loss) for name, loss in losses.items()}
        out.figure("early_stopping", figures.curves(lines, "Epoch", "Mean squared error, scaled outputs"))
        out.table("predictions", records.prediction_table(evaluations, data))
        out.metrics = {
            "rows": len(data),
            "programmes": data.groups.nunique(),
            "dynamic_rows": len(databases.read_database("tension")) - len(data),
            "replicate_outliers": replicate_outliers(data.X, data.y, data.groups).sum(),
            "best": best,
            "intervals": {
                output["name"]: output["interval"] for output in store.read_card(out.root / SERVED)["outputs"]
            },
            "models": scores,
        }
