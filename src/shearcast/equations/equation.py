"""What an equation is, what it returns, and the options that all of them share."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from shearcast.arrays import BoolArray, FloatArray, Notes
from shearcast.tables.beams import Beams
from shearcast.tables.notes import anywhere, merge, only

Level = Literal["mean", "design"]


@dataclass(frozen=True)
class Options:
    level: Level = "mean"
    """At design level the table's strengths count as characteristic, and the resistance factor applies."""
    code_limits: bool = True
    """Whether ACI 318 and AASHTO cap strengths and capacity."""
    as_printed: bool = False
    """Whether AFGC and JSCE take the concrete term that the reliability study prints."""

    def mean_level_only(self, beams: Beams) -> Notes:
        """The refusal of a model that has no resistance factor."""
        return {"the model has no design level": np.full(len(beams), self.level == "design")}


DEFAULTS = Options()


@dataclass(frozen=True)
class Capacity:
    V: FloatArray
    """Shear capacity in N; NaN where a note says why there is none."""
    notes: Notes
    assumptions: Notes = field(default_factory=dict)
    """Inputs that were estimated, which other models may share."""
    bounds: tuple[FloatArray, FloatArray] | None = None
    """The ends of a learned model's 90% interval."""
    in_range: BoolArray | None = None
    """For the model that leads: whether each beam is like those that it learned from."""

    def refusing(self, reasons: Notes) -> "Capacity":
        """This result without a value in the rows that `reasons` name, each under its first reason alone."""
        refused: BoolArray = np.zeros(len(self.V), dtype=bool)
        given = {}
        for reason, rows in reasons.items():
            given[f"no value, {reason}"] = rows & ~refused
            refused = refused | rows
        notes = merge(only(self.notes, ~refused), only(given, refused))
        kept = np.where(refused, np.nan, 1.0)
        bounds = (kept * self.bounds[0], kept * self.bounds[1]) if self.bounds else None
        return Capacity(kept * self.V, notes, only(self.assumptions, ~refused), bounds)


@dataclass(frozen=True)
class Equation:
    name: str
    title: str
    source: str
    scope: str
    formula: Callable[[Beams, Options], Capacity]
    meaningless: Callable[[Beams], Notes]
    """Kinds of beam that get no value."""
    uses: tuple[str, ...]
    """The fields of `Beams` that it reads and that may have been assumed."""
    resistance_factor: float | None = None
    unsuited: Callable[[Beams], Notes] = lambda beams: {}
    """Kinds of beam that get a value with a note, but for which it is not offered unasked."""

    def applies(self, beams: Beams, options: Options = DEFAULTS) -> BoolArray:
        return ~anywhere(self._refusals(beams, options) | self.unsuited(beams), len(beams))

    def where_it_applies(self, beams: Beams) -> FloatArray:
        """The mean-level capacity in N of the beams of its kind, and NaN for the others."""
        return np.where(self.applies(beams), self(beams).V, np.nan)

    def _refusals(self, beams: Beams, options: Options) -> Notes:
        return self.meaningless(beams) | ({} if self.resistance_factor else options.mean_level_only(beams))

    def __call__(self, beams: Beams, options: Options = DEFAULTS) -> Capacity:
        result = self.formula(beams, options)
        if options.level == "design" and self.resistance_factor:
            result = replace(result, V=self.resistance_factor * result.V)
        assumptions = merge(beams.assumptions(self.uses), result.assumptions)
        result = Capacity(result.V, self.unsuited(beams) | result.notes, assumptions)
        failed = {"the formula gives no positive strength": (result.V <= 0) | np.isinf(result.V)}
        return result.refusing(self._refusals(beams, options) | failed)
