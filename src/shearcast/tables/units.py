"""Unit suffixes of column names, and their size in the table's own units (mm, MPa, kN, percent)."""

INCH = 25.4
KIP = 4.4482216152605
KSI = 1000 * KIP / INCH**2

FACTORS: dict[str, dict[str, float]] = {
    "mm": {"mm": 1, "cm": 10, "m": 1000, "in": INCH, "ft": 12 * INCH},
    "mm2": {"mm2": 1, "cm2": 100, "m2": 1e6, "in2": INCH**2},
    "MPa": {"mpa": 1, "n_mm2": 1, "gpa": 1000, "ksi": KSI, "psi": KSI / 1000},
    "kN": {"kn": 1, "n": 0.001, "kip": KIP, "kips": KIP},
    "pct": {"pct": 1},
    "per_s": {"per_s": 1, "1_s": 1},
}
"""For each table unit, the lower-case suffixes that can stand in its place."""

SUFFIXES = frozenset(suffix for factors in FACTORS.values() for suffix in factors)

_LABELS = {"mm": "mm", "mm2": "mm²", "MPa": "MPa", "kN": "kN", "pct": "%", "per_s": "1/s"}


def split_unit(column: str) -> tuple[str, str]:
    """`fc_MPa` as (`fc`, `MPa`); a plain ratio has the empty unit."""
    for unit in FACTORS:
        if column.endswith(f"_{unit}"):
            return column.removesuffix(f"_{unit}"), unit
    return column, ""


def label(column: str) -> str:
    """A column's name as an axis label."""
    stem, unit = split_unit(column)
    return f"{stem} ({_LABELS[unit]})" if unit else stem
