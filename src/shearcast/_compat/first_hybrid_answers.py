"""Values, notes and refusals by the first form of `hybrid`."""

from dataclasses import replace

import numpy as np
import pandas as pd

from shearcast._compat.first_hybrid import RELEASED, is_ordinary
from shearcast.core.arrays import FloatArray, Notes
from shearcast.core.notes import anywhere, merge, only
from shearcast.core.traceable import columns
from shearcast.databases.provenance import has_measured_inputs
from shearcast.equations.actions import uncounted
from shearcast.equations.equation import DEFAULTS, Capacity, Options
from shearcast.equations.parts import flexure
from shearcast.equations.scope import not_uhpc, outside
from shearcast.fe.inputs import OVERLAP, prepare
from shearcast.learn.dataset import Dataset
from shearcast.learn.hybrid import surrogate
from shearcast.learn.hybrid.prepared import analysis_inputs
from shearcast.learn.hybrid.unified import Unified
from shearcast.learn.storage.store import StoredModel
from shearcast.members.beams import Beams
from shearcast.models.hybrid import unified_capacity

SHAPE = {
    "span": "a/d",
    "depth": "d/h",
    "smallness": "h_mm",
    "web": "bw/h",
    "steel_force": "the steel's force",
}
TOO_FAR = np.log(1.6)
"""How far the surrogate may be taken beyond its beams in `SHAPE` before it gives no value."""


def scope_values(X: pd.DataFrame) -> dict[str, FloatArray]:
    """What is compared with the tests' ranges."""
    x = columns(X)
    web = x["bw_mm"] * x["d_mm"]
    return {name: x[name] for name in ("d_mm", "bw_mm", "fc_MPa", "rho_v_pct")} | {
        "a/d": x["a_mm"] / x["d_mm"],
        "rho_w_pct": 100 * (x["As_mm2"] + x["Aps_mm2"]) / web,
        "prestress over bw d (MPa)": x["Aps_mm2"] * x["fpe_MPa"] / web,
        "ft_loc_MPa": x["ft_loc_MPa"],
    }


def _beyond_campaign(X: pd.DataFrame, known: surrogate.Surrogate) -> tuple[Notes, Notes]:
    """Notes and refusals for beams unlike those that the surrogate was trained on."""
    rising, free = surrogate.features(np, surrogate.narrowed(np, columns(X))[0])
    notes, refusals = {}, {}
    for (name, values), low, high in zip((rising | free).items(), known.low, known.high, strict=True):
        beyond = np.maximum(low - np.log(values), np.log(values) - high)
        title = SHAPE.get(name, name.replace("_", " "))
        notes[f"{title} outside the simulated beams"] = beyond > 0.1
        if name in SHAPE:
            refusals[f"{title} is far outside the simulated beams; try --model fe"] = beyond > TOO_FAR
    return notes, refusals


def hybrid_capacity(beams: Beams, model: StoredModel, options: Options = DEFAULTS) -> Capacity:
    if isinstance(model.native, Unified):
        return unified_capacity(beams, model, options)
    inputs = prepare(beams, RELEASED.rules)
    X = analysis_inputs(beams, inputs, RELEASED.rules)
    ordinary = is_ordinary(X).to_numpy()
    overlap = ~ordinary & inputs.refusals[OVERLAP]
    # Those rows are refused below; this keeps their arithmetic finite.
    X.loc[overlap | ordinary, ["plate_mm", "plate_support_mm"]] = 1.0
    V, low, high = 1000 * model.predict(X).T
    unlike, too_far = _beyond_campaign(X, model.native.surrogate)
    beyond, values = only(unlike, ~ordinary), scope_values(X)
    for branch, rows in (("rc", ordinary), ("uhpc", ~ordinary)):
        for name, ends in model.card["tested_ranges"][branch].items():
            beyond = merge(beyond, only(outside(name, values[name], *ends), rows))
    beyond |= only(
        {"fibres are not counted below 80 MPa": beams.has_fibres | beams.has_residual_strength}, ordinary
    )
    passed_over, unsafe = uncounted(beams)
    beyond |= passed_over
    bending = np.asarray(flexure.bending(np, columns(X))) / beams.a
    notes = only(inputs.notes, ~ordinary) | {
        "bending may govern; check the flexural strength": 0.9 * bending < V
    }
    notes["the tensile strength was not given, and is estimated from the fibres (give ft_loc_MPa)"] = (
        ~ordinary & (X["ft_loc_MPa"].to_numpy() < inputs.material["ft"])
    )
    assumptions = merge(
        only(inputs.assumptions, ~ordinary), only(beams.assumptions(("Ec", "ag", "fyv")), ordinary)
    )
    refusals = only(too_far, ~ordinary) | {
        **options.mean_level_only(beams),
        "the model knows no prestressed ordinary concrete": ordinary & (beams.Aps > 0),
        OVERLAP: overlap,
        **only(not_uhpc(beams), ~ordinary),
        **unsafe,
    }
    result = Capacity(V, beyond | notes, assumptions, (low, high)).refusing(refusals)
    return replace(result, in_range=np.isfinite(result.V) & ~anywhere(beyond, len(beams)))


def training_data(name: str, rows: pd.DataFrame, assumed_trust: float) -> Dataset:
    """For the two branches of this form."""
    X = analysis_inputs(Beams.from_values(rows)).assign(
        trust=np.where(has_measured_inputs(rows), 1, assumed_trust)
    )
    return Dataset(name, X, rows[["V_test_kN"]], rows)
