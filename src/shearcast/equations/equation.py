"""What an equation is, what it returns, and the options that all of them share."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Literal

import numpy as np

from shearcast.core.arrays import BoolArray, FloatArray, Notes
from shearcast.core.notes import anywhere, assumed, governing, merge, only, refusal
from shearcast.equations import actions
from shearcast.equations.choices import Choices
from shearcast.equations.working import Step, Working
from shearcast.members.beams import Beams
from shearcast.members.gaps.tension import ROSS, as_ross_converts

Level = Literal["mean", "design"]


@dataclass(frozen=True)
class Options:
    level: Level = "mean"
    """At design level the table's strengths count as characteristic, and the resistance factor applies."""
    code_limits: bool = True
    """Whether ACI 318 and AASHTO cap strengths and capacity."""
    as_printed: bool = False
    """Whether AFGC and JSCE take the concrete term that the reliability study prints, and a flexural strength is
    converted by Ross et al.'s factor. The second holds at mean level only."""
    choices: Choices = field(default_factory=Choices)
    like: Any = None
    """Tests of the same concrete, which only the recommended model takes."""

    def factor(self, at_design_level: float, name: str = "") -> float:
        """A partial factor, which is 1 at mean level. One with a `name` may have been chosen otherwise."""
        return self.choices.get(name, at_design_level) if self.level == "design" else 1.0

    def mean_level_only(self, beams: Beams) -> Notes:
        """The refusal of a model that has no resistance factor."""
        return {
            "the model has no design level, because no code sets a factor for it": np.full(
                len(beams), self.level == "design"
            )
        }


DEFAULTS = Options()


@dataclass(frozen=True)
class Capacity:
    V: FloatArray
    """Shear capacity in N; NaN where a note says why there is none."""
    notes: Notes = field(default_factory=dict)
    assumptions: Notes = field(default_factory=dict)
    """Inputs that were estimated, which other models may share."""
    bounds: tuple[FloatArray, FloatArray] | None = None
    """The ends of a learned model's 90% interval."""
    in_range: BoolArray | None = None
    """For the model that leads: whether each beam is like those that it learned from."""
    bends: BoolArray | None = None
    """For a model that tells the modes apart: where the beam fails in bending."""
    working: Callable[[], Working] | None = None

    def but(self, other: "Capacity", rows: BoolArray, why: str) -> "Capacity":
        """This result, with that of `other` in some rows."""
        notes = merge(only(self.notes, ~rows), only(other.notes, rows), {why: rows})
        assumptions = merge(only(self.assumptions, ~rows), only(other.assumptions, rows))
        own, theirs = self.working, other.working
        working = (lambda: own().but(theirs(), rows)) if own and theirs else None
        return Capacity(np.where(rows, other.V, self.V), notes, assumptions, working=working)

    def refusing(self, reasons: Notes) -> "Capacity":
        """This result without a value in the rows that `reasons` name, each under its first reason alone."""
        refused: BoolArray = np.zeros(len(self.V), dtype=bool)
        given: Notes = {}
        for reason, rows in reasons.items():
            given[refusal(reason)] = rows & ~refused
            refused = refused | rows
        notes = merge(only(self.notes, ~refused), only(given, refused))
        kept = np.where(refused, np.nan, 1.0)
        bounds = (kept * self.bounds[0], kept * self.bounds[1]) if self.bounds else None
        return Capacity(kept * self.V, notes, only(self.assumptions, ~refused), bounds, working=self.working)


@dataclass(frozen=True)
class Equation:
    name: str
    title: str
    source: str
    scope: str
    formula: Callable[[Beams, Options], Capacity]
    meaningless: Callable[[Beams], Notes] = lambda beams: {}
    """Kinds of beam that get no value."""
    uses: tuple[str, ...] = ()
    """The fields of `Beams` that it reads and that may have been assumed."""
    resistance_factor: float | None = None
    unsuited: Callable[[Beams], Notes] = lambda beams: {}
    """Kinds of beam that get a value with a note, but for which it is not offered unasked."""
    counts: tuple[str, ...] = ()
    """Which of `actions.ALL` the formula takes into account."""
    partial_factors: bool = False
    """Whether the formula reduces its materials at design level, in place of a resistance factor."""
    transfer_diameters: float | None = None
    """The transfer length in strand diameters, if the model has its own."""
    least_stirrups: Callable[[Beams], FloatArray | float] = lambda beams: 0.0
    """The code's minimum of A_v/(b_w s)."""
    checks_crushing: bool = True

    @property
    def has_design_level(self) -> bool:
        return self.partial_factors or self.resistance_factor is not None

    def applies(self, beams: Beams, options: Options = DEFAULTS) -> BoolArray:
        return ~anywhere(self._refusals(beams, options) | self.unsuited(beams), len(beams))

    def where_it_applies(self, beams: Beams) -> FloatArray:
        """The mean-level capacity in N of the beams of its kind, and NaN for the others."""
        return np.where(self.applies(beams), self(beams).V, np.nan)

    def _refusals(self, beams: Beams, options: Options) -> Notes:
        level = {} if self.has_design_level else options.mean_level_only(beams)
        return self.meaningless(beams) | level | actions.uncounted(beams, self.counts)[1]

    def _at_section(self, beams: Beams, options: Options) -> Capacity:
        """Where axial tension leaves the compression chord cracked at failure, the strain is twice as large."""
        result = self.formula(beams, options)
        if actions.DOUBLING not in self.counts or not actions.top_is_cracked(beams, 0 * beams.N).any():
            return result
        doubled = self.formula(replace(beams, strain_factor=2 * beams.strain_factor), options)
        cracked = actions.top_is_cracked(beams, np.nan_to_num(doubled.V))
        return result.but(doubled, cracked, "axial tension cracks the whole depth, which doubles the strain")

    def _weakest_section(self, beams: Beams, options: Options) -> Capacity:
        if actions.TRANSFER not in self.counts:
            return self._at_section(beams, options)
        near_load, near_support, short = actions.sections(beams, self.transfer_diameters)
        result = self._at_section(near_load, options)
        if short.any():
            other = self._at_section(near_support, options)
            governs = short & ~(other.V >= result.V) & ~np.isnan(result.V)
            result = result.but(other, governs, governing("the section near the support governs"))
        notes = {"the prestress is still building up near the support, and anchorage is not checked": short}
        long_end = {
            assumed("end_mm", "longer than the transfer length"): np.isnan(beams.end) & (beams.fpe > 0)
        }
        assumptions = result.assumptions | long_end | beams.assumptions(["strand_dia"])
        return replace(result, notes=result.notes | notes, assumptions=assumptions)

    def _closed(self, nominal: Capacity, V: FloatArray, options: Options) -> Working:
        """The formula's steps, if it gives any, and then the result."""
        own = nominal.working() if nominal.working else Working([], V)
        if options.level != "design":
            return own.then(Step("", "V", "shear strength", V, "N"))
        factored = [
            Step("", "V_n", "nominal strength", nominal.V, "N"),
            Step("", "φ", "resistance factor", self.resistance_factor or 1.0),
        ]
        return own.then(
            *(factored if self.resistance_factor else ()), Step("", "V_d", "design strength", V, "N")
        )

    def __call__(self, beams: Beams, options: Options = DEFAULTS) -> Capacity:
        if options.as_printed and options.level == "mean":
            beams = as_ross_converts(beams)
        # Without tension steel some formulas divide by zero; those rows are refused below.
        with np.errstate(all="ignore") if not (beams.As + beams.Aps).all() else nullcontext():
            result = nominal = self._weakest_section(beams, options)
        if options.level == "design" and self.resistance_factor:
            result = replace(result, V=self.resistance_factor * result.V)
        assumptions = merge(beams.assumptions((*self.uses, ROSS)), result.assumptions)
        notes = self.unsuited(beams) | result.notes | actions.uncounted(beams, self.counts)[0]
        result = Capacity(
            result.V, notes, assumptions, working=partial(self._closed, nominal, result.V, options)
        )
        failed = {"the formula gives no positive strength": (result.V <= 0) | np.isinf(result.V)}
        return result.refusing(self._refusals(beams, options) | failed)
