"""The recommended model: fitted on every kind of test, and scored on unseen programmes beside its rivals."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core import params
from shearcast.core.arrays import FloatArray
from shearcast.core.runs import Run
from shearcast.core.traceable import columns
from shearcast.databases.filters import apply_filters
from shearcast.databases.provenance import has_measured_inputs
from shearcast.equations.design_codes import nominal_moment
from shearcast.export import standalone
from shearcast.learn.dataset import Dataset
from shearcast.learn.hybrid import neighbours, scope
from shearcast.learn.hybrid.fitting import UnifiedLearner
from shearcast.learn.hybrid.prepared import OPTIONAL, hybrid_inputs
from shearcast.learn.hybrid.unified import OUTPUTS, Unified
from shearcast.learn.scoring.evaluate import check_size
from shearcast.learn.scoring.metrics import Scores, repeated_scores
from shearcast.learn.scoring.splits import Split
from shearcast.learn.scoring.trial import own_and_shared, sharing
from shearcast.learn.storage import store
from shearcast.members.beams import Beams
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.hybrid import carried, compilations, pool, rivals, siblings
from shearcast.pipeline.studies.outputs import MODELS, Outputs, outputs
from shearcast.report import figures, style

HYBRID = MODELS / "hybrid"
LARGE_MM = 500


def _report(
    out: Outputs, data: Dataset, found: FloatArray, settings: params.Hybrid, folds: params.Unseen
) -> Run:
    unseen, models, metrics = found[..., 0], rivals.of_database(data), out.metrics.setdefault(data.name, {})
    metrics["unseen"] = pool.scored(data, found, settings)
    metrics["rivals"] = rivals.scored(data, unseen[0], models | rivals.simplest(data, folds), settings)
    metrics["compared"] = own_and_shared(data.y, {"hybrid": unseen[0], **models})
    extent = data.rows[["d_mm", "fc_MPa", "rho_v_pct"]].astype(float).fillna(0)
    metrics["extent"] = {name: (values.min(), values.max()) for name, values in extent.items()}
    measured = has_measured_inputs(data.rows).to_numpy()
    if 1 < measured.sum() < len(data):
        metrics["measured"] = pool.scored(pool.part(data, measured), found[:, measured], settings)
    results = {
        f"hybrid_unseen_{name}": values for name, values in zip(pool.RESULTS, found[0].T, strict=False)
    }
    results["hybrid_unseen_shear_kN"] = pool.failure_of(found[0]).shear
    shared = sharing(pd.DataFrame({"hybrid": unseen[0], **models}).notna())[1].to_numpy()
    out.table(data.name, data.rows[["id", "programme", "source", "assumed", "V_test_kN"]].assign(**results))
    compared = {f"{name}_unseen_V_kN": V for name, V in ({f"hybrid_{data.name}": unseen[0]} | models).items()}
    out.table(f"{data.name}_compared", data.rows[["id", "V_test_kN"]].assign(shared=shared, **compared))
    title, kinds = records.unseen_title(data.rows), style.kinds(data.rows)
    picture = out.figure(
        data.name, figures.intervals(data.y, unseen[0], found[0, :, 1:3], data.rows["d_mm"], kinds, title)
    )
    scores = records.flat({"unseen": metrics["unseen"]})
    return Run("hybrid", f"hybrid_{data.name}", dict(settings), scores, data.name, data.digest, [picture])


def _nonprestressed(uhpc: Dataset, unseen: FloatArray) -> Scores:
    """As the stage of that name scores its models: on the beams that pass its filters, and as stresses."""
    beams = Beams.from_values(uhpc.rows)
    numbered = uhpc.rows.assign(position=np.arange(len(uhpc)))
    kept = apply_filters(numbered, nominal_moment(beams) / beams.a / 1000)[0]["position"].to_numpy()
    to_stress = (1000 / (beams.bw * beams.d))[kept]
    return repeated_scores(to_stress * uhpc.y[kept], to_stress * unseen[:, kept]) if len(kept) else {}


def _larger_beams(data: Dataset, settings: params.Hybrid) -> Scores:
    """Slender beams of a size that the model has seen in no beam of any kind."""
    large = (data.rows["d_mm"] >= LARGE_MM).to_numpy()
    tried = large & (data.rows["database"] == "rc").to_numpy()
    if large.all() or not tried.any():
        return {"n": 0}
    found, _ = pool.fitted(UnifiedLearner(), data, Split(np.flatnonzero(~large), np.flatnonzero(tried)))
    return pool.scored(pool.part(data, tried), found[None], settings)


def _programme_ranges(out: Outputs, data: Dataset, found: FloatArray, settings: params.Hybrid) -> None:
    table, V = data.rows.dropna(axis=1, how="all").drop(columns=["database", "V_test_kN"]), found[0, :, 0]
    above = 1.25 * table["tested_high"] < V
    near = (0.75 * table["tested_low"] <= V) & ~above
    note = "mid-range inputs; the rest assumed"
    out.table("programme_ranges", table.assign(V_hybrid_kN=V, within_25_pct=near, note=note))
    in_shear = ~pool.failure_of(found[0]).bends
    out.metrics["programme_ranges"] = pool.scored(data, found, settings) | {
        "within": int(near.sum()),
        "above": int(above.sum()),
        "above_middle": int(np.sum(1.25 * data.y < V)),
        "in_shear": repeated_scores(data.y[in_shear], found[:, in_shear, 0]),
    }


def _card(
    model: Unified, data: dict[str, Dataset], scored: dict[str, Any], known: dict[str, Any]
) -> dict[str, Any]:
    rows = pd.concat([each.rows for each in data.values()], ignore_index=True)
    beams = Beams.from_values(rows)
    ranges = carried.tested_ranges(model, rows)
    for kind, theirs in known["ranges"].items():
        ours = ranges.get(kind, theirs)
        ranges[kind] = {
            name: (min(low, ours[name][0]), max(high, ours[name][1])) for name, (low, high) in theirs.items()
        }
    scores = {name: {"unseen": scored[name]["unseen"]} for name in data}
    for kind, left_out in known["left_out"]["kinds"].items():
        scores.setdefault(kind, {"unseen": left_out["unseen"]})
    return {
        "settings": model.belief.by_name,
        "inputs": store.input_entries(hybrid_inputs(beams), OPTIONAL),
        "outputs": [{"name": name, "unit": "kN"} for name in OUTPUTS],
        "scores": scores,
        "finite_elements": scored["uhpc"]["rivals"]["fe"],
        "tested_ranges": ranges,
        "training_data": {
            name: store.training_entry(each, databases.credits(name)) for name, each in data.items()
        },
        "constants_from": known["credit"],
    }


def _in_range(model: Unified, data: Dataset, ranges: scope.Ranges) -> float:
    """The share of tests that are in range when their own row does not count as a neighbour."""
    found = model.answer(np, columns(data.X[data.rows["database"] != pool.RANGES]))
    near = neighbours.counted(
        np.asarray(neighbours.places(np, found.inputs)), model.tests, model.about, model.form.near
    )
    return float(
        np.mean((near[:, 0] > 1) & ~np.any([rows for _, rows in scope.beyond_tests(found, ranges)], axis=0))
    )


def _write(folder: Path, model: Unified, card: dict[str, Any], rows: pd.DataFrame) -> None:
    X = hybrid_inputs(Beams.from_values(rows))
    store.write(folder, "hybrid", model, card, X[rows["database"] == "uhpc"].iloc[[-1]], X)
    standalone.add(folder, rows)


def run(settings: params.Hybrid, unseen: params.Unseen) -> None:
    everything, known = pool.pooled(), carried.read()
    database = everything.rows["database"].to_numpy()
    data = {name: pool.part(everything, database == name, name) for name in pd.unique(database)}
    for name in ("uhpc", "rc"):
        check_size(data[name])
    learner = carried.learner(known)
    found, model = pool.left_out(learner, everything, unseen)

    with outputs("hybrid", HYBRID, headlines="all") as out:
        if pool.RANGES in data:
            _programme_ranges(out, data.pop(pool.RANGES), found[:, database == pool.RANGES], settings)
        main, *others = (
            _report(out, data[name], found[:, database == name], settings, unseen) for name in data
        )
        is_fetched = everything.rows["source"].isin(known["credit"]).any()
        out.metrics["left_out"] = (
            compilations.scores(everything, settings) if is_fetched else known["left_out"]
        )
        out.metrics["left_out_here"] = bool(is_fetched)
        out.metrics["siblings"] = siblings.scores(data["uhpc"], found[0, database == "uhpc"], model.form)
        out.runs = [main.with_model(HYBRID, main.figures, "hybrid"), *others]
        out.metrics["rc_larger"] = _larger_beams(everything, settings)
        out.metrics["nonprestressed"] = _nonprestressed(data["uhpc"], found[:, database == "uhpc", 0])
        out.metrics["behind_priors"] = int(pool.behind_priors(learner, everything).sum())
        out.metrics["constants"] = model.belief.by_name
        out.metrics["scatter"] = {region: sizes._asdict() for region, sizes in model.belief.by_region.items()}
        card = _card(model, data, out.metrics, known)
        card["tests"] = learner.fingerprints
        out.metrics["in_range"] = _in_range(model, everything, card["tested_ranges"])
        out.metrics["tested_ranges"] = card["tested_ranges"]
        _write(out.root / HYBRID, model, card, everything.rows)
