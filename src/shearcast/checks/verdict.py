"""The five checks of each section, and the verdict that they allow."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shearcast.checks import stirrups
from shearcast.checks.diagrams import Side, at_critical_sections
from shearcast.codes.calculation import Calculation
from shearcast.codes.rulebook import rulebook
from shearcast.codes.symbols import STEEL_UNKNOWN, Change, Sections
from shearcast.core.arrays import BoolArray, FloatArray, IntArray, Notes
from shearcast.core.notes import anywhere, merge, only, refusal
from shearcast.equations.equation import Equation, Options

CHECKS = {
    "shear strength": "u_strength",
    "web crushing": "u_crushing",
    "minimum stirrups": "u_minimum",
    "spacing": "u_spacing",
    "tension steel": "u_steel",
}
SPACING, STEEL = 3, 4
VERDICTS = ("pass", "incomplete", "fail")
LIMIT, LARGEST = 1 + 1e-9, 99.0
"""A ratio holds up to the first. One without bound, such as that of missing stirrups, is given as the second."""
OUT_OF_SCOPE = "Torsion, interface shear, anchorage and fatigue are not checked."


@dataclass(frozen=True)
class Checked:
    equation: Equation
    calculation: Calculation
    V: FloatArray
    """The shear resistance in N."""
    ratios: FloatArray
    """Demand over resistance, with a row for each of `CHECKS`; NaN where a check could not be made."""
    missing: Notes
    notes: Notes
    assumptions: Notes
    bare: BoolArray
    """Where the code asks for no stirrups."""

    @cached_property
    def utilisation(self) -> FloatArray:
        return np.fmax.reduce(self.ratios)

    @cached_property
    def severity(self) -> IntArray:
        """The verdict's place in `VERDICTS`."""
        unmade = anywhere(self.missing, len(self.V)) | np.isnan(self.ratios).any(axis=0)
        return np.where(self.utilisation > LIMIT, 2, unmade)

    @cached_property
    def governs(self) -> NDArray[np.object_]:
        place = np.where(
            np.isnan(self.utilisation), len(CHECKS), np.nan_to_num(self.ratios, nan=-1).argmax(axis=0)
        )
        # More stirrups cannot help a web that crushes, even if they are short as well.
        return np.array([*CHECKS, None], dtype=object)[
            np.where((place == 0) & (self.ratios[1] > LIMIT), 1, place)
        ]

    @cached_property
    def stirrups_needed(self) -> FloatArray:
        return stirrups.needed(self.calculation, self.bare) + 0 * self.V

    @property
    def findings(self) -> Notes:
        """Each check that fails, and all that is missing."""
        failed = {f"fails in {name}": ratio > LIMIT for name, ratio in zip(CHECKS, self.ratios, strict=True)}
        return failed | only(self.missing, np.isfinite(self.V), "incomplete, ")


def ratios_of(at: Calculation) -> tuple[FloatArray, BoolArray]:
    """The five ratios, and where no stirrups are needed. There, any that are given may lie far apart."""
    found = np.minimum([at.each(symbol) for symbol in CHECKS.values()], LARGEST)
    plain = at.but(rho_v=0.0)
    bare = stirrups.suffices(plain)
    if len(rows := np.flatnonzero(bare & (found[SPACING] > LIMIT))):
        without = np.max([plain.but(rows).each(symbol) for symbol in CHECKS.values()], axis=0)
        found[SPACING, rows] = np.where(without > LIMIT, found[SPACING, rows], 0)
    return found, bare


def _changed(at: Calculation, rows: IntArray, changes: Sequence[Change]) -> FloatArray:
    values: dict[str, Any] = {}
    for where, others in changes:
        for name, value in others.items():
            values[name] = np.where(where, value, at.each(name))[rows]
    return ratios_of(at.but(rows, **values))[0]


def _is_used(at: Calculation, names: Sequence[str]) -> bool:
    return any(name in at.known for name in names) or (at.parent is not None and _is_used(at.parent, names))


def unsafe_guesses(
    at: Calculation,
    sections: Sections,
    rows: BoolArray,
    among: IntArray | slice = slice(None),
    skipping: str = "",
) -> Notes:
    """Of the `rows` that hold, those that do so only thanks to an assumed value. `among` are the sections in `at`."""
    guesses = {
        f"the result turns on the assumed {column}": (
            where[among],
            {name: value if isinstance(value, float) else value[among] for name, value in values.items()},
        )
        for column, (where, values) in sections.guessed.items()
        if column != skipping
    }
    if "k_O" in at.rules.steps and not at.is_given("k_O"):
        guesses["the result turns on the assumed orientation factor k_O"] = rows, {"k_O": 0.5}
    found = {}
    for words, (where, values) in guesses.items():
        if _is_used(at, list(values)) and len(tried := np.flatnonzero(rows & where)):
            found[words] = np.zeros(at.count, dtype=bool)
            found[words][tried] = (_changed(at, tried, [(where, values)]) > LIMIT).any(axis=0)
    return found


def _without_unknowns(at: Calculation, sections: Sections, ratios: FloatArray) -> Notes:
    """Take out of `ratios` the checks that turn on what is not known, and say what that is."""
    unknown = sections.unknown
    failing = ratios > LIMIT
    if len(
        rows := np.flatnonzero(failing.any(axis=0) & np.any([where for where, _ in unknown.values()], axis=0))
    ):
        cured = ~(_changed(at, rows, list(unknown.values())) > LIMIT)
        ratios[:, rows] = np.where(failing[:, rows] & cured, np.nan, ratios[:, rows])
    undecided = (failing & np.isnan(ratios)).any(axis=0)
    missing = {words: where & (undecided | (words in STEEL_UNKNOWN)) for words, (where, _) in unknown.items()}
    ratios[STEEL, np.any([unknown[words][0] for words in STEEL_UNKNOWN], axis=0) & ~failing[STEEL]] = np.nan
    return missing


def check(equation: Equation, sections: Sections, options: Options, near: Sequence[Side] = ()) -> Checked:
    beams, at = sections.beams, Calculation.of(rulebook(equation.name), sections.symbols, options)
    notes: Notes = {}
    if near:
        critical = at_critical_sections(near, at.each("x_c"), at.each("V"), at.each("M"))
        notes["the shear is taken at the critical section"] = critical["V"] < at.each("V")
        at = Calculation.of(at.rules, sections.symbols | critical, options)
    ratios, bare = ratios_of(at)
    V = at.each("V_Rd")
    notes["no stirrups are needed, so their spacing is free"] = (ratios[SPACING] == 0) & (
        at.each("u_spacing") > LIMIT
    )
    missing = _without_unknowns(at, sections, ratios)
    missing["the spacing is unchecked without s_mm"] = (beams.rho_v > 0) & np.isnan(at.each("s"))
    missing |= unsafe_guesses(at, sections, ~(np.fmax.reduce(ratios) > LIMIT))
    used = [name for name in sections.symbols if name in at.known]
    missing = merge(
        missing,
        sections.missing,
        equation.unsuited(beams),
        at.where(at.rules.missing),
        *(sections.estimated.get(name, {}) for name in used),
    )
    reasons = merge(equation.meaningless(beams), at.where(at.rules.refused))
    reasons["the formulas give no number for this section"] = ~np.isfinite(V) & ~anywhere(reasons, len(V))
    valued = ~anywhere(reasons, len(V))
    notes = only(notes | at.where(at.rules.notes), valued) | {
        refusal(words): rows for words, rows in reasons.items()
    }
    assumptions = only(merge(*(sections.assumptions.get(name, {}) for name in used)), valued)
    return Checked(
        equation,
        at,
        np.where(valued, V, np.nan),
        np.where(valued, ratios, np.nan),
        missing,
        notes,
        assumptions,
        bare,
    )
