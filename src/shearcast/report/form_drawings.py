"""What the browser page draws from its forms, as SVG: a section with its bars, a loaded span, and a curve."""

import math
from functools import partial

import numpy as np
import pandas as pd
from markupsafe import Markup

from shearcast.members.units import Units
from shearcast.report.drawings import BOX, outline, written
from shearcast.report.svg import svg
from shearcast.report.ticks import ticks_between, ticks_to
from shearcast.tables.drawn_member import Drawn
from shearcast.tables.form_fields import Field, SimpleSpan, amount, line_load, symbol


def _across(count: float, width: float) -> list[float]:
    return np.linspace(-width / 2, width / 2, int(count)).tolist() if count > 1 else [0.0]


def section(drawn: Drawn, units: Units) -> Markup:
    cells = drawn.cells
    top, bottom = (max(cells.get(f"bf_{side}_mm", 0), cells["bw_mm"]) for side in ("top", "bot"))
    return svg(
        "drawn.svg",
        drawn=drawn,
        cells=cells,
        scale=BOX / max(cells["h_mm"], top, bottom),
        outline=outline(
            cells["bw_mm"], cells["h_mm"], top, cells.get("tf_top_mm", 0), bottom, cells.get("tf_bot_mm", 0)
        ),
        leg=math.sqrt(4 / math.pi * cells.get("Av_leg_mm2", 0)),
        across=_across,
        amount=partial(written, units=units),
    )


def span(loaded: SimpleSpan, units: Units) -> Markup:
    length, uniform, points = loaded
    spread = line_load(uniform, units) if uniform else ""
    return svg("span.svg", span=length, uniform=spread, points=points, amount=partial(written, units=units))


def curve(points: pd.DataFrame, field: Field, beam_value: float, units: Units) -> Markup:
    """`points` are a sweep's curve over the field's column, in which the beam itself has `beam_value`."""
    size, kN = (amount("", "1", unit, units) for unit in (field.unit or "", "kN"))
    rows = (
        (points[["V", "low", "high"]] / kN)
        .assign(x=points[field.name] / size, untested=points["untested"])
        .dropna()
    )
    if len(rows) < 2:
        return Markup()
    ticks, (low, high) = ticks_to(rows["high"].max()), rows["x"].agg(["min", "max"])
    unit = symbol(field.unit or "", units)
    return svg(
        "curve.svg",
        rows=list(rows.itertuples()),
        ticks=ticks,
        places=ticks_between(low, high, most_steps=4),
        x=lambda value: round(50 + 375 * (value - low) / (high - low), 1),
        y=lambda value: round(200 - 180 * value / ticks[-1], 1),
        beam_value=beam_value / size,
        label=f"{field.label} ({unit})" if unit else field.label,
        force=symbol("kN", units),
    )
