"""Stirrups as a drawing names them, such as `Ø10 at 150, 2 legs, 500 MPa, from 0 to 2 m`: written, and read again."""

import math
import re
from typing import NamedTuple

import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.members.units import FOOT, Units, shown
from shearcast.tables.form_fields import amount
from shearcast.tables.stand_ins import bar_marks

BARS = {
    "si": {f"Ø{size}": math.pi / 4 * size**2 for size in bar_marks.METRIC_MM},
    "us": {f"#{size}": float(area) for size, area in bar_marks.ASTM_MM2.items()},
}
"""Each bar's area in mm²."""
_ZONE = re.compile(
    r"(?P<mark>.*?)(?:, ?(?P<legs>[1-9]\d?) legs?)?(?:, ?(?P<fyv>[1-9][\d.]* ?(?:mpa|ksi)))?"
    r"(?:,? from (?P<start>-?[\d.]+) to (?P<end>-?[\d.]+) ?(?P<unit>m|ft))?"
)


class Stirrups(NamedTuple):
    area: float
    """Of one leg, in mm²; 0 where there are none."""
    legs: int
    spacing: float
    fyv: float

    def mark(self, units: Units) -> str:
        """The bar and the spacing. An area that is no bar's is given as it is."""
        if not self.area:
            return "no stirrups needed"
        named = (BARS[units] | BARS["si"] | BARS["us"]).items()
        bars = [name for name, area in named if math.isclose(area, self.area, rel_tol=0.002)]
        bar = bars[0] if bars else f"{' '.join(shown(self.area, 'mm2', units))} a leg"
        spacing, unit = shown(self.spacing, "mm", units)
        return f"{bar} at {spacing}" if bars and units == "si" else f"{bar} at {spacing} {unit}"

    def written(self, units: Units) -> str:
        details = f", {self.legs} legs, {' '.join(shown(self.fyv, 'MPa', units))}"
        return self.mark(units) + (details if self.area else "")


def stretch(start: float, end: float, units: Units) -> str:
    """Two stations in mm as text, near enough to stand for the same stations when they are read again."""
    size, unit = (1000 * FOOT, "ft") if units == "us" else (1000, "m")
    first, last = (f"{round(station / size, 3):.10g}" for station in (start, end))
    return f"at {first} {unit}" if first == last else f"from {first} to {last} {unit}"


def _zone(text: str) -> dict[str, float]:
    parts = _ZONE.fullmatch(" ".join(text.lower().split()))
    area, spacing, legs = bar_marks.stirrup(parts["mark"] if parts else "")
    if not parts or math.isnan(area and area * spacing) or (parts["legs"] and area and legs > 0):
        raise InputError(
            f"Stirrups: write {shortened(text.strip())!r} as a size and a spacing, such as Ø10 at 200 or "
            "#4 at 8 in; a zone is written as Ø10 at 200, 2 legs, from 0 to 2 m"
        )
    start, end = (
        amount("Stirrups", f"{parts[name]} {parts['unit']}", "m") if parts[name] else math.nan
        for name in ("start", "end")
    )
    return {
        "from_m": start,
        "to_m": end,
        "Av_leg_mm2": area,
        "s_mm": spacing if area else 0.0,
        "legs": float(parts["legs"] or legs) if area else 0.0,
        "fyv_MPa": amount("Stirrups", parts["fyv"], "MPa") if parts["fyv"] else math.nan,
    }


def read_zones(text: str) -> pd.DataFrame:
    """A table of stirrups from zones with a semicolon between them. What the text leaves open is NaN."""
    zones = pd.DataFrame([_zone(zone) for zone in text.strip("; ").split(";")])
    if len(zones) > 1 and zones["from_m"].isna().any():
        raise InputError("Stirrups: say where each zone lies, as in Ø10 at 200, from 0 to 2 m")
    return zones
