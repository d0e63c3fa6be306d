"""A code's rules at work on many sections. Each step is worked out once, and only if it is asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from shearcast.codes import solved_steps
from shearcast.codes.rulebook import Rulebook
from shearcast.core.arrays import FloatArray, IntArray, Notes
from shearcast.core.formula import Formula
from shearcast.equations.choices import CHOICES
from shearcast.equations.equation import Options


@dataclass
class Calculation:
    rules: Rulebook
    count: int
    given: Mapping[str, Any]
    """Numbers, or arrays with one for each section. They stand in place of any step of the same name."""
    parent: "Calculation | None" = None
    rows: IntArray | slice = field(default_factory=lambda: slice(None))
    known: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, rules: Rulebook, symbols: Mapping[str, FloatArray], options: Options) -> "Calculation":
        factors = {name: options.factor(value, name) for name, (value, _, _) in rules.factors.items()}
        chosen = {name: value for name, value in options.choices.made if name in rules.steps}
        return cls(rules, len(symbols["b"]), {**symbols, **factors, **chosen})

    @property
    def settings(self) -> dict[str, float]:
        """The factors and the national choices that are in force, but for those which a formula sets."""
        names = [*self.rules.factors, *(name for name in CHOICES if name in self.rules.steps)]
        varies = {name for name, rule in self.rules.steps.items() if rule.formula and rule.formula.names}
        return {name: float(self(name)) for name in names if self.is_given(name) or name not in varies}

    def is_given(self, name: str) -> bool:
        return name in self.given or (self.parent is not None and self.parent.is_given(name))

    def __call__(self, name: str) -> Any:
        if name not in self.known:
            self.known[name] = self._worked_out(name)
        return self.known[name]

    def _inherits(self, name: str) -> bool:
        parent = self.parent
        if parent is None or name in self.given:
            return False
        holds = name not in self.rules.affected_by(frozenset(self.given))
        return parent.is_given(name) or (holds and (name in parent.known or parent._inherits(name)))

    def _worked_out(self, name: str) -> Any:
        if name in self.given:
            return self.given[name]
        if self.parent and self._inherits(name):
            value = self.parent(name)
            return value[self.rows] if np.ndim(value) else value
        formula = self.rules.steps[name].formula
        return formula(self) if formula else solved_steps.FUNCTIONS[name](self)

    def each(self, name: str) -> FloatArray:
        return np.broadcast_to(self(name), self.count)

    def but(self, rows: IntArray | None = None, **changed: Any) -> "Calculation":
        """For some of the sections, with other values. What these cannot affect is not worked out again."""
        if rows is None:
            return Calculation(self.rules, self.count, changed, self)
        return Calculation(self.rules, len(rows), changed, self, rows)

    def where(self, conditions: Mapping[str, Formula]) -> Notes:
        return {
            words: np.broadcast_to(each(self), self.count).astype(bool) for words, each in conditions.items()
        }
