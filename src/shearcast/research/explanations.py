"""Exact SHAP values of any model on a table, over groups of inputs that change together."""

from dataclasses import replace
from math import comb
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray, IntArray
from shearcast.core.errors import InputError
from shearcast.learn.own.variables import variables
from shearcast.members.beams import Beams
from shearcast.models.protocol import Model

ROWS, BACKGROUND = 100, 10
GROUPS = {
    "d_mm": ("d",),
    "a_d": ("a", "plate", "plate_support", "end"),
    "b_bw": ("bw", "h", "bf_top", "tf_top", "bf_bot", "tf_bot", "in_slab"),
    "rho_w_pct": ("As", "Aps", "fy", "fpe", "fpo", "strand_dia", "N", "Vp"),
    "fc_MPa": ("fc", "Ec", "ag"),
    "rho_v_fyv_MPa": ("rho_v", "fyv", "rho_h", "fyh", "alpha"),
}
"""Fields of `Beams`, under the variable that stands for them in a plot. All the others go with the fibres, `F`."""
LENGTHS, PER_WEB = (*GROUPS["a_d"], *GROUPS["b_bw"][:-1]), ("As", "Aps", "N", "Vp")


class Explained(NamedTuple):
    inputs: pd.DataFrame
    values: pd.DataFrame
    """In MPa of V/(b_w d), under the same rows and columns. With `base` each row adds up to the model's stress."""
    base: float


def _mixed(beams: Beams, source: dict[str, IntArray]) -> Beams:
    """Each group from the beam that `source` names. Sizes go over as ratios, so that the parts still make a beam."""
    fields = {name: getattr(beams, name)[source[group]] for group, names in GROUPS.items() for name in names}
    source_of = {name: source[group] for group, names in GROUPS.items() for name in names}
    fields |= {name: fields[name] * fields["d"] / beams.d[source_of[name]] for name in LENGTHS}
    fields |= {
        name: fields[name] * fields["bw"] * fields["d"] / (beams.bw * beams.d)[source_of[name]]
        for name in PER_WEB
    }
    return replace(beams.take(source["F"]), **fields)


def explained(model: Model, beams: Beams) -> Explained:
    """For an even sample of the beams that the model has a value for; the index gives their places."""
    valued = np.flatnonzero(np.isfinite(model(beams).V))
    if len(valued) < 2:
        raise InputError(
            f"{model.name} gives a value for fewer than two of these beams, so there is nothing to compare"
        )
    rows, others = (
        valued[np.unique(np.linspace(0, len(valued) - 1, count).astype(int))] for count in (ROWS, BACKGROUND)
    )
    names = [*GROUPS, "F"]
    taken = (np.arange(2 ** len(names))[:, None] >> np.arange(len(names))) & 1
    source = {
        name: np.where(taken[None, :, None, place], rows[:, None, None], others).ravel()
        for place, name in enumerate(names)
    }
    mixed = _mixed(beams, source)
    stress: FloatArray = (model(mixed).V / (mixed.bw * mixed.d)).reshape(len(rows), len(taken), len(others))
    # A mix of two beams may be one that the model refuses; it then counts as the beam that is explained.
    worth = np.where(np.isnan(stress), stress[:, -1:], stress).mean(axis=2)
    sizes = taken.sum(axis=1)[:, None] - taken
    weights = (2 * taken - 1) / np.array(
        [len(names) * comb(len(names) - 1, size) for size in range(len(names))]
    )[sizes]
    values = pd.DataFrame(worth @ weights, rows, names)
    kept = values.columns[(values.abs().max() > 1e-9) | (values.columns == "d_mm")]
    return Explained(variables(beams).loc[rows, kept], values[kept], float(worth[0, 0]))
