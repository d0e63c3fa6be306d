"""Demand and resistance along a member, as SVG."""

from collections.abc import Mapping
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd
from markupsafe import Markup

from shearcast.checks.ratio_text import ratio_text
from shearcast.core.arrays import FloatArray
from shearcast.members.units import FOOT, KIP, Units
from shearcast.report.svg import svg
from shearcast.report.ticks import ticks_between, ticks_to
from shearcast.tables.stations.columns import V, X
from shearcast.tables.stations.ranges import diagram

LEFT, WIDTH, HEIGHTS, GAP = 52, 370, (100, 55), 20
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
JUMPING = [V, "rho_v_pct", "bw_mm", "d_mm"]
"""Where these differ between two cases of one station and combination, the cases lie on its two sides."""


class Curves(NamedTuple):
    resistance: pd.Series
    utilisation: pd.Series


def _outline_places(cases: pd.DataFrame) -> pd.Series:
    """Places among `cases`, indexed by station and side: just before it, on it, and just after it."""
    state = cases.groupby(JUMPING, dropna=False).ngroup()
    at_station = state.groupby([diagram(cases), cases[X]])
    sides = [state == at_station.transform("first"), state >= 0, state == at_station.transform("last")]
    side, place = np.nonzero(np.array(sides))
    return pd.Series(place, [cases[X].to_numpy(dtype=float)[place], side])


def along(
    name: str, cases: pd.DataFrame, models: Mapping[str, tuple[FloatArray, FloatArray]], units: Units
) -> Markup:
    """Each model has its resistance in N and its utilisation, for each of the member's `cases`."""
    length, force = (1000 * FOOT, 1000 * KIP) if units == "us" else (1000, 1000)
    x, places = cases[X].to_numpy(dtype=float) / length, _outline_places(cases)

    def envelope(values: FloatArray, worst: str) -> pd.Series:
        by_side = pd.Series(values[places], places.index).groupby(level=[0, 1]).agg(worst).dropna()
        return by_side.set_axis(by_side.index.get_level_values(0) / length)

    shear = envelope(1000 * np.abs(cases[V].to_numpy(dtype=float)) / force, "max")
    lines = {
        model: Curves(envelope(resistance / force, "min"), envelope(ratio, "max"))
        for model, (resistance, ratio) in models.items()
        if np.isfinite(resistance).any()
    }
    largest = [
        max(shear.max(), *(curves.resistance.max() for curves in lines.values()), 1),
        min(max([1.2, *(curves.utilisation.max() for curves in lines.values())]), 3),
    ]
    scales, tops = [ticks_to(value) for value in largest], (12, 12 + HEIGHTS[0] + GAP)

    def across(place: float) -> float:
        return round(LEFT + WIDTH * (place - x.min()) / np.ptp(x), 1)

    def up(panel: int, value: float) -> float:
        return round(tops[panel] + HEIGHTS[panel] * (1 - min(value / scales[panel][-1], 1)), 1)

    def points(panel: int, line: pd.Series) -> str:
        corners = (
            f"{across(place)},{up(panel, value)}" for place, value in zip(line.index, line, strict=True)
        )
        return " ".join(corner for corner, _ in groupby(corners))

    return svg(
        "along.svg",
        name=name,
        shear=shear,
        lines=lines,
        scales=scales,
        places=ticks_between(x.min(), x.max(), most_steps=6),
        across=across,
        up=up,
        points=points,
        ratio=ratio_text,
        colours=COLOURS,
        left=LEFT,
        right=LEFT + WIDTH,
        units=("ft", "kip") if units == "us" else ("m", "kN"),
    )
