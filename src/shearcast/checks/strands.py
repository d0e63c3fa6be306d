"""The strands along a member: their path and lift, and how much of them counts where some start within the span."""

from itertools import pairwise

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.members.gaps.rules import STRAND_DIAMETER
from shearcast.tables.stations.columns import V, X
from shearcast.tables.stations.line import NEAR

TRANSFER, DEVELOPMENT = 60, 330
"""In diameters. The second is AASHTO's development length of a debonded strand, with kappa = 2 and f_ps = f_pu."""
TRANSFERRED = 0.5
"""The share of a strand's strength that is developed at the end of the transfer length."""


def _to_start(x: FloatArray, is_present: FloatArray, are_first: bool) -> FloatArray:
    """Each station's distance from the nearest that is checked both with some strands and without them.

    A member's first strands also start at a station whose neighbour has none.
    """
    places, station = np.unique(x, return_inverse=True)
    has, lacks = np.bincount(station, is_present) > 0, np.bincount(station, 1 - is_present) > 0
    bare = np.pad(~has & are_first, 1)
    starts = places[has & (lacks | bare[:-2] | bare[2:])]
    return np.abs(x[:, None] - starts).min(axis=1, initial=np.inf)


def bonded(rows: pd.DataFrame) -> pd.DataFrame:
    """`rows` in which strands that start or end within the member need their transfer and development lengths there.

    Where there were none before, `x_end_mm` counts from their start. Those that join others count by a share of
    their area, which is no more than the share of their prestress or of their strength that has built up.
    """
    area = np.nan_to_num(rows["Aps_mm2"].to_numpy())
    if rows[X].isna().all() or area.min() == area.max():
        return rows
    diameter = rows["strand_dia_mm"].where(rows["strand_dia_mm"] > 0, STRAND_DIAMETER).to_numpy()
    transfer = np.fmax(rows["transfer_mm"].to_numpy(), TRANSFER * diameter)
    x, unbonded, to_start = rows[X].to_numpy(), np.zeros(len(rows)), np.full(len(rows), np.inf)
    for places in rows.groupby("member").indices.values():
        own = np.asarray(places)
        levels = np.unique(area[own])
        for fewer, more in pairwise(levels):
            is_present = area[own] >= more
            distance, present = _to_start(x[own], 1.0 * is_present, not fewer)[is_present], own[is_present]
            if not fewer:
                to_start[present] = distance
                continue
            length = transfer[present]
            beyond = np.clip((distance - length) / ((DEVELOPMENT - TRANSFER) * diameter[present]), 0, 1)
            share = TRANSFERRED * np.minimum(distance / length, 1) + (1 - TRANSFERRED) * beyond
            unbonded[present] += (more - fewer) * (1 - share)
    x_end = np.minimum(rows["x_end_mm"].fillna(rows["from_end_mm"]), to_start)
    return rows.assign(
        Aps_mm2=rows["Aps_mm2"] - unbonded,
        Vp_kN=rows["Vp_kN"] * (1 - unbonded / np.maximum(area, 1)),
        x_end_mm=rows["x_end_mm"].mask(np.isfinite(to_start), x_end),
    )


def harped(rows: pd.DataFrame) -> pd.DataFrame:
    """The strands' centre falls in a line from `dp_end_mm` at each end to `dp_mm` at `harp_mm` from it.

    Their lift opposes the shear that runs to the nearer end. To a shear of the other sign it adds, and is negative.
    """
    if rows[X].isna().all() or not (rows["Vp_kN"].count() or rows["harp_mm"].count()):
        return rows
    low, from_end = rows["dp_mm"].fillna(rows["d_mm"]), rows["from_end_mm"]
    fall = (low - rows["dp_end_mm"]) / rows["harp_mm"]
    lift = rows["Aps_mm2"] * rows["prestress_MPa"] * np.sin(np.arctan(fall)) / 1000
    lift = rows["Vp_kN"].fillna(lift.where(from_end < rows["harp_mm"] - NEAR))
    # A lift that is given as a force is that of its own span, where the stations show one.
    in_span = np.sign(rows["span_middle_mm"] - rows[X]) * rows["clear_span_mm"].notna()
    helped = in_span.where(rows["Vp_kN"].notna(), np.where(rows["is_nearer_start"], 1, -1))
    return rows.assign(
        dp_mm=(low - fall * (rows["harp_mm"] - from_end).clip(lower=0)).fillna(rows["dp_mm"]),
        Vp_kN=lift.mask(helped * rows["sense"] * rows[V] < -1e-6, -lift),
    )
