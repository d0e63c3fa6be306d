"""The prepared inputs of the surrogate, and answers by a `hybrid.npz`, which release 0.1 stored."""

from dataclasses import replace

import numpy as np
import pandas as pd

from shearcast.arrays import FloatArray, Notes
from shearcast.equations.actions import uncounted
from shearcast.equations.equation import DEFAULTS, Capacity, Options
from shearcast.equations.parts import flexure
from shearcast.equations.parts.fibres import composite_strength, fibre_shear
from shearcast.equations.scope import has_tensile_test, not_uhpc, outside
from shearcast.fe.inputs import OVERLAP, Inputs, prepare
from shearcast.learn.hybrid import surrogate
from shearcast.learn.hybrid.model import is_ordinary
from shearcast.learn.hybrid.unified import Unified
from shearcast.learn.storage.store import StoredModel
from shearcast.prediction.unified import unified_capacity
from shearcast.tables.beams import Beams
from shearcast.tables.fibres import BOND_FACTORS
from shearcast.tables.notes import anywhere, merge, only
from shearcast.traceable import columns

FROM_OTHER_TEST, FROM_STRENGTH = 0.15, 0.35
"""Assumed deviations of the logarithm of a tensile strength that the ladder estimates."""
SHAPE = {
    "span": "a/d",
    "depth": "d/h",
    "smallness": "h_mm",
    "web": "bw/h",
    "steel_force": "the steel's force",
}
TOO_FAR = np.log(1.6)
"""How far the surrogate may be taken beyond its beams in `SHAPE` before it gives no value."""


def _held(beams: Beams, ft: FloatArray) -> FloatArray:
    """An untested tensile strength, held at the fibre-composite rule: 0.077 f'c is too high for strong mixes."""
    index = polymer = np.zeros(len(beams))
    for fibre in beams.fibres:
        index = (
            index + ~fibre.is_polymer * fibre.index * fibre.by_kind(BOND_FACTORS) / BOND_FACTORS["straight"]
        )
        polymer = polymer + fibre.is_polymer * 100 * fibre.volume
    return np.where(has_tensile_test(beams), ft, np.minimum(ft, 0.95 * composite_strength(index, polymer)))


def hybrid_inputs(beams: Beams, inputs: Inputs | None = None) -> pd.DataFrame:
    """Complete columns, with the gaps filled as for a finite-element analysis."""
    inputs = inputs or prepare(beams)
    member, material = inputs.member, inputs.material
    lengths = ("bw", "h", "d", "a", "bf_top", "tf_top", "bf_bot", "tf_bot", "plate", "plate_support")
    ft = _held(beams, material["ft"])
    direct = np.isfinite(beams.ft_loc) | np.isfinite(beams.ft_direct)
    estimated = np.where(has_tensile_test(beams), FROM_OTHER_TEST, FROM_STRENGTH)
    return pd.DataFrame(
        {
            **{f"{name}_mm": member[name] for name in lengths},
            "As_mm2": beams.As,
            "fy_MPa": member["fy"],
            "Aps_mm2": beams.Aps,
            "fpe_MPa": beams.fpe,
            "rho_v_pct": 100 * beams.rho_v,
            "fyv_MPa": beams.fyv,
            "fc_MPa": beams.fc,
            "Ec_MPa": beams.Ec,
            "ag_mm": beams.ag,
            "ft_cr_MPa": np.where(np.isnan(beams.ft_cr), ft, material["ft_cr"]),
            "ft_loc_MPa": ft,
            "eps_t_loc": material["eps_t"],
            "lf_mm": material["lf"],
            "vb_MPa": np.where(beams.has_fibres, fibre_shear(beams), material["ft"] / 10),
            "ft_spread": np.where(direct, beams.ft_spread, estimated) * (material["ft"] > 0),
        },
        copy=False,
    )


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
    inputs = prepare(beams)
    X = hybrid_inputs(beams, inputs)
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
    bending = flexure.bending(np, columns(X)) / beams.a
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
