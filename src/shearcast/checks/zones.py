"""Stirrups that can be built: one bar for a member, at a few spacings along it."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.checks.stirrups import FEWEST, MOST
from shearcast.checks.verdict import LIMIT, STEEL, Checked, ratios_of, unsafe_guesses
from shearcast.codes.symbols import STEEL_UNKNOWN, Sections
from shearcast.core.arrays import BoolArray, FloatArray, IntArray
from shearcast.core.notes import anywhere
from shearcast.members.units import FOOT, INCH, Units, in_us_units
from shearcast.tables.stations.columns import X

MOST_ZONES = 5
SPACINGS = {
    "si": np.array([np.inf, 600, 500, 450, 400, 350, 300, 250, 225, 200, 175, 150, 125, 100, 75, 50]),
    "us": INCH * np.array([np.inf, 24, 20, 18, 16, 14, 12, 10, 9, 8, 7, 6, 5, 4, 3, 2]),
}
"""In mm; the first stands for no stirrups."""
BARS = {"si": (8.0, 10.0, 12.0, 16.0, 20.0), "us": tuple(INCH * size / 8 for size in (3, 3, 4, 5, 6))}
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
"""Each as a bar's place in `BARS`, its legs, and the closest spacing with which it is still preferred."""


class Zone(NamedTuple):
    member: str
    start: float
    end: float
    """In mm; NaN for a section that has no station."""
    bar: float
    legs: int
    spacing: float
    """These three are 0 where there are no stirrups."""
    fyv: float


def _holds(
    checked: Checked,
    sections: Sections,
    rows: IntArray,
    bar: float,
    legs: int,
    spacing: float,
    fyv: FloatArray,
) -> BoolArray:
    base = checked.calculation
    width = base.each("b")[rows]
    ratio = legs * np.pi / 4 * bar**2 / (width * spacing)
    at = base.but(rows, rho_v=ratio, s=spacing, legs=float(legs), alpha=90.0, f_yv=fyv[rows])
    ratios = ratios_of(at)[0]
    ratios[STEEL, np.any([sections.unknown[words][0][rows] for words in STEEL_UNKNOWN], axis=0)] = 0
    fits = (ratio == 0) | ((ratio > FEWEST) & (ratio < MOST) & ((legs == 2) | (width >= 50 * legs + 30)))
    holds = fits & (ratios <= LIMIT).all(axis=0) & np.isfinite(checked.V[rows])
    guesses = unsafe_guesses(at, sections, holds, rows, skipping="fyv_MPa")
    return holds & ~anywhere(guesses, len(rows))


def _merged(places: FloatArray, allowed: BoolArray, spacings: FloatArray) -> list[tuple[float, float, float]]:
    """Stretches between `places`, joined where that adds the least steel. `allowed` has a row for each stretch."""

    def steel(start: float, end: float, options: BoolArray) -> float:
        return (end - start + 1) / spacings[options.argmax()] if options.any() else np.inf

    stretches = zip(places[:-1], places[1:], allowed, strict=True)
    runs = [list(run) for _, run in groupby(stretches, key=lambda each: each[2].argmax())]
    zones = [(run[0][0], run[-1][1], np.all([each[2] for each in run], axis=0)) for run in runs]
    while len(zones) > 1:
        pairs = [(one[0], other[1], one[2] & other[2]) for one, other in pairwise(zones)]
        added = np.array(
            [steel(*pair) - steel(*zones[at]) - steel(*zones[at + 1]) for at, pair in enumerate(pairs)]
        )
        # A zone that saves under two stirrups is not worth setting out.
        if not np.isfinite(added.min()) or (len(zones) <= MOST_ZONES and added.min() >= 2):
            break
        at = int(added.argmin())
        zones[at : at + 2] = [pairs[at]]
    return [(start, end, spacings[options.argmax()]) for start, end, options in zones]


def _stretches(x: FloatArray, allowed: BoolArray) -> tuple[FloatArray, BoolArray]:
    places, at = np.unique(x, return_inverse=True)
    each = np.ones((len(places), allowed.shape[1]), dtype=bool)
    np.logical_and.at(each, at, allowed)
    return (places, each[:-1] & each[1:]) if len(places) > 1 else (np.repeat(places, 2), each)


def layout(checked: Checked, sections: Sections, rows: pd.DataFrame, units: Units = "si") -> Iterator[Zone]:
    """The zones of each member that some stirrups can bring through all its checks."""
    x, spacings = rows[X].to_numpy(dtype=float), SPACINGS[units]
    members = {str(name): np.asarray(at) for name, at in rows.groupby("member", sort=False).indices.items()}
    fyv = pd.Series(sections.symbols["f_yv"]).groupby(rows["member"].to_numpy()).transform("min").to_numpy()
    hopeless = np.isnan(checked.stirrups_needed) | (checked.calculation.each("u_bending") > LIMIT) & (
        checked.ratios[STEEL] > LIMIT
    )
    waiting = {name: at for name, at in members.items() if not hopeless[at].any()}
    found: dict[str, list[Zone]] = {}
    for size, legs, closest in PREFERRED:
        if not waiting:
            break
        bar, among = BARS[units][size], np.concatenate(list(waiting.values()))
        allowed = np.zeros((len(rows), len(spacings)), dtype=bool)
        for place in np.flatnonzero(spacings >= closest):
            allowed[among, place] = _holds(checked, sections, among, bar, legs, spacings[place], fyv)
        for name, at in list(waiting.items()):
            places, options = _stretches(x[at], allowed[at])
            if options.any(axis=1).all():
                found[name] = [
                    Zone(
                        name,
                        start,
                        end,
                        *((bar, legs, spacing) if np.isfinite(spacing) else (0.0, 0, 0.0)),
                        fyv[at[0]],
                    )
                    for start, end, spacing in _merged(places, options, spacings)
                ]
                del waiting[name]
    return (zone for name in members for zone in found.get(name, ()))


def as_table(zones: list[Zone], units: Units) -> pd.DataFrame:
    """In the form that `--stirrups` reads."""
    table = pd.DataFrame(
        zones, columns=["member", "from_m", "to_m", "stirrup_dia_mm", "legs", "s_mm", "fyv_MPa"]
    )
    table[["from_m", "to_m"]] /= 1000
    if units == "us":
        table = in_us_units(table).rename(columns={"from_m": "from_ft", "to_m": "to_ft"})
        table[["from_ft", "to_ft"]] /= FOOT
    return table
