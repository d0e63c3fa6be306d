"""Whether sections lie within the scope that a rulebook declares."""

from typing import NamedTuple

import numpy as np

from shearcast.codes import guards
from shearcast.codes.calculation import Calculation
from shearcast.codes.symbols import MEANINGS
from shearcast.core.arrays import BoolArray, FloatArray, IntArray, Notes


class Extent(NamedTuple):
    """A code's range for one quantity, from `low` to `high`, and the `least` and the `most` that a member has."""

    meaning: str
    clause: str
    unit: str
    low: float
    high: float
    least: float
    most: float
    holds: bool


def described(calculation: Calculation, name: str) -> tuple[str, str]:
    """The unit and the meaning of an input or a step."""
    return MEANINGS.get(name) or (calculation.rules.steps[name].unit, calculation.rules.steps[name].meaning)


def _values(calculation: Calculation, name: str) -> FloatArray:
    """NaN where the range does not apply."""
    applies = calculation.rules.scope[name].applies(calculation)
    return (
        np.where(applies, calculation.each(name), np.nan)
        if np.any(applies)
        else np.full(calculation.count, np.nan)
    )


def beyond(calculation: Calculation, name: str) -> Notes:
    """The sections below one range, and those above it."""
    limits, values = calculation.rules.scope[name], _values(calculation, name)
    unit, meaning = described(calculation, name)
    if limits.is_slenderness:
        return {
            f"the region is deep: the {meaning} is {limits.least:g} or less": guards.is_within(
                values, limits.least
            )
        }
    label = "f'c" if name == "f_c" else f"the {meaning}"
    sides = {"below": (limits.least, guards.reaches), "above": (limits.most, guards.is_within)}
    return {
        f"{label} is {side} the code's {limit:g} {unit}".strip(): ~np.isnan(values) & ~holds(values, limit)
        for side, (limit, holds) in sides.items()
        if np.isfinite(limit)
    }


def outside(calculation: Calculation) -> Notes:
    ranges = {
        words: rows for name in calculation.rules.scope for words, rows in beyond(calculation, name).items()
    }
    return ranges | calculation.where("outside")


def deep(calculation: Calculation) -> BoolArray:
    names = [name for name, limits in calculation.rules.scope.items() if limits.is_slenderness]
    return np.any([rows for name in names for rows in beyond(calculation, name).values()], axis=0)


def extents(calculation: Calculation, places: IntArray) -> list[Extent]:
    """For the ranges that apply to any of these sections."""
    part, lines = calculation.take(places), []
    for name, limits in part.rules.scope.items():
        values, (unit, meaning) = _values(part, name), described(part, name)
        if not np.isnan(values).all():
            holds = not any(rows.any() for rows in beyond(part, name).values())
            member = float(np.nanmin(values)), float(np.nanmax(values))
            lines.append(Extent(meaning, limits.clause, unit, limits.least, limits.most, *member, holds))
    return lines
