"""A code's rules, as its file in rules/ states them. The first lines of rules/common.toml explain the format."""

import ast
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from shearcast.codes import guards
from shearcast.core.formula import Formula, parse

FOLDER = Path(__file__).with_name("rules")
NUMBER = re.compile(r"(?<![\w.])\d+(\.\d+)?")
INCH_POUND = "inch_pound"


@cache
def _formula(text: str, is_ratio: bool = False) -> Formula:
    return Formula(parse(text).tree, guards.OF_A_RATIO if is_ratio else guards.OF_A_STEP)


@dataclass(frozen=True)
class Rule:
    meaning: str
    unit: str
    clause: str
    text: str
    is_ratio: bool = False

    @property
    def formula(self) -> Formula | None:
        """None for a step that solved_steps.py finds."""
        return _formula(self.text, self.is_ratio) if self.text else None


class Range(NamedTuple):
    """The values of one symbol for which a code holds."""

    clause: str = ""
    least: float = -float("inf")
    most: float = float("inf")
    where: str = "1"
    is_slenderness: bool = False
    """At `least` or below, the region is deep."""

    @property
    def applies(self) -> Formula:
        return _formula(self.where)


@dataclass(frozen=True, eq=False)
class Rulebook:
    name: str
    tables: Mapping[str, Any]
    _parts: dict[str, Formula] = field(default_factory=dict)
    """Parts of formulas that `moved_by` has given names."""
    _moved: dict[tuple[str, frozenset[str]], Formula | None] = field(default_factory=dict)
    _reach: dict[str, frozenset[str]] = field(default_factory=dict)

    def about(self, key: str) -> str:
        return self.tables["about"].get(key, "")

    @cached_property
    def factors(self) -> dict[str, tuple[float, str, str]]:
        """Each with its value at design level, its clause and its meaning."""
        return {
            name: (value, clause, meaning)
            for name, (meaning, clause, value) in self.tables["factors"].items()
        }

    @cached_property
    def steps(self) -> dict[str, Rule]:
        return {
            name: Rule(meaning, unit, clause, " else ".join(cases), name.startswith("u_"))
            for name, (meaning, unit, clause, *cases) in self.tables["steps"].items()
        }

    @cached_property
    def scope(self) -> dict[str, Range]:
        return {name: Range(**entry) for name, entry in self.tables["scope"].items()}

    @cached_property
    def poor(self) -> dict[str, tuple[str, Formula]]:
        """By symbol: what we assume of it, and a poor value."""
        return {name: (words, _formula(text)) for name, (words, text) in self.tables.get("poor", {}).items()}

    def formulas(self, table: str) -> dict[str, Formula]:
        """A table that has a formula or a condition for each key."""
        return {key: _formula(text) for key, text in self.tables.get(table, {}).items()}

    def formula(self, name: str) -> Formula | None:
        return self._parts.get(name) or self.steps[name].formula

    def uses(self, name: str) -> list[str]:
        """The names from which a step follows directly; none for an input."""
        if name not in self.steps and name not in self._parts:
            return []
        formula = self.formula(name)
        return formula.names if formula else self.tables["found_from"][name].split()

    def reach(self, name: str) -> frozenset[str]:
        """Every name from which a step may follow, and its own."""
        if name not in self._reach:
            reached, waiting = {name}, [name]
            while waiting:
                fresh = set(self.uses(waiting.pop())) - reached
                reached |= fresh
                waiting += fresh
            self._reach[name] = frozenset(reached)
        return self._reach[name]

    def moved_by(self, name: str, changed: frozenset[str]) -> Formula | None:
        """A step's formula with a name for each part that `changed` cannot move, so that a search finds it once."""
        if (name, changed) not in self._moved:
            formula = self.formula(name)
            self._moved[name, changed] = formula and formula.part(self._with_parts(formula, changed))
        return self._moved[name, changed]

    def _with_parts(self, formula: Formula, changed: frozenset[str]) -> ast.expr:
        tree = formula.tree
        if isinstance(tree, ast.Name | ast.Constant):
            return tree
        if all(self.reach(name).isdisjoint(changed) for name in formula.names):
            name = f"{formula.written()} {formula.special is guards.OF_A_RATIO}"
            self._parts[name] = formula
            return ast.Name(name)

        def inner(value: Any) -> Any:
            if isinstance(value, list):
                return [inner(item) for item in value]
            return self._with_parts(formula.part(value), changed) if isinstance(value, ast.expr) else value

        return type(tree)(**{key: inner(value) for key, value in ast.iter_fields(tree)})


@cache
def read_file(name: str) -> dict[str, Any]:
    return tomllib.loads((FOLDER / f"{name}.toml").read_text(encoding="utf-8"))


def _tables(name: str, variants: tuple[str, ...]) -> dict[str, dict[str, Any]]:
    own = dict(read_file(name))
    tables = _tables(own.pop("extends"), variants) if "extends" in own else {}
    clauses, changes = own.pop("clauses", {}), own.pop("variants", {})
    for table, entries in own.items():
        tables[table] = {key: entry for key, entry in (tables.get(table, {}) | entries).items() if entry}
    for clause, names in clauses.items():
        for table, place in (("factors", 1), ("steps", 2)):
            for key in tables[table].keys() & names.split():
                tables[table][key] = [*tables[table][key][:place], clause, *tables[table][key][place + 1 :]]
    for variant in variants:
        for key, cases in changes.get(variant, {}).items():
            is_factor = key in tables["factors"]
            meaning, clause, _ = tables["factors"].pop(key) if is_factor else ("", "", "")
            head = [meaning, "", clause] if is_factor else tables["steps"][key][:3]
            tables["steps"][key] = [*head, *cases]
    return tables


@cache
def rulebook(name: str, *variants: str) -> Rulebook:
    """`variants` that a code does not have are passed over."""
    tables = _tables(name, variants)
    if numbers := tables.get(INCH_POUND, {}) if INCH_POUND in variants else {}:
        tables["steps"] = {
            key: [
                *entry[:3],
                *(NUMBER.sub(lambda m: str(numbers.get(m[0], m[0])), case) for case in entry[3:]),
            ]
            for key, entry in tables["steps"].items()
        }
    return Rulebook(name, tables)
