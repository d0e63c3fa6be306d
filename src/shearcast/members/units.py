"""Unit suffixes of column names, and their size in the table's own units (mm, MPa, kN, percent)."""

import math
from typing import Literal

import pandas as pd

INCH = 25.4
KIP = 4.4482216152605
KSI = 1000 * KIP / INCH**2
FOOT, TONNE = 0.3048, 9.80665
"""In m, and in kN."""

FACTORS: dict[str, dict[str, float]] = {
    "mm": {"mm": 1, "cm": 10, "m": 1000, "in": INCH, "ft": 12 * INCH, "um": 0.001},
    "mm2": {"mm2": 1, "cm2": 100, "m2": 1e6, "in2": INCH**2},
    "MPa": {
        "mpa": 1,
        "n_mm2": 1,
        "gpa": 1000,
        "ksi": KSI,
        "psi": KSI / 1000,
        "kpa": 0.001,
        "kgf_cm2": 0.0980665,
        "dan_cm2": 0.1,
        "kn_cm2": 10,
    },
    "kN": {
        "kn": 1,
        "n": 0.001,
        "kip": KIP,
        "kips": KIP,
        "mn": 1000,
        "dan": 0.01,
        "lbf": KIP / 1000,
        "tf": TONNE,
        "kgf": TONNE / 1000,
    },
    "kNm": {
        "knm": 1,
        "kip_ft": KIP * FOOT,
        "kip_in": KIP * FOOT / 12,
        "nmm": 1e-6,
        "nm": 0.001,
        "knmm": 0.001,
        "kncm": 0.01,
        "danm": 0.01,
        "mnm": 1000,
        "tfm": TONNE,
        "kgfm": TONNE / 1000,
        "lbf_ft": KIP * FOOT / 1000,
        "lbf_in": KIP * FOOT / 12_000,
    },
    "pct": {"pct": 1, "fraction": 100, "permille": 0.1},
    "kg_m3": {"kg_m3": 1, "lb_yd3": 0.593276},
    "mm2_per_m": {
        "mm2_per_m": 1,
        "mm2_per_mm": 1000,
        "cm2_per_m": 100,
        "in2_per_in": 1000 * INCH,
        "in2_per_ft": 1000 * INCH / 12,
    },
    "per_s": {"per_s": 1, "1_s": 1},
    "deg": {"deg": 1, "rad": math.degrees(1)},
}
"""For each table unit, the lower-case suffixes that can stand in its place."""

PLAIN = {"": 1.0, "fraction": 1.0, "pct": 0.01, "permille": 0.001, "microstrain": 1e-6}
"""The same for a plain ratio."""

US_UNITS = {"kN": "kip", "MPa": "ksi", "mm": "in"}
Units = Literal["si", "us"]
SUFFIXES = frozenset(suffix for factors in FACTORS.values() for suffix in factors)

_LABELS = {
    "mm": "mm",
    "mm2": "mm²",
    "MPa": "MPa",
    "kN": "kN",
    "kNm": "kN m",
    "m": "m",
    "pct": "%",
    "per_s": "1/s",
    "deg": "°",
    "": "-",
}


def split_unit(column: str) -> tuple[str, str]:
    """`fc_MPa` as (`fc`, `MPa`); a plain ratio has the empty unit."""
    for unit in FACTORS:
        if column.endswith(f"_{unit}"):
            return column.removesuffix(f"_{unit}"), unit
    return column, ""


def factors(unit: str) -> dict[str, float]:
    return FACTORS.get(unit, PLAIN)


def spelt(column: str, suffix: str) -> str:
    """A column's name with another unit: `fc_MPa` and `psi` give `fc_psi`."""
    suffix = {"mpa": "MPa", "gpa": "GPa", "kpa": "kPa", "kn": "kN", "knm": "kNm", "mn": "MN", "n": "N"}.get(
        suffix, suffix
    )
    return f"{split_unit(column)[0]}_{suffix}" if suffix else column


def in_us_units(results: pd.DataFrame) -> pd.DataFrame:
    """Result columns in kip, ksi and inches, renamed to say so."""
    converted = {}
    for name, values in results.items():
        stem, unit = split_unit(str(name))
        us = US_UNITS.get(unit)
        converted[f"{stem}_{us}" if us else name] = values / FACTORS[unit][us] if us else values
    return pd.DataFrame(converted, copy=False)


def label(column: str) -> str:
    """A column's name as an axis label."""
    stem, unit = split_unit(column)
    stem = "a/d" if stem == "a_d" else stem
    return f"{stem} ({_LABELS[unit]})"


def shown(value: float, unit: str, units: Units = "si") -> tuple[str, str]:
    """A value in a table's unit, or in N, as text with about four digits; and the unit that it is then in."""
    value, unit = {"N": (value / 1000, "kN"), "Nmm": (value / 1e6, "kNm")}.get(unit, (value, unit))
    symbol = _LABELS[unit].replace("-", "")
    if units == "us" and unit == "m":
        value, symbol = value / FOOT, "ft"
    elif units == "us" and (us := (US_UNITS | {"mm2": "in2", "kNm": "kip_ft"}).get(unit)):
        value, symbol = value / FACTORS[unit][us], us.replace("2", "²").replace("_", " ")
    places = 3 - math.floor(math.log10(abs(value))) if value and math.isfinite(value) else 0
    text = f"{value:,.{min(max(places, 0), 7)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text, symbol
