"""What an equation is, what it returns, and the options that all of them share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from shearcast.arrays import BoolArray, FloatArray, Notes
from shearcast.tables.beams import Beams
from shearcast.tables.notes import merge, only

Level = Literal["mean", "design"]


@dataclass(frozen=True)
class Options:
    level: Level = "mean"


@dataclass(frozen=True)
class Capacity:
    V: FloatArray
    """Shear capacity in N; NaN where a note says why there is none."""
    notes: Notes
    assumptions: Notes | None = None
    """Inputs that were estimated, which other models may share."""

    def refusing(self, reasons: Notes) -> "Capacity":
        """This result without a value in the rows that `reasons` name; each of them keeps its first reason."""
        refused: BoolArray = np.zeros(len(self.V), dtype=bool)
        given = {}
        for reason, rows in reasons.items():
            given[f"no value, {reason}"] = rows & ~refused
            refused = refused | rows
        notes = merge(only(self.notes, ~refused), only(given, refused))
        return Capacity(np.where(refused, np.nan, self.V), notes, only(self.assumptions or {}, ~refused))


@dataclass(frozen=True)
class Equation:
    name: str
    title: str
    source: str
    scope: str
    formula: Callable[[Beams, Options], Capacity]
    meaningless: Callable[[Beams], Notes]
    """Kinds of beam that the equation is not about at all."""
    uses: tuple[str, ...]
    """The fields of `Beams` that it reads and that may have been assumed."""

    def __call__(self, beams: Beams, options: Options = Options()) -> Capacity:
        result = self.formula(beams, options)
        assumptions = merge(beams.assumptions(self.uses), result.assumptions or {})
        result = Capacity(result.V, result.notes, assumptions).refusing(self.meaningless(beams))
        failed = (result.V <= 0) | np.isinf(result.V)
        return result.refusing({"the formula gives no positive strength": failed})
