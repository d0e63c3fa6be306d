"""A code's rules at work on many sections. Each step is worked out once, and only if it is asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from shearcast.codes.choices import CHOICES, Choices
from shearcast.codes.roots import fixed_point
from shearcast.codes.rulebook import Rulebook
from shearcast.codes.solved_steps import SOLVED
from shearcast.codes.symbols import MEANINGS, Symbols
from shearcast.core.arrays import FloatArray, IntArray, Notes


@dataclass(eq=False)
class Calculation:
    rules: Rulebook
    count: int
    given: Mapping[str, Any]
    """Numbers, or arrays with one for each section. They stand in place of any step of the same name."""
    symbols: Symbols
    parent: "Calculation | None" = None
    rows: IntArray | None = None
    """Of the parent's sections, if this has only some."""
    known: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._changed, self._last = frozenset(self.given), dict[str, FloatArray]()
        self._fixed: frozenset[str] = self._changed | (self.parent._fixed if self.parent else frozenset())

    @classmethod
    def of(cls, rules: Rulebook, symbols: Symbols, choices: Choices) -> "Calculation":
        """The factors are 1 unless the symbols are `factored`."""
        chosen = choices.within(rules)
        factors = {
            name: chosen.get(name, value) if symbols.factored else 1.0
            for name, (value, _, _) in rules.factors.items()
        }
        return cls(rules, len(symbols.b), chosen | factors, symbols)

    @property
    def settings(self) -> dict[str, float]:
        """The factors and the national choices that are in force, but for those which a formula sets."""
        names = [*self.rules.factors, *(name for name in CHOICES if name in self.rules.steps)]
        return {name: float(self(name)) for name in names if self.is_given(name) or not self.rules.uses(name)}

    def is_given(self, name: str) -> bool:
        return name in self._fixed

    def __call__(self, name: str) -> Any:
        if name not in self.known:
            self.known[name] = self._worked_out(name)
        return self.known[name]

    def _stays(self, name: str) -> bool:
        """Whether the parent's value holds here."""
        return name not in self.given and (
            name in self._fixed or self.rules.reach(name).isdisjoint(self._changed)
        )

    def has(self, name: str) -> bool:
        """Whether a value is at hand, with no formula to work out."""
        if name in self.known or name in self._fixed or name in MEANINGS:
            return True
        return self.parent is not None and self._stays(name) and self.parent.has(name)

    def _worked_out(self, name: str) -> Any:
        if name in self.given:
            return self.given[name]
        if self.parent is None:
            return getattr(self.symbols, name) if name in MEANINGS else self._by_rule(name)
        if self.rows is None:
            return self.parent(name) if self._stays(name) else self._by_rule(name)
        if not self.parent.has(name):
            return self._by_rule(name)
        value = self.parent(name)
        return value[self.rows] if np.ndim(value) else value

    def _by_formula(self, name: str) -> Any:
        is_changed = self.parent is not None and self.rows is None
        formula = self.rules.moved_by(name, self._changed) if is_changed else self.rules.formula(name)
        return formula(self) if formula else SOLVED[name](self)

    def _by_rule(self, name: str) -> Any:
        if name not in self.rules.tables["starts"]:
            return self._by_formula(name)

        def following(part: Calculation, value: FloatArray) -> FloatArray:
            return np.broadcast_to(part.but(None, **{name: value})._by_formula(name), part.count)

        start = np.broadcast_to(self.rules.formulas("starts")[name](self), self.count)
        if self.parent is None or self.rows is not None:
            return fixed_point(following, self, start)
        # A search around this one asks again and again, with ever nearer values.
        last = self.parent._last.get(name, start)
        root = self.parent._last[name] = fixed_point(following, self, np.where(last > 0, last, start))
        return root

    def each(self, name: str) -> FloatArray:
        return np.broadcast_to(self(name), self.count)

    def take(self, rows: IntArray) -> "Calculation":
        return Calculation(self.rules, len(rows), {}, self.symbols, self, rows)

    def but(self, rows: IntArray | None = None, **changed: Any) -> "Calculation":
        """For some of the sections, with other values. What these cannot affect is not worked out again."""
        part = self if rows is None else self.take(rows)
        return Calculation(self.rules, part.count, changed, self.symbols, part) if changed else part

    def where(self, table: str) -> Notes:
        """The sections that meet each condition in one table of the rulebook."""
        return {
            words: np.broadcast_to(condition(self), self.count).astype(bool)
            for words, condition in self.rules.formulas(table).items()
        }
