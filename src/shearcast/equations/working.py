"""How a model came to its number: its steps, and what carries the shear.

A formula hands these over in a function that is called only when someone asks, so they cost nothing in bulk.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from shearcast.codes.working import Working as Formulas
from shearcast.core.array_api import Array, Mask
from shearcast.core.arrays import FloatArray

SHARES = ("concrete", "fibres", "stirrups", "prestress")
Values = Array | float
Rows = Mask | bool
"""One for each beam, or one for all."""


class Step(NamedTuple):
    clause: str
    symbol: str
    meaning: str
    value: Values
    unit: str = ""
    """N, mm, mm2, MPa or deg; empty for a plain number."""
    rows: Rows = True
    """The beams that it bears on."""


def angle(clause: str, cot: Values, rows: Rows = True) -> Step:
    return Step(clause, "θ", "angle of the struts", np.degrees(np.arctan2(1, cot)), "deg", rows)


@dataclass(frozen=True)
class Working:
    steps: Sequence[Step]
    concrete: Values
    fibres: Values = 0.0
    stirrups: Values = 0.0
    prestress: Values = 0.0
    """In N. Prestress has a share only where the model gives it a term; elsewhere it raises the others."""
    formulas: Callable[[int], Formulas] | None = None
    """For a design code: the rules that lead to one beam's value, with their numbers."""

    def theta(self, count: int) -> FloatArray:
        """In degrees; NaN where the model has no struts."""
        found = np.full(count, np.nan)
        for step in self.steps:
            found = np.where(step.rows, step.value, found) if step.symbol == "θ" else found
        return found

    def then(self, *steps: Step) -> "Working":
        return replace(self, steps=[*self.steps, *steps])

    def adding_up_to(self, V: FloatArray) -> "Working":
        """Where a limit or a resistance factor lowers the strength, every share falls in proportion."""
        shares = [getattr(self, name) for name in SHARES]
        total = sum(shares) + 0 * V
        scale = V / np.where(total > 0, total, np.nan)
        return replace(self, **{name: share * scale for name, share in zip(SHARES, shares, strict=True)})
