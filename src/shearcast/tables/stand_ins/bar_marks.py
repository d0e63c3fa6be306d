"""Reinforcement as drawings write it: 3T20 + 2T16, 4 #8, R8@150."""

import math
import re

import numpy as np
import pandas as pd

NONE = r"(?i)no|n|none|nil|false|without.*|no .*|0(\.0*)?|w/o"
_SIZE = r"(?P<mark>[#a-z\u00f8\u03c6\u03d5\u2300\u2205]{0,3})\.? ?(?P<size>\d+(?:\.\d+)?) ?(?P<unit>mm|m)?"
_BARS = rf"(?P<count>\d{{1,2}})(?: ?[-x\u00d7*] ?| |(?=\D)){_SIZE}"
_STIRRUPS = (
    rf"(?:(?P<count>\d)(?: ?-? ?l(?:eg(?:s|ged)?)?[ -]*| ?[-x\u00d7] ?|(?=[^\d.@/ ])))?{_SIZE}"
    r" ?(?:@|/|-|at) ?(?P<spacing>\d+(?:\.\d+)?) ?(?P<length>mm|cm|in\.?|\")?(?: ?c/c)?(?: ?\((?P<legs>\d)\))?"
)
ASTM_MM2 = {2: 32, 3: 71, 4: 129, 5: 200, 6: 284, 7: 387, 8: 510, 9: 645, 10: 819, 11: 1006, 14: 1452}
METRIC_MM = (8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40)
CANADIAN_MM2 = {10: 100, 15: 200, 20: 300, 25: 500, 30: 700, 35: 1000}


def _bar_area(found: re.Match[str]) -> float:
    size = float(found["size"])
    if found["mark"] in ("#", "no"):
        return ASTM_MM2.get(int(size), math.nan)
    if found["unit"] == "m":
        return CANADIAN_MM2.get(int(size), math.nan)
    return math.pi * size**2 / 4 if 3 <= size <= 60 else math.nan


def bar_groups(text: str) -> list[tuple[int, float]]:
    """Each group's count, and one bar's area in mm²; NaN where the text cannot be read."""
    groups = [re.fullmatch(_BARS, part.strip()) for part in re.split("[+&,]", text.lower())]
    return [(int(found["count"]), _bar_area(found)) if found else (1, math.nan) for found in groups]


def _bars(text: str) -> float:
    return sum(count * area for count, area in bar_groups(text))


def stirrup(text: str) -> tuple[float, float, float]:
    """One leg's area, the spacing and the legs, as `stirrup_parts` gives them."""
    found = re.fullmatch(_STIRRUPS, text.lower())
    if not found:
        return (0.0, 1.0, 2.0) if re.fullmatch(NONE, text) else (math.nan, math.nan, math.nan)
    spacing, unit = float(found["spacing"]), found["length"] or ""
    # A bare spacing under 40 may be in cm or inches.
    size = {"mm": 1, "cm": 10, "": 1 if spacing >= 40 else math.nan}.get(unit, 25.4)
    # Beside millimetres, #8 may be 8 mm, and #10 the soft-metric bar of that name.
    is_unclear = found["mark"] in ("#", "no") and float(found["size"]) > 5 and size != 25.4
    return (
        math.nan if is_unclear else _bar_area(found),
        spacing * size,
        float(found["legs"] or found["count"] or math.nan),
    )


def bars_area(cells: pd.Series) -> pd.Series:
    """In mm²; NaN where the text cannot be read."""
    return cells.map({text: _bars(text) for text in cells.dropna().unique()}).astype(float)


def stirrup_parts(cells: pd.Series) -> pd.DataFrame:
    """One leg's `area` in mm², the `spacing` in mm, and the `legs` where the text gives them."""
    read = {text: stirrup(text) for text in cells.dropna().unique()}
    parts = pd.DataFrame(list(read.values()), list(read), ["area", "spacing", "legs"], dtype=float)
    return parts.reindex(cells).set_axis(cells.index)


def is_one_bar(area: pd.Series) -> pd.Series:
    sizes = np.array([*ASTM_MM2.values(), *(math.pi / 4 * size**2 for size in METRIC_MM)])
    return pd.Series(np.isclose(area.to_numpy()[:, None], sizes, rtol=0.01).any(axis=1), area.index)
