"""The ratios of the five checks: as given, and with other values for what is unknown or assumed."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from shearcast.checks import doubts
from shearcast.codes.calculation import Calculation
from shearcast.codes.guards import LARGEST
from shearcast.core.arrays import BoolArray, FloatArray, IntArray, Notes

CHECKS = {
    "shear strength": "u_strength",
    "web crushing": "u_crushing",
    "minimum stirrups": "u_minimum",
    "spacing": "u_spacing",
    "tension steel": "u_steel",
}
SPACING, STEEL = 3, 4
LIMIT = 1 + 1e-9
"""A ratio holds up to this."""


def _five(calculation: Calculation) -> FloatArray:
    return np.minimum([calculation.each(step) for step in CHECKS.values()], LARGEST)


def five_ratios(calculation: Calculation) -> FloatArray:
    """Where a section holds without stirrups, any that are given may lie far apart."""
    ratios = _five(calculation)
    if len(rows := np.flatnonzero(ratios[SPACING] > LIMIT)):
        ratios[SPACING, rows] *= ~(_five(calculation.but(rows, rho_v=0.0)) <= LIMIT).all(axis=0)
    return ratios


def _changed(
    calculation: Calculation, rows: IntArray, changes: Iterable[doubts.Change], among: IntArray
) -> FloatArray:
    """The ratios of some `rows` of a calculation, which is about the sections `among` all."""
    part, values, places = calculation.take(rows), dict[str, Any](), among[rows]
    for where, others in changes:
        for name, value in others.items() if where[places].any() else ():
            other = np.asarray(value)[places] if np.ndim(value) else value
            values[name] = np.where(where[places], other, values.get(name, part(name)))
    return five_ratios(part.but(None, **values))


def unsafe_guesses(
    calculation: Calculation,
    guesses: dict[str, doubts.Change],
    rows: BoolArray,
    among: IntArray,
    checks: BoolArray,
) -> Notes:
    """Of the `rows` that hold, those that do so only thanks to an assumed value, in any of the `checks` made."""
    unsafe: Notes = {}
    for what, change in guesses.items():
        if len(tried := np.flatnonzero(rows & change.rows[among])):
            fails = unsafe[f"the result turns on the assumed {what}"] = np.zeros(
                calculation.count, dtype=bool
            )
            fails[tried] = ((_changed(calculation, tried, [change], among) > LIMIT) & checks[:, tried]).any(
                axis=0
            )
    return unsafe


def steel_unknown(unknowns: dict[str, doubts.Change]) -> BoolArray:
    return np.any([unknowns[words].rows for words in doubts.STEEL_UNKNOWN], axis=0)


def without_unknowns(calculation: Calculation, ratios: FloatArray) -> Notes:
    """Take out of `ratios` the checks that turn on what is not known, and say what that is."""
    unknowns, failing = doubts.unknowns(calculation.symbols), ratios > LIMIT
    every = np.arange(calculation.count)
    missing = {words: unknowns[words].rows for words in doubts.STEEL_UNKNOWN}
    rows = np.flatnonzero(failing.any(axis=0) & np.any([where for where, _ in unknowns.values()], axis=0))
    if len(rows):
        cured = failing[:, rows] & ~(_changed(calculation, rows, unknowns.values(), every) > LIMIT)
        ratios[:, rows] = np.where(cured, np.nan, ratios[:, rows])
        rows = rows[cured.any(axis=0)]
    if len(rows):
        # An unknown is named where the others alone do not cure the failure.
        for words in (words for words in unknowns if words not in doubts.STEEL_UNKNOWN):
            others = [change for name, change in unknowns.items() if name != words]
            missing[words] = np.zeros(calculation.count, dtype=bool)
            still = _changed(calculation, rows, others, every) > LIMIT
            missing[words][rows] = (still & np.isnan(ratios[:, rows])).any(axis=0)
    ratios[STEEL, steel_unknown(unknowns) & ~failing[STEEL]] = np.nan
    return missing
