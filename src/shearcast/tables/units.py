"""Unit suffixes of column names, and their size in the table's own units (mm, MPa, kN, percent)."""

from typing import Literal

import pandas as pd

INCH = 25.4
KIP = 4.4482216152605
KSI = 1000 * KIP / INCH**2

FACTORS: dict[str, dict[str, float]] = {
    "mm": {"mm": 1, "cm": 10, "m": 1000, "in": INCH, "ft": 12 * INCH},
    "mm2": {"mm2": 1, "cm2": 100, "m2": 1e6, "in2": INCH**2},
    "MPa": {"mpa": 1, "n_mm2": 1, "gpa": 1000, "ksi": KSI, "psi": KSI / 1000},
    "kN": {"kn": 1, "n": 0.001, "kip": KIP, "kips": KIP, "mn": 1000, "lbf": KIP / 1000},
    "pct": {"pct": 1},
    "per_s": {"per_s": 1, "1_s": 1},
}
"""For each table unit, the lower-case suffixes that can stand in its place."""

US_UNITS = {"kN": "kip", "MPa": "ksi", "mm": "in"}
Units = Literal["si", "us"]
SUFFIXES = frozenset(suffix for factors in FACTORS.values() for suffix in factors)

_LABELS = {"mm": "mm", "mm2": "mm²", "MPa": "MPa", "kN": "kN", "pct": "%", "per_s": "1/s", "": "-"}


def split_unit(column: str) -> tuple[str, str]:
    """`fc_MPa` as (`fc`, `MPa`); a plain ratio has the empty unit."""
    for unit in FACTORS:
        if column.endswith(f"_{unit}"):
            return column.removesuffix(f"_{unit}"), unit
    return column, ""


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
