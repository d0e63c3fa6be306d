"""Demand and resistance along a member, as SVG."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from markupsafe import Markup

from shearcast.core.arrays import FloatArray
from shearcast.members.units import FOOT, KIP, Units
from shearcast.report.svg import svg
from shearcast.report.ticks import ticks_between, ticks_to

LEFT, WIDTH, HEIGHTS, GAP = 52, 520, (190, 110), 26
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")


def _envelope(x: FloatArray, values: FloatArray, worst: str) -> pd.Series:
    return pd.Series(values).groupby(x).agg(worst).dropna()


def along(
    name: str,
    x: FloatArray,
    demand: FloatArray,
    models: Mapping[str, tuple[FloatArray, FloatArray]],
    units: Units,
) -> Markup:
    """`x` is in mm and forces are in N. Each model has its resistance and its utilisation, for every case."""
    length, force = (1000 * FOOT, 1000 * KIP) if units == "us" else (1000, 1000)
    x = x / length
    shear = _envelope(x, demand / force, "max")
    lines = {
        model: (_envelope(x, V / force, "min"), _envelope(x, ratio, "max"))
        for model, (V, ratio) in models.items()
        if np.isfinite(V).any()
    }
    largest = [
        max(shear.max(), *(V.max() for V, _ in lines.values()), 1),
        min(max([1.2, *(ratio.max() for _, ratio in lines.values())]), 3),
    ]
    scales, tops = [ticks_to(value) for value in largest], (12, 12 + HEIGHTS[0] + GAP)

    def across(place: float) -> float:
        return round(LEFT + WIDTH * (place - x.min()) / np.ptp(x), 1)

    def up(panel: int, value: float) -> float:
        return round(tops[panel] + HEIGHTS[panel] * (1 - min(value / scales[panel][-1], 1)), 1)

    def points(panel: int, line: pd.Series) -> str:
        return " ".join(
            f"{across(place)},{up(panel, value)}" for place, value in zip(line.index, line, strict=True)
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
        colours=COLOURS,
        left=LEFT,
        right=LEFT + WIDTH,
        units=("ft", "kip") if units == "us" else ("m", "kN"),
    )
