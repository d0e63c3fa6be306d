"""The five checks of each section, and the verdict that they allow."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shearcast.checks import doubts, stirrups
from shearcast.checks.comparisons import Comparison, compared, parts
from shearcast.checks.diagrams import Side, at_critical_sections
from shearcast.codes import scope
from shearcast.codes.assumptions import assumptions
from shearcast.codes.calculation import Calculation
from shearcast.codes.guards import LARGEST
from shearcast.codes.symbols import MEANINGS, Symbols
from shearcast.core.arrays import BoolArray, FloatArray, IntArray, Notes
from shearcast.core.notes import anywhere, merge, only, refusal
from shearcast.equations.design_codes import Code, rules_of
from shearcast.equations.equation import Options
from shearcast.equations.registry import CODES

CHECKS = {
    "shear strength": "u_strength",
    "web crushing": "u_crushing",
    "minimum stirrups": "u_minimum",
    "spacing": "u_spacing",
    "tension steel": "u_steel",
}
SPACING, STEEL = 3, 4
VERDICTS = ("pass", "incomplete", "fail")
LIMIT = 1 + 1e-9
"""A ratio holds up to this."""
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
    bare: BoolArray
    """Where the code asks for no stirrups."""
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
        needed = stirrups.needed(self.calculation, self.bare) + 0 * self.V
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


def _five(calculation: Calculation) -> FloatArray:
    return np.minimum([calculation.each(step) for step in CHECKS.values()], LARGEST)


def _ratios(calculation: Calculation) -> tuple[FloatArray, BoolArray]:
    """The five ratios, and where no stirrups are needed. There, any that are given may lie far apart."""
    ratios, plain = _five(calculation), calculation.but(rho_v=0.0)
    bare = stirrups.suffices(plain)
    if len(rows := np.flatnonzero(bare & (ratios[SPACING] > LIMIT))):
        ratios[SPACING, rows] *= _five(plain.take(rows)).max(axis=0) > LIMIT
    return ratios, bare


def _changed(
    calculation: Calculation, rows: IntArray, changes: Iterable[doubts.Change], among: IntArray
) -> FloatArray:
    """The ratios of some `rows` of a calculation, which is about the sections `among` all."""
    part, values, places = calculation.take(rows), dict[str, Any](), among[rows]
    for where, others in changes:
        for name, value in others.items() if where[places].any() else ():
            other = np.asarray(value)[places] if np.ndim(value) else value
            values[name] = np.where(where[places], other, values.get(name, part(name)))
    return _ratios(part.but(None, **values))[0]


def _unsafe_guesses(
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


def _steel_unknown(unknowns: dict[str, doubts.Change]) -> BoolArray:
    return np.any([unknowns[words].rows for words in doubts.STEEL_UNKNOWN], axis=0)


def holds(checked: Checked, places: IntArray, **changed: Any) -> BoolArray:
    """Which of these sections would hold with other stirrups, also with poor values for what was assumed."""
    whole = checked.calculation
    trial = whole.but(places, **changed)
    ratios, made = _ratios(trial)[0], np.ones((len(CHECKS), len(places)), dtype=bool)
    made[STEEL] = ~_steel_unknown(doubts.unknowns(whole.symbols))[places]
    is_sound = ~(~(ratios <= LIMIT) & made).any(axis=0) & np.isfinite(checked.V[places])
    is_sound &= ~anywhere(scope.outside(trial), len(places))
    guesses = {
        what: change
        for what, change in doubts.guesses(whole).items()
        if change.values.keys().isdisjoint(changed)
    }
    return is_sound & ~anywhere(_unsafe_guesses(trial, guesses, is_sound, places, made), len(places))


def _without_unknowns(calculation: Calculation, ratios: FloatArray) -> Notes:
    """Take out of `ratios` the checks that turn on what is not known, and say what that is."""
    unknowns, failing, every = (
        doubts.unknowns(calculation.symbols),
        ratios > LIMIT,
        np.arange(calculation.count),
    )
    missing = {words: unknowns[words].rows for words in doubts.STEEL_UNKNOWN}
    if len(
        rows := np.flatnonzero(
            failing.any(axis=0) & np.any([where for where, _ in unknowns.values()], axis=0)
        )
    ):
        cured = failing[:, rows] & ~(_changed(calculation, rows, unknowns.values(), every) > LIMIT)
        ratios[:, rows] = np.where(cured, np.nan, ratios[:, rows])
        rows = rows[cured.any(axis=0)]
        for words in [words for words in unknowns if words not in missing] * bool(len(rows)):
            others = [change for name, change in unknowns.items() if name != words]
            missing[words] = np.zeros(calculation.count, dtype=bool)
            still = _changed(calculation, rows, others, every) > LIMIT
            missing[words][rows] = (still & np.isnan(ratios[:, rows])).any(axis=0)
    ratios[STEEL, _steel_unknown(unknowns) & ~failing[STEEL]] = np.nan
    return missing


def _loaded(calculation: Calculation, near: Sequence[Side]) -> Calculation:
    """With the forces for which the code checks each section.

    Near a support they are those of the critical section. A point load gives its whole moment in bending, and that
    of a section a little way off for the strain.
    """
    V, M, a = calculation.each("V"), calculation.each("M"), calculation.each("a")
    if near:
        return calculation.but(None, **at_critical_sections(near, calculation.each("x_c"), V, M))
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
    (ratios, bare), V = _ratios(calculation), calculation.each("V_Rd")
    notes = {
        "the shear is taken at the critical section": calculation.each("V") < given.each("V"),
        "no stirrups are needed, so their spacing is free": (ratios[SPACING] == 0)
        & (calculation.each("u_spacing") > LIMIT),
    }
    missing = _without_unknowns(calculation, ratios)
    missing["the spacing is unchecked without s_mm"] = (beams.rho_v > 0) & np.isnan(calculation.each("s"))
    held = ~(np.fmax.reduce(ratios) > LIMIT)
    missing |= _unsafe_guesses(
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
        bare,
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
