"""The hybrid model's corrections, scored on unseen programmes beside its rivals."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from shearcast import params
from shearcast.arrays import FloatArray
from shearcast.equations.registry import DATABASE_OF, EQUATIONS
from shearcast.files import read_json
from shearcast.learn.dataset import Dataset
from shearcast.learn.hybrid import model as hybrid
from shearcast.learn.hybrid.surrogate import Surrogate
from shearcast.learn.scoring.evaluate import Evaluation, check_size, evaluate, fit_and_predict
from shearcast.learn.scoring.metrics import Scores, bootstrap, interval_scores, repeated_scores
from shearcast.learn.scoring.splits import Split, random_holdout
from shearcast.learn.scoring.trial import own_and_shared
from shearcast.learn.storage import store
from shearcast.learn.storage.archive import load_arrays
from shearcast.prediction.recommended import hybrid_capacity, hybrid_inputs, scope_values
from shearcast.report import figures, style
from shearcast.runs import Run
from shearcast.studies import records
from shearcast.studies.data import databases
from shearcast.studies.outputs import MODELS, REPORTS, SURROGATE, Outputs, outputs
from shearcast.tables.beams import Beams
from shearcast.tables.databases.provenance import has_measured_inputs
from shearcast.tables.databases.sources.published import mid_range_beams

HYBRID = MODELS / "hybrid"
LARGE_MM = 500


def training_data(name: str, rows: pd.DataFrame, assumed_trust: float) -> Dataset:
    X = hybrid_inputs(Beams.from_values(rows)).assign(
        trust=np.where(has_measured_inputs(rows), 1, assumed_trust)
    )
    return Dataset(name, X, rows[["V_test_kN"]], rows)


def _table(study: str) -> pd.DataFrame:
    return pd.read_csv(REPORTS / study / "tables" / "predictions.csv")


def _rivals(data: Dataset) -> dict[str, FloatArray]:
    """Equations on the beams of their kind; learners as in the first repeat of the same folds."""
    beams, is_rc = Beams.from_values(data.rows), data.name == "rc"
    found = {
        name: equation.where_it_applies(beams) / 1000
        for name, equation in EQUATIONS.items()
        if DATABASE_OF[name] == data.name
    }
    learners = _table("rc" if is_rc else "prestressed/xgboost")
    for name in ("xgboost", read_json(REPORTS / "rc/metrics.json")["best"]) if is_rc else ("xgboost",):
        if f"{name}_unseen_V_kN" in learners:
            found[name] = learners[f"{name}_unseen_V_kN"].to_numpy()
    return found if is_rc else found | {"fe": _table("fe")["V_fe_left_out_kN"].to_numpy()}


def _scored(data: Dataset, repeats: FloatArray, settings: params.Hybrid) -> Scores:
    return repeated_scores(data.y, repeats) | bootstrap(
        data.y, repeats, data.groups, settings.bootstrap, settings.seed
    )


def _report(out: Outputs, data: Dataset, evaluation: Evaluation[Any], settings: params.Hybrid) -> Run:
    unseen, bounds = evaluation.unseen, evaluation.unseen_bounds
    out.metrics[data.name] = {
        "correction": evaluation.final.correction.chosen,
        "unseen": _scored(data, unseen, settings) | interval_scores(data.y, bounds),
        "rivals": {
            name: _scored(data, V[None], settings)
            | {"hybrid_cov": repeated_scores(data.y, np.where(np.isnan(V), np.nan, unseen))["cov"]}
            for name, V in _rivals(data).items()
        },
    }
    out.metrics[data.name]["compared"] = own_and_shared(data.y, {"hybrid": unseen[0], **_rivals(data)})
    predictions = records.prediction_table({"hybrid": evaluation}, data)
    predictions[["hybrid_unseen_lo_kN", "hybrid_unseen_hi_kN"]] = bounds[0]
    out.table(data.name, predictions)
    picture = out.figure(
        data.name,
        figures.intervals(
            data.y,
            unseen[0],
            bounds[0],
            data.rows["d_mm"],
            style.kinds(data.rows),
            records.unseen_title(data.rows),
        ),
    )
    given = {"correction": evaluation.final.correction.chosen, **dict(settings)}
    metrics = records.flat(evaluation.scores() | {"unseen": out.metrics[data.name]["unseen"]})
    return Run("hybrid", f"hybrid_{data.name}", given, metrics, data.name, data.digest, [picture])


def _larger_beams(data: Dataset, settings: params.Hybrid) -> Scores:
    large = (data.rows["d_mm"] >= LARGE_MM).to_numpy()
    if large.all() or not large.any():
        return {"n": 0}
    split = Split(np.flatnonzero(~large), np.flatnonzero(large))
    found, _ = fit_and_predict(hybrid.RcBranch(), data, [split], intervals=True)
    return _scored(data, found[None, :, 0], settings) | interval_scores(data.y[large], found[None, large, 1:])


def _programme_ranges(out: Outputs, model: store.StoredModel) -> None:
    table = mid_range_beams()
    V = hybrid_capacity(Beams.from_frame(table), model).V / 1000
    near = (0.75 * table["tested_low"] <= V) & (1.25 * table["tested_high"] >= V)
    out.table(
        "programme_ranges",
        table.assign(V_hybrid_kN=V, within_25_pct=near, note="mid-range inputs; the rest assumed"),
    )
    out.metrics["programme_ranges"] = {
        "n": len(table),
        "within": int(near.sum()),
        "above": int((1.25 * table["tested_high"] < V).sum()),
    }


def _card(data: dict[str, Dataset], scored: dict[str, Any]) -> dict[str, Any]:
    X = pd.concat([each.X for each in data.values()]).drop(columns="trust")
    unseen = {name: {"unseen": scored[name]["unseen"]} for name in data}
    return {
        "settings": {f"{name}_correction": scored[name]["correction"] for name in data},
        "inputs": store.input_entries(X),
        "outputs": [{"name": name, "unit": "kN"} for name in hybrid.OUTPUTS],
        "scores": unseen,
        "finite_elements": scored["uhpc"]["rivals"]["fe"],
        "tested_ranges": {
            name: {key: (values.min(), values.max()) for key, values in scope_values(each.X).items()}
            for name, each in data.items()
        },
        "training_data": {
            name: store.training_entry(each, databases.credits(name)) for name, each in data.items()
        },
    }


def run(settings: params.Hybrid, unseen: params.Unseen) -> None:
    surrogate = load_arrays(Surrogate, SURROGATE)
    data = {
        name: training_data(name, databases.read_database(name), settings.assumed_trust)
        for name in ("uhpc", "rc")
    }
    found = {}
    for name, learner in (("uhpc", hybrid.UhpcBranch(surrogate)), ("rc", hybrid.RcBranch())):
        check_size(data[name])
        split = random_holdout(len(data[name]), settings.test_share, settings.seed)
        found[name] = evaluate({name: learner}, data[name], split, unseen, intervals=True)[name]
    # The surrogate stands on constants that every programme helped to set; this takes each one's own share out.
    fe, uhpc = _table("fe"), found["uhpc"]
    shift = (fe["V_fe_left_out_kN"] / fe["V_fe_kN"]).fillna(1).to_numpy()
    found["uhpc"] = replace(
        uhpc, unseen=uhpc.unseen * shift, unseen_bounds=uhpc.unseen_bounds * shift[:, None]
    )

    model = hybrid.Hybrid(surrogate, found["uhpc"].final.correction, found["rc"].final.correction)
    with outputs("hybrid", HYBRID) as out:
        main, other = (_report(out, data[name], found[name], settings) for name in data)
        out.runs = [main.with_model(HYBRID, main.figures, "hybrid"), other]
        out.metrics["rc_larger"] = _larger_beams(data["rc"], settings)
        store.write(
            out.root / HYBRID,
            "hybrid",
            model,
            _card(data, out.metrics),
            data["uhpc"].X.drop(columns="trust").iloc[[-1]],
        )
        _programme_ranges(out, store.load(out.root / HYBRID))
