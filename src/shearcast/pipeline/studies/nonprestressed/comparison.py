"""Equations and learners on UHPC beams without prestress or stirrups, after Bermudez and Hung (2024)."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.params import Nonprestressed, Unseen
from shearcast.core.runs import Run
from shearcast.databases.filters import apply_filters
from shearcast.databases.provenance import has_assumed_inputs
from shearcast.equations.design_codes import nominal_moment
from shearcast.equations.fibre_concrete.bermudez_hung import PUBLISHED
from shearcast.equations.registry import NONPRESTRESSED
from shearcast.learn import features
from shearcast.learn.dataset import Dataset
from shearcast.learn.learners.baselines import TrainingMean
from shearcast.learn.learners.nonprestressed import learners
from shearcast.learn.learners.recalibration import Recalibrated, bootstrap
from shearcast.learn.scoring.evaluate import evaluate
from shearcast.learn.scoring.metrics import Scores, scores
from shearcast.learn.scoring.splits import random_holdouts
from shearcast.learn.storage import store
from shearcast.members.beams import Beams
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import MODELS, Outputs, outputs
from shearcast.report import correlations, figures, style

NAME = "nonprestressed"
FOLDER = MODELS / NAME
MIN_ROWS, MIN_PROGRAMMES = 10, 2
DEEP_BELOW = 2.5
STRESS = "stress (MPa)"


def _by_slenderness(data: Dataset, predicted: FloatArray) -> dict[str, Scores]:
    deep = data.X["a_d"].to_numpy() < DEEP_BELOW * (1 - 1e-9)
    subsets = {"all": deep | ~deep, "deep": deep, "slender": ~deep}
    return {name: scores(data.y[rows], predicted[rows]) for name, rows in subsets.items()}


def _trends(out: Outputs, name: str, data: Dataset, predicted: dict[str, FloatArray]) -> str:
    inputs = pd.concat(
        [data.rows["d_mm"], data.X[["a_d", "fc_MPa"]], data.rows["Vf_pct"], data.X["rho_w_pct"]], axis=1
    )
    ratios = {model: data.y / np.where(values > 0, values, np.nan) for model, values in predicted.items()}
    return out.figure(name, figures.trends(ratios, inputs, style.kinds(data.rows)))


def _equations(out: Outputs, data: Dataset, beams: Beams) -> None:
    predicted = {equation.name: equation(beams).V / (beams.bw * beams.d) for equation in NONPRESTRESSED}
    kind = style.kinds(data.rows)
    pairs = {name: figures.Pairs(data.y, values, kind, STRESS) for name, values in predicted.items()}
    pictures = [
        out.figure("equations", figures.parity(pairs)),
        out.figure(
            "inputs", correlations.screening(data.X.loc[:, data.X.nunique() > 1], data.targets["v_MPa"], kind)
        ),
        _trends(out, "equation_trends", data, predicted),
    ]
    out.metrics["equations"] = {name: _by_slenderness(data, values) for name, values in predicted.items()}
    out.runs += [
        records.equation_run(NAME, name, found, data, pictures)
        for name, found in out.metrics["equations"].items()
    ]
    out.table(
        "equations",
        data.rows[["id", "programme", "assumed"]].assign(
            v_test_MPa=data.y, **{f"v_{name}_MPa": v for name, v in predicted.items()}
        ),
    )


def _coefficients(out: Outputs, data: Dataset, fitted: Recalibrated, settings: Nonprestressed) -> None:
    resampled = bootstrap(data.X, data.y, data.groups, settings.bootstrap, settings.seed)
    low, high = resampled.quantile(0.05), resampled.quantile(0.95)
    table = pd.DataFrame(
        {"published": PUBLISHED, "fitted": fitted.coefficients, "low": low, "high": high}, index=low.index
    )
    out.table("coefficients", table.reset_index(names="coefficient"))


def _learners(out: Outputs, data: Dataset, settings: Nonprestressed, unseen: Unseen) -> None:
    split, *more = random_holdouts(len(data), settings.test_share, settings.seed, settings.splits)
    groups: list[tuple[Dataset, dict[str, Any]]] = [
        (data, {"recalibrated": Recalibrated(), "training_mean": TrainingMean()})
    ]
    for name, columns in features.NONPRESTRESSED_SETS.items():
        groups.append((replace(data, X=data.X[columns]), learners(name, len(columns), settings.seed)))
    evaluations, out.metrics["models"] = {}, {}
    for subset, group in groups:
        for name, evaluation in evaluate(group, subset, split, unseen, more=more).items():
            evaluations[name] = evaluation
            found = evaluation.scores() | _by_slenderness(data, evaluation.paper)
            out.metrics["models"][name] = found
            params = settings.model_dump() | unseen.as_params() | records.settings_of(evaluation.final)
            picture = out.figure(name, figures.parity(records.parity_panels(evaluation, data, STRESS)))
            run = Run(NAME, name, params, records.flat(found), data.name, data.digest, [picture])
            if hasattr(evaluation.final, "save"):
                store.save(
                    out.root / FOLDER / name, f"{NAME}/{name}", evaluation, subset, databases.credits("uhpc")
                )
                run = run.with_model(FOLDER / name, [picture])
            out.runs.append(run)
    out.table("predictions", records.prediction_table(evaluations, data))
    shown = ("recalibrated", "ann_set4", "svm_set4", "rf_set4")
    _trends(out, "learner_trends", data, {name: evaluations[name].paper for name in shown})
    _coefficients(out, data, evaluations["recalibrated"].final, settings)


def run(settings: Nonprestressed, unseen: Unseen) -> None:
    everything = databases.read_database("uhpc")
    beams = Beams.from_values(everything)
    rows, summary = apply_filters(everything, nominal_moment(beams) / beams.a / 1000)
    with outputs(NAME, FOLDER) as out:
        (out.root / FOLDER).mkdir(parents=True)
        out.table("filters", summary)
        out.metrics = {
            "rows": len(rows),
            "programmes": rows["programme"].nunique(),
            "with_assumed_inputs": has_assumed_inputs(rows).sum(),
        }
        if rows.empty:
            return
        beams = Beams.from_values(rows)
        stress = pd.DataFrame({"v_MPa": beams.V_test / (beams.bw * beams.d)})
        data = Dataset("uhpc", features.nonprestressed(beams), stress, rows)
        _equations(out, data, beams)
        if len(rows) >= MIN_ROWS and out.metrics["programmes"] >= MIN_PROGRAMMES:
            _learners(out, data, settings, unseen)
