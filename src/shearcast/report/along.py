"""Demand and resistance along a member, as SVG."""

import math
from collections.abc import Mapping
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd
from markupsafe import Markup

from shearcast.checks.ratio_text import ratio_text
from shearcast.core.arrays import BoolArray, FloatArray
from shearcast.members.units import FOOT, KIP, Units
from shearcast.report.svg import svg
from shearcast.report.ticks import ticks_between, ticks_to
from shearcast.tables.stations.columns import V, X

LEFT, WIDTH, HEIGHTS, GAP = 52, 370, (100, 55), 20
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
JUMPING = [V, "rho_v_pct", "bw_mm", "d_mm"]
"""Where these differ between two cases of one station and combination, the cases lie on its two sides."""


class Curves(NamedTuple):
    """A value for each side of each station."""

    resistance: FloatArray
    utilisation: FloatArray


def _sides(cases: pd.DataFrame) -> BoolArray:
    """Which cases hold just before their station, on it, and just after it; a row for each of the three."""
    stations = list(zip(cases["diagram"], cases[X], strict=True))
    states = np.nan_to_num([cases[column].to_numpy(dtype=float) for column in JUMPING]).T
    last = {station: place for place, station in enumerate(stations)}
    first = {station: place for place, station in reversed(list(enumerate(stations)))}
    before, after = (
        (states == states[[end[station] for station in stations]]).all(axis=1) for end in (first, last)
    )
    return np.array([before, np.ones_like(before), after])


def along(
    name: str, cases: pd.DataFrame, models: Mapping[str, tuple[FloatArray, FloatArray]], units: Units
) -> Markup:
    """Each model has its resistance in N and its utilisation, for each of the member's `cases`."""
    length, force = (1000 * FOOT, 1000 * KIP) if units == "us" else (1000, 1000)
    x, station_of = np.unique(cases[X].to_numpy(dtype=float) / length, return_inverse=True)
    side, case = np.nonzero(_sides(cases))

    def envelope(values: FloatArray, worst: np.ufunc) -> FloatArray:
        by_side = np.full((len(x), 3), np.nan)
        worst.at(by_side, (station_of[case], side), values[case])
        return by_side.ravel()

    shear = envelope(1000 * np.abs(cases[V].to_numpy(dtype=float)) / force, np.fmax)
    lines = {
        model: Curves(envelope(resistance / force, np.fmin), envelope(ratio, np.fmax))
        for model, (resistance, ratio) in models.items()
        if np.isfinite(resistance).any()
    }
    utilisations = {model: np.fmax.reduce(curves.utilisation) for model, curves in lines.items()}
    largest = [
        max(1, *map(np.nanmax, (shear, *(curves.resistance for curves in lines.values())))),
        min(max([1.2, *utilisations.values()]), 3),
    ]
    scales, tops = [ticks_to(value) for value in largest], (12, 12 + HEIGHTS[0] + GAP)

    def across(place: float) -> float:
        return round(LEFT + WIDTH * (place - x[0]) / (x[-1] - x[0]), 1)

    def up(panel: int, value: float) -> float:
        return round(tops[panel] + HEIGHTS[panel] * (1 - min(value / scales[panel][-1], 1)), 1)

    def points(panel: int, line: FloatArray) -> str:
        corners = (corner for corner, _ in groupby(zip(x.repeat(3).tolist(), line.tolist(), strict=True)))
        return " ".join(
            f"{across(place)},{up(panel, value)}" for place, value in corners if not math.isnan(value)
        )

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
        utilisations={model: ratio_text(ratio) for model, ratio in utilisations.items()},
        colours=COLOURS,
        left=LEFT,
        right=LEFT + WIDTH,
        units=("ft", "kip") if units == "us" else ("m", "kN"),
    )
