"""A code's rules, as its file in rules/ states them."""

import tomllib
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from shearcast.core.formula import Formula, parse

FOLDER = Path(__file__).with_name("rules")
TABLES = ("factors", "steps", "notes", "missing", "refused")


class Rule(NamedTuple):
    formula: Formula | None
    unit: str
    clause: str
    meaning: str


@dataclass(frozen=True)
class Rulebook:
    name: str
    factors: dict[str, tuple[float, str, str]]
    steps: dict[str, Rule]
    notes: dict[str, Formula]
    missing: dict[str, Formula]
    refused: dict[str, Formula]

    @cached_property
    def _uses(self) -> dict[str, frozenset[str] | None]:
        return {
            name: frozenset(rule.formula.names) if rule.formula else None for name, rule in self.steps.items()
        }

    @cached_property
    def _affected(self) -> dict[frozenset[str], frozenset[str]]:
        return {}

    def affected_by(self, changed: frozenset[str]) -> frozenset[str]:
        """These names, and every step that may follow from them."""
        if changed not in self._affected:
            found = set(changed)
            while (
                more := {
                    name for name, uses in self._uses.items() if changed and (uses is None or uses & found)
                }
                - found
            ):
                found |= more
            self._affected[changed] = frozenset(found)
        return self._affected[changed]


def _tables(name: str) -> dict[str, dict[str, Any]]:
    own = tomllib.loads((FOLDER / f"{name}.toml").read_text(encoding="utf-8"))
    bases = [_tables(base) for base in own.get("extends", ())]
    tables = {
        table: {key: entry for each in (*bases, own) for key, entry in each.get(table, {}).items()}
        for table in TABLES
    }
    for clause, names in own.get("clauses", {}).items():
        for each in names.split():
            entry = (tables["factors"] | tables["steps"])[each]
            entry[-2] = clause
    return tables


@cache
def rulebook(name: str) -> Rulebook:
    tables = _tables(name)
    steps = {
        key: Rule(parse(text) if text else None, *rest) for key, (text, *rest) in tables["steps"].items()
    }
    conditions = (
        {words: parse(text) for words, text in tables[table].items() if text != "0"} for table in TABLES[2:]
    )
    return Rulebook(name, {key: tuple(entry) for key, entry in tables["factors"].items()}, steps, *conditions)


def has_rules(name: str) -> bool:
    return (FOLDER / f"{name}.toml").is_file()
