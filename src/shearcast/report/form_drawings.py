"""What the browser page draws from its forms, as SVG: a section with its bars, a loaded span, and a curve."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd
from markupsafe import Markup

from shearcast.members.units import Units
from shearcast.report.drawings import BOX, outline, svg, ticks_between, ticks_to, written
from shearcast.tables.drawn import Drawn
from shearcast.tables.typed import Field, amount, symbol


def _across(count: float, width: float) -> list[float]:
    return np.linspace(-width / 2, width / 2, int(count)).tolist() if count > 1 else [0.0]


def section(drawn: Drawn, units: Units) -> Markup:
    c = drawn.cells
    top, bottom = (max(c.get(f"bf_{side}_mm", 0), c["bw_mm"]) for side in ("top", "bot"))
    return svg(
        "drawn.svg",
        drawn=drawn,
        c=c,
        k=BOX / max(c["h_mm"], top, bottom),
        outline=outline(c["bw_mm"], c["h_mm"], top, c.get("tf_top_mm", 0), bottom, c.get("tf_bot_mm", 0)),
        leg=math.sqrt(4 / math.pi * c.get("Av_leg_mm2", 0)),
        across=_across,
        amount=partial(written, units=units),
    )


def span(length: float, uniform: float, points: Sequence[tuple[float, float]], units: Units) -> Markup:
    spread = f"{uniform / amount('', '1', 'kN/m', units):.4g} {symbol('kN/m', units)}" if uniform else ""
    return svg("span.svg", span=length, uniform=spread, points=points, amount=partial(written, units=units))


def curve(points: pd.DataFrame, field: Field, own: float, units: Units) -> Markup:
    """`points` are a sweep's curve over the field's column, in which the beam itself has `own`."""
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
        places=ticks_between(low, high, ticks_to(high - low)[1]),
        x=lambda value: round(50 + 375 * (value - low) / (high - low), 1),
        y=lambda value: round(200 - 180 * value / ticks[-1], 1),
        own=own / size,
        label=f"{field.label} ({unit})" if unit else field.label,
        force=symbol("kN", units),
    )
