"""Stirrups that can be built: one bar for a member, at a few spacings along it."""

from collections.abc import Callable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.checks.ratios import LIMIT, STEEL
from shearcast.checks.stirrups import FEWEST, MOST
from shearcast.checks.verdict import Checked, holds
from shearcast.core.arrays import BoolArray, FloatArray, IntArray
from shearcast.members.gaps.rules import WEB_YIELD
from shearcast.members.units import FOOT, INCH, KSI, Units, in_us_units
from shearcast.tables.stations.columns import X
from shearcast.tables.stirrup_marks import BARS, Stirrups

MOST_ZONES = 5
CASES_AT_A_TIME = 2000
SPACINGS = {
    "si": np.array([np.inf, 600, 500, 450, 400, 350, 300, 250, 225, 200, 175, 150, 125, 100, 75, 50]),
    "us": INCH * np.array([np.inf, 24, 20, 18, 16, 14, 12, 10, 9, 8, 7, 6, 5, 4, 3, 2]),
}
"""In mm; the first stands for no stirrups."""
SIZES = {"si": ("Ø8", "Ø10", "Ø12", "Ø16", "Ø20"), "us": ("#3", "#3", "#4", "#5", "#6")}
USUAL_YIELD = {"si": WEB_YIELD, "us": 60 * KSI}
PREFERRED = (
    (0, 2, 150),
    (1, 2, 125),
    (2, 2, 100),
    (1, 4, 100),
    (2, 4, 100),
    (3, 2, 100),
    (3, 4, 100),
    (2, 6, 100),
    (3, 6, 75),
    (2, 10, 75),
    (3, 2, 50),
    (3, 4, 50),
    (4, 8, 50),
    (3, 20, 50),
)
"""Each as a bar's place in `SIZES`, its legs, and the closest spacing with which it is still preferred."""
WithBar = Callable[[float], Checked | None]
"""The same cases, with the steel at the depth that stirrups of this bar's area leave it; None if it does not fit."""


class Zone(NamedTuple):
    member: str
    start: float
    end: float
    """In mm; NaN for a section that has no station."""
    stirrups: Stirrups


class _Stretch(NamedTuple):
    start: float
    end: float
    allowed: BoolArray
    """For each of the spacings."""


def _allowed(
    checked: Checked, places: IntArray, area: float, legs: int, spacings: FloatArray, fyv: FloatArray
) -> BoolArray:
    """For each of these cases and each spacing, whether such stirrups fit and every check then holds."""

    def hold(cases: IntArray) -> BoolArray:
        rows, spacing = cases.repeat(len(spacings)), np.tile(spacings, len(cases))
        width = checked.calculation.each("b")[rows]
        ratio = legs * area / (width * spacing)
        fits = (ratio == 0) | ((ratio > FEWEST) & (ratio < MOST) & ((legs == 2) | (width >= 50 * legs + 30)))
        return fits & holds(
            checked, rows, rho_v=ratio, s=spacing, legs=float(legs), alpha=90.0, f_yv=fyv[rows]
        )

    batches = np.split(places, range(CASES_AT_A_TIME, len(places), CASES_AT_A_TIME))
    return np.concatenate(list(map(hold, batches))).reshape(-1, len(spacings))


def _stretches(x: FloatArray, allowed: BoolArray) -> list[_Stretch]:
    """From each station to the next, with the spacings that all cases at both of them allow."""
    stations, station_of = np.unique(x, return_inverse=True)
    at_stations = np.ones((len(stations), allowed.shape[1]), dtype=bool)
    np.logical_and.at(at_stations, station_of, allowed)
    points = list(map(_Stretch, stations, stations, at_stations))
    return [_joined(*pair) for pair in pairwise(points)] or points


def _joined(*stretches: _Stretch) -> _Stretch:
    allowed = np.logical_and.reduce([stretch.allowed for stretch in stretches])
    return _Stretch(stretches[0].start, stretches[-1].end, allowed)


def _merged(stretches: list[_Stretch], spacings: FloatArray) -> list[_Stretch]:
    """Joined where that adds the least steel."""

    def count(stretch: _Stretch) -> float:
        start, end, allowed = stretch
        return (end - start + 1) / spacings[allowed.argmax()] if allowed.any() else np.inf

    zones = [_joined(*run) for _, run in groupby(stretches, key=lambda stretch: stretch.allowed.argmax())]
    while len(zones) > 1:
        added = [count(_joined(one, other)) - count(one) - count(other) for one, other in pairwise(zones)]
        # A zone that saves under two stirrups is not worth setting out.
        if not np.isfinite(min(added)) or (len(zones) <= MOST_ZONES and min(added) >= 2):
            break
        first = added.index(min(added))
        zones[first : first + 2] = [_joined(*zones[first : first + 2])]
    return zones


def layout(
    checked: Checked,
    rows: pd.DataFrame,
    units: Units = "si",
    with_bar: WithBar | None = None,
) -> Iterator[Zone]:
    """The zones of each member that some stirrups can bring through all its checks.

    Without `with_bar`, the depths of the steel are taken to be the same for all stirrups.
    """
    x, spacings = rows[X].to_numpy(dtype=float), SPACINGS[units]
    members = {
        str(name): np.asarray(cases) for name, cases in rows.groupby("member", sort=False).indices.items()
    }
    strengths = rows["fyv_MPa"].where(rows["fyv_MPa"] > 0).groupby(rows["member"]).transform("min")
    fyv = strengths.fillna(USUAL_YIELD[units]).to_numpy(dtype=float)
    hopeless = np.isnan(checked.stirrups_needed) | (checked.calculation.each("u_bending") > LIMIT) & (
        checked.ratios[STEEL] > LIMIT
    )
    waiting = {name: cases for name, cases in members.items() if not hopeless[cases].any()}
    zones: dict[str, list[Zone]] = {}
    bars = [(BARS[units][SIZES[units][size]], legs, closest) for size, legs, closest in PREFERRED]
    for area, legs, closest in [(0.0, 2, np.inf), *bars]:
        if not waiting:
            break
        if not (tried := with_bar(area) if with_bar else checked):
            continue
        among = np.concatenate(list(waiting.values()))
        allowed = np.zeros((len(rows), len(spacings)), dtype=bool)
        preferred = spacings[spacings >= closest]
        allowed[among, : len(preferred)] = _allowed(tried, among, area, legs, preferred, fyv)
        for name, cases in list(waiting.items()):
            # With no stirrups anywhere the steel lies deeper, which was tried first.
            if area and allowed[cases, 0].all():
                allowed[cases, 0] = False
            stretches = _stretches(x[cases], allowed[cases])
            if all(stretch.allowed.any() for stretch in stretches):
                zones[name] = []
                for start, end, options in _merged(stretches, spacings):
                    stirrups = Stirrups(area, legs, spacings[options.argmax()], fyv[cases[0]])
                    if options[0]:
                        stirrups = stirrups._replace(area=0.0, legs=0, spacing=0.0)
                    zones[name].append(Zone(name, start, end, stirrups))
                del waiting[name]
    return (zone for name in members for zone in zones.get(name, ()))


def as_table(zones: list[Zone], units: Units) -> pd.DataFrame:
    """In the form that `--stirrups` reads. A metric bar goes by its diameter, and a US bar by its area."""
    table = pd.DataFrame(
        [(member, start / 1000, end / 1000, *stirrups) for member, start, end, stirrups in zones],
        columns=["member", "from_m", "to_m", "bar", "legs", "s_mm", "fyv_MPa"],
    ).astype({"bar": float})
    if units == "us":
        table[["from_m", "to_m", "bar"]] /= [FOOT, FOOT, INCH**2]
        table = in_us_units(table).rename(columns={"from_m": "from_ft", "to_m": "to_ft", "bar": "Av_leg_in2"})
    else:
        table["bar"] = np.sqrt(4 / np.pi * table["bar"])
        table = table.rename(columns={"bar": "stirrup_dia_mm"})
    return table.round(6)
