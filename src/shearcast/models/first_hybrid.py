"""What the first release's `hybrid` needs beside its `model.onnx`, which fills no gaps and refuses nothing."""

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray, Notes
from shearcast.core.notes import Kind, Note, merge, only
from shearcast.core.traceable import columns
from shearcast.equations.scope import not_uhpc, outside
from shearcast.fe.inputs import OVERLAP
from shearcast.learn.hybrid.prepared import analysis_inputs
from shearcast.learn.storage.archive import stored_constants
from shearcast.learn.storage.store import StoredModel
from shearcast.members.beams import Beams
from shearcast.members.gaps.rules import Rules

TOO_FAR = np.log(1.6)
"""How far a beam's proportions may lie beyond the simulated beams before it gets no value."""
UNCOMPARED = Note(
    "this older model cannot say whether a UHPC beam is like those that it learned from (retrain it)",
    Kind.OUTSIDE,
)


def inputs(beams: Beams) -> pd.DataFrame:
    return analysis_inputs(beams, stored_constants(Rules, None))


def _is_ordinary(X: pd.DataFrame) -> BoolArray:
    plain = (X["ft_loc_MPa"] == 0) & (X["Aps_mm2"] == 0) & (X["fc_MPa"] <= 110)
    return (plain | (X["fc_MPa"] < 80)).to_numpy()


def _far_from_simulations(X: pd.DataFrame, model: StoredModel) -> Notes:
    x = columns(X)
    h, d = x["h_mm"], x["d_mm"]
    strips = np.maximum(x["bw_mm"] / h / 0.9, 1)
    steel_force = (x["As_mm2"] * x["fy_MPa"] + 1700 * x["Aps_mm2"]) / strips
    # The keys are their places among the ranges of logarithms that the model's file holds.
    proportions = {
        0: ("bw/h", x["bw_mm"] / strips / h),
        7: ("h_mm", 500 / h),
        11: ("a/d", x["a_mm"] / d),
        13: ("d/h", d / h),
        21: ("the steel's force", steel_force / (x["fc_MPa"] * h * h)),
    }
    with np.load(model.folder / model.card["file"], allow_pickle=False) as arrays:
        least, most = np.exp(arrays["surrogate.low"] - TOO_FAR), np.exp(arrays["surrogate.high"] + TOO_FAR)
    return {
        f"{name} is far outside the simulated beams; try --model fe": (values < least[place])
        | (values > most[place])
        for place, (name, values) in proportions.items()
    }


def refusals(beams: Beams, X: pd.DataFrame, model: StoredModel) -> Notes:
    ordinary = _is_ordinary(X)
    overlap = {OVERLAP: np.add(*beams.plates) >= 2 * beams.a}
    return only(_far_from_simulations(X, model) | overlap | not_uhpc(beams), ~ordinary) | {
        "the model knows no prestressed ordinary concrete": ordinary & (beams.Aps > 0)
    }


def beyond_tests(beams: Beams, X: pd.DataFrame, model: StoredModel) -> Notes:
    ordinary = _is_ordinary(X)
    quantities = columns(X) | {
        "a/d": beams.a / beams.d,
        "rho_w_pct": 100 * beams.rho_w,
        "prestress over bw d (MPa)": beams.Aps * beams.fpe / (beams.bw * beams.d),
    }
    notes = [
        only(outside(name, quantities[name], *ends), rows)
        for kind, rows in (("rc", ordinary), ("uhpc", ~ordinary))
        for name, ends in model.card["tested_ranges"][kind].items()
    ]
    fibrous = beams.has_fibres | beams.has_residual_strength
    return merge(*notes, {"fibres are not counted below 80 MPa": ordinary & fibrous, UNCOMPARED: ~ordinary})
