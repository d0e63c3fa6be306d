"""Each section's verdict by one code: its five checks, within the code's scope."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shearcast.checks import doubts, stirrups
from shearcast.checks.comparisons import Comparison, compared, parts
from shearcast.checks.diagrams import Side, at_critical_sections
from shearcast.checks.ratios import (
    CHECKS,
    LIMIT,
    SPACING,
    STEEL,
    five_ratios,
    steel_unknown,
    unsafe_guesses,
    without_unknowns,
)
from shearcast.codes import scope
from shearcast.codes.assumptions import assumptions
from shearcast.codes.calculation import Calculation
from shearcast.codes.symbols import MEANINGS, Symbols
from shearcast.core.arrays import BoolArray, FloatArray, IntArray, Notes
from shearcast.core.notes import anywhere, merge, only, refusal
from shearcast.equations.design_codes import Code, rules_of
from shearcast.equations.equation import Options
from shearcast.equations.registry import CODES

VERDICTS = ("pass", "incomplete", "fail")
OUT_OF_SCOPE = "Torsion above the code's threshold, interface shear, anchorage and fatigue are not checked."


@dataclass(frozen=True)
class Checked:
    equation: Code
    calculation: Calculation
    V: FloatArray
    """The shear resistance in N."""
    ratios: FloatArray
    """Demand over resistance, with a row for each of `CHECKS`; NaN where a check could not be made."""
    missing: Notes
    """What keeps a section from passing."""
    outside: Notes
    """What lies beyond the code's scope, where it can neither pass nor fail."""
    notes: Notes
    assumptions: Notes
    deep: "tuple[BoolArray, Checked] | None" = None
    """The sections whose results are those of the code's strut-and-tie model, and that model's check."""

    @cached_property
    def utilisation(self) -> FloatArray:
        return np.fmax.reduce(self.ratios)

    @cached_property
    def severity(self) -> IntArray:
        """The verdict's place in `VERDICTS`."""
        unmade = anywhere(self.missing, len(self.V)) | np.isnan(self.ratios).any(axis=0)
        return np.where(anywhere(self.outside, len(self.V)), 1, np.where(self.utilisation > LIMIT, 2, unmade))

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
        needed = stirrups.needed(self.calculation) + 0 * self.V
        return np.where(self.deep[0], self.deep[1].stirrups_needed, needed) if self.deep else needed

    @property
    def findings(self) -> Notes:
        """Each check that fails, and all that is missing."""
        failed = {f"fails in {name}": ratio > LIMIT for name, ratio in zip(CHECKS, self.ratios, strict=True)}
        return failed | only(merge(self.outside, self.missing), np.isfinite(self.V), "incomplete, ")

    def calculation_at(self, place: int) -> Calculation:
        return self.deep[1].calculation if self.deep and self.deep[0][place] else self.calculation

    def _by_rulebook(self, places: IntArray) -> list[tuple[Calculation, IntArray]]:
        is_deep = self.deep[0][places] if self.deep else np.zeros(len(places), dtype=bool)
        return [
            (self.calculation_at(part[0]), part) for part in (places[~is_deep], places[is_deep]) if len(part)
        ]

    def comparisons(self, places: IntArray) -> list[Comparison]:
        """Each part of each check that was made on these sections, where its ratio is largest."""
        lines = (
            compared(check, step, calculation, part[ratios[part] > 0])
            for calculation, part in self._by_rulebook(places)
            for (check, whole), ratios in zip(CHECKS.items(), self.ratios, strict=True)
            for step in parts(calculation.rules, whole)
        )
        return list(filter(None, lines))

    def scope(self, places: IntArray) -> list[scope.Extent]:
        return [extent for rulebook in self._by_rulebook(places) for extent in scope.extents(*rulebook)]


def holds(checked: Checked, places: IntArray, **changed: Any) -> BoolArray:
    """Which of these sections would hold with other stirrups, also with poor values for what was assumed."""
    whole = checked.calculation
    trial = whole.but(places, **changed)
    ratios, made = five_ratios(trial), np.ones((len(CHECKS), len(places)), dtype=bool)
    made[STEEL] = ~steel_unknown(doubts.unknowns(whole.symbols))[places]
    is_sound = ~(~(ratios <= LIMIT) & made).any(axis=0) & np.isfinite(checked.V[places])
    is_sound &= ~anywhere(scope.outside(trial), len(places))
    guesses = {
        what: change
        for what, change in doubts.guesses(whole).items()
        if change.values.keys().isdisjoint(changed)
    }
    return is_sound & ~anywhere(unsafe_guesses(trial, guesses, is_sound, places, made), len(places))


def _loaded(calculation: Calculation, near: Sequence[Side]) -> Calculation:
    """With the forces for which the code checks each section.

    Near a support they are those of the critical section. A point load gives its whole moment in bending, and that
    of a section a little way off for the strain.
    """
    V, M, a = calculation.each("V"), calculation.each("M"), calculation.each("a")
    if near:
        actions = calculation.symbols.actions
        x_end = np.where(np.isnan(actions.x_end), actions.from_end, actions.x_end)
        return calculation.but(None, **at_critical_sections(near, calculation.each("x_c"), V, M, x_end))
    if not a.any():
        return calculation
    peak = np.maximum(V * a + calculation.symbols.outer_moment, calculation("M_b"))
    return calculation.but(
        M=np.where(a > 0, np.minimum(M, V * calculation("l_M") + calculation.symbols.outer_moment), M),
        M_b=np.where(a > 0, peak, calculation("M_b")),
        M_max=np.where(a > 0, peak, calculation("M_max")),
        x_end=calculation("x_end") + np.maximum(a - calculation("z"), a / 2),
    )


def _check(code: Code, symbols: Symbols, options: Options, near: Sequence[Side]) -> Checked:
    given = Calculation.of(rules_of(code.name, options), symbols, options.choices)
    calculation, beams, count = _loaded(given, near), symbols.beams, given.count
    ratios, V = five_ratios(calculation), np.maximum(calculation.each("V_Rd"), 0)
    notes = {
        "the shear is taken at the critical section": calculation.each("V") < given.each("V"),
        "no stirrups are needed, so their spacing is free": (ratios[SPACING] == 0)
        & (calculation.each("u_spacing") > LIMIT),
    }
    missing = without_unknowns(calculation, ratios)
    missing["the spacing is unchecked without s_mm"] = (beams.rho_v > 0) & np.isnan(calculation.each("s"))
    held = ~(np.fmax.reduce(ratios) > LIMIT)
    missing |= unsafe_guesses(
        calculation, doubts.guesses(calculation), held, np.arange(count), np.isfinite(ratios)
    )
    missing = merge(missing, calculation.where("missing"), doubts.untested(calculation))
    reasons = merge(code.kinds(beams), calculation.where("refused"))
    reasons["the formulas give no number for this section"] = ~np.isfinite(V) & ~anywhere(reasons, count)
    valued = ~anywhere(reasons, count)
    notes = only(notes | calculation.where("notes") | calculation.where("design_notes"), valued)
    assumed = merge(*(assumptions(symbols, name) for name in MEANINGS if name in given.known))
    return Checked(
        code,
        calculation,
        np.where(valued, V, np.nan),
        np.where(valued, ratios, np.nan),
        missing,
        merge(scope.outside(calculation), code.unsuited(beams)),
        notes | {refusal(words): rows for words, rows in reasons.items()},
        only(assumed, valued),
    )


def _with_deep_regions(slender: Checked, deep: Checked, is_deep: BoolArray) -> Checked:
    rows = is_deep & np.isfinite(deep.V) & ~anywhere(deep.outside, len(is_deep))

    def either(name: str) -> Notes:
        return merge(only(getattr(slender, name), ~rows), only(getattr(deep, name), rows))

    return replace(
        slender,
        V=np.where(rows, deep.V, slender.V),
        ratios=np.where(rows, deep.ratios, slender.ratios),
        missing=either("missing"),
        outside=either("outside"),
        notes=either("notes") | {"the region is deep, so it is checked by strut and tie": rows},
        assumptions=either("assumptions"),
        deep=(rows, deep),
    )


def check(code: Code, symbols: Symbols, options: Options, near: Sequence[Side] = ()) -> Checked:
    """A deep region goes to the code's strut-and-tie model, if it has one and that holds there."""
    with np.errstate(all="ignore"):
        checked = _check(code, symbols, options, near)
        name = checked.calculation.rules.about("deep")
        if not name or not (is_deep := scope.deep(checked.calculation)).any():
            return checked
        return _with_deep_regions(checked, _check(CODES[name], symbols, options, near), is_deep)
