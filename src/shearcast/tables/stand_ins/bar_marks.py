"""Reinforcement as drawings write it: 3T20 + 2T16, 4 #8, 3-25M; R8@150, No. 3 @ 10, Ø8 c/20, 5Ø6/m."""

# ruff: noqa: RUF001

import math
import re
import unicodedata
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.members.units import FACTORS, INCH
from shearcast.tables.columns.vocabulary.translation import english

NONE = r"(?i)non?|n|none.*|nil|false|without.*|no \D.*|0(\.0*)?|w/o"
_MARK = "[hrty]?ø|h[ad]|[dr]b|no|[#a-dhmnrty]?"
_SIZE = rf"(?P<mark>{_MARK})\.? ?(?P<size>\d+(?:\.\d+)?) ?(?P<unit>mm|m)?(?: ?ø(?!\d))?"
_BARS = rf"(?P<count>\d{{1,2}})(?: ?[-x*] ?| |(?=[^\d.])){_SIZE}"
# A bare count of 1, or of 5 and more, is as often that of the stirrups as of their legs.
_LEGS = r"(?P<count>\d(?= ?-? ?l)|[2-4])(?: ?-? ?l(?:eg(?:s|ged)?)?[ -]*| ?[-x] ?| ?(?=[^\d.@/ ]))"
_STIRRUPS = (
    rf"(?:e ?(?=[#øn]))?(?:{_LEGS})?{_SIZE} ?(?:[@-]|//?|at?|c[/.]|cada|[es] ?=|ш\.?|шаг) ?(?P<spacing>\d*\.?\d+) ?"
    r"(?P<length>[mc]?m|in)?\.?(?: ?(?:c/?c|o\.?c\.?|crs))?(?: ?\((?P<legs>\d)\))?"
)
_PER_METRE = rf"{_BARS} ?(?:/|per) ?m['`]?"
_SIGNS = str.maketrans("φф⌀∅–—−×мс", "øøøø---xmc")
ASTM_MM2 = {2: 32, 3: 71, 4: 129, 5: 200, 6: 284, 7: 387, 8: 510, 9: 645, 10: 819, 11: 1006, 14: 1452}
METRIC_MM = (6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40)
CANADIAN_MM2 = {10: 100, 15: 200, 20: 300, 25: 500, 30: 700, 35: 1000, 45: 1500, 55: 2500}
JAPANESE_MM = {round(eighths * INCH / 8): eighths * INCH / 8 for eighths in range(2, 14)}
"""D10, D13 and the like are named after the nearest millimetre to their eighths of an inch."""
CLOSEST, WIDEST = 40, 600
"""Spacings of stirrups, in mm."""


class Mark(NamedTuple):
    """Of stirrups. What the text does not say is NaN."""

    Av_leg_mm2: float = math.nan
    s_mm: float = math.nan
    legs: float = math.nan


def _plain(text: str) -> str:
    text = " ".join(unicodedata.normalize("NFKC", text).lower().translate(_SIGNS).split())
    text = re.sub("phi|fi|dia", "ø", re.sub("\"|”|''|′′", "in", text.replace("n°", "no")))
    text = re.sub(r"^([dø]\d\d) ?x ?(\d) ?[本根]?$", r"\2-\1", re.sub(r"c/c ?(?=\d)", "@", text))
    text = re.sub(
        r"ø ?(\d)(?:/([248]))? ?in", lambda bar: f"ø{INCH * int(bar[1]) / int(bar[2] or 1):.4g}", text
    )
    return re.sub(r"(?<=\d),(?=\d+ ?(?:[mc]?m ?)?(?:[+&;,@/]|c[/.]|$))", ".", text)


def _bar_area(bar: re.Match[str]) -> float:
    size = float(bar["size"])
    if bar["mark"] in ("#", "no"):
        return ASTM_MM2.get(int(size), math.nan)
    if "m" in (bar["mark"], bar["unit"]):
        return CANADIAN_MM2.get(int(size), math.nan)
    size = JAPANESE_MM.get(int(size), size) if bar["mark"] == "d" and size.is_integer() else size
    return math.pi * size**2 / 4 if 3 <= size <= 60 else math.nan


def bar_groups(text: str) -> list[tuple[int, float]]:
    """Each group's count, and one bar's area in mm²; NaN where the text cannot be read."""
    groups = [re.fullmatch(_BARS, part.strip()) for part in re.split("[+&,;]|and", _plain(text))]
    return [(int(group["count"]), _bar_area(group)) if group else (1, math.nan) for group in groups]


def bars_area(cells: pd.Series) -> pd.Series:
    """In mm²; NaN where the text cannot be read."""
    texts = [text for text in cells.dropna().unique() if not re.fullmatch(NONE, english(text))]
    areas = {text: sum(count * area for count, area in bar_groups(text)) for text in texts}
    return cells.map(dict.fromkeys(cells.dropna().unique(), 0) | areas).astype(float)


def _unit_of_spacing(number: float, depth: float, is_numbered: bool, in_inches: bool) -> float:
    """In mm: the size of the one unit in which a bare spacing makes a real beam."""
    if is_numbered and in_inches and number < CLOSEST:
        return INCH
    # What can be in mm mostly is, so another unit must then give a usual spacing, and not just a possible one.
    widest = min(depth, WIDEST) if number >= CLOSEST else 1.5 * depth
    others = (10, 1000, INCH) if is_numbered or in_inches else (10, 1000)
    sizes = [1.0] * (number >= CLOSEST) + [size for size in others if CLOSEST <= number * size <= widest]
    return sizes[0] if len(sizes) == 1 else math.nan


def stirrup(text: str, depth: float = 0, in_inches: bool = False) -> Mark:
    """The beam's `depth` in mm, and whether its table is `in_inches`, settle the unit of a bare spacing."""
    if re.fullmatch(NONE, english(text).strip()):
        return Mark(0.0)
    text = _plain(text)
    if (mark := re.fullmatch(_PER_METRE, text)) and int(mark["count"]):
        return Mark(_bar_area(mark), 1000 / int(mark["count"]))
    if (mark := re.fullmatch(f"(?:{_LEGS})?{_SIZE}", text)) and ("ø" in text or mark["unit"]):
        return Mark(_bar_area(mark), legs=float(mark["count"] or math.nan))
    if not (mark := re.fullmatch(_STIRRUPS, text)):
        return Mark()
    number, is_numbered = float(mark["spacing"]), mark["mark"] in ("#", "no")
    size = FACTORS["mm"].get(mark["length"]) or _unit_of_spacing(number, depth, is_numbered, in_inches)
    # Beside millimetres, #8 may be 8 mm, and #10 the soft-metric bar of that name.
    if is_numbered and float(mark["size"]) > 5 and size != INCH:
        return Mark()
    return Mark(_bar_area(mark), number * size, float(mark["legs"] or mark["count"] or math.nan))


def stirrup_parts(cells: pd.Series, depths: pd.Series, in_inches: bool) -> pd.DataFrame:
    """Each row's `Mark`. Depths in steps of 25 mm keep the distinct cases of a long table few."""
    cases = pd.MultiIndex.from_arrays([cells.fillna(""), 25 * np.ceil(depths.fillna(0) / 25)])
    distinct = cases.unique()
    marks = [stirrup(text, depth, in_inches) for text, depth in distinct]
    return pd.DataFrame(marks, distinct, Mark._fields, float).reindex(cases).set_axis(cells.index)


def is_one_bar(area: pd.Series) -> pd.Series:
    diameters = np.array([4, 5, 6.5, *METRIC_MM, *JAPANESE_MM.values()])
    sizes = [*ASTM_MM2.values(), *CANADIAN_MM2.values(), *(math.pi / 4 * diameters**2)]
    distinct = area.unique()
    return area.isin(distinct[np.isclose(distinct[:, None], sizes, rtol=0.01).any(axis=1)])
