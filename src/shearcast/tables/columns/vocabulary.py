"""The vocabulary of headers in vocabulary.toml, indexed for looking up."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from shearcast.members.units import split_unit

SECOND_FIBRE = {
    "fibre_type": "fibre_type_2",
    "Vf_pct": "Vf_2_pct",
    "lf_mm": "lf_2_mm",
    "df_mm": "df_2_mm",
    "lf_df": "lf_df_2",
    "fibre_kg_m3": "fibre_2_kg_m3",
}
OUTSIDE, UNUSED = "outside.", "unused."
"""How the terms begin that are no input: what no model covers, and what does not bear on the strength."""


class Sense(NamedTuple):
    """One thing that a symbol or phrase can mean."""

    term: str
    weak: bool = False
    capital: bool = False
    """Whether the vocabulary writes the symbol with a capital."""


@dataclass(frozen=True)
class Outside:
    says: str
    of: str = "beam"
    cells: str = ""
    fine: str = ""
    ordinary: tuple[tuple[float, float], ...] = ()
    kinds: bool = False
    doubt: bool = False
    unless: str = ""
    varying: bool = False


@dataclass
class Vocabulary:
    fillers: frozenset[str]
    owners: frozenset[str]
    units: dict[tuple[str, ...], str]
    synonyms: dict[str, str]
    rewrites: list[tuple[re.Pattern[str], str]]
    generic: dict[str, list[str]]
    cells: dict[str, dict[str, str]]
    symbols: dict[str, list[Sense]] = field(default_factory=dict)
    phrases: dict[frozenset[str], list[tuple[frozenset[str], Sense]]] = field(default_factory=dict)
    """By their words other than fillers."""
    enough: dict[str, str] = field(default_factory=dict)
    """Words that settle a header's term alone."""
    words: dict[str, set[str]] = field(default_factory=dict)
    """All the words in each term's phrases."""
    usual: dict[str, tuple[float, float]] = field(default_factory=dict)
    outside: dict[str, Outside] = field(default_factory=dict)
    loaded: dict[str, re.Pattern[str]] = field(default_factory=dict)
    """Words that can change what a column holds, each with the terms beside which it does not."""

    def add(self, term: str, entry: dict[str, Any]) -> None:
        own = [] if term.startswith((OUTSIDE, UNUSED)) else [split_unit(term)[0].replace("_", "")]
        weak = entry.get("weak", [])
        for symbol in [*own, *entry.get("symbols", "").split(), *(each for each in weak if " " not in each)]:
            self.symbols.setdefault(symbol.lower(), []).append(
                Sense(term, symbol in weak, symbol[0].isupper())
            )
        self.words[term] = set()
        for phrase in [*entry.get("words", []), *(each for each in weak if " " in each or len(each) > 4)]:
            for words in _expanded(phrase):
                self.phrases.setdefault(words - self.fillers, []).append((words, Sense(term, phrase in weak)))
                self.words[term] |= words
        for word in entry.get("any", "").split():
            self.enough.setdefault(word, term)
        if "usual" in entry:
            self.usual[term] = self.usual[SECOND_FIBRE.get(term, term)] = tuple(entry["usual"])

    def is_word(self, word: str) -> bool:
        return (
            word in self.fillers or word in self.enough or any(word in each for each in self.words.values())
        )


def _expanded(phrase: str) -> Iterator[frozenset[str]]:
    slots = [slot.removesuffix("?").split("|") + [""] * slot.endswith("?") for slot in phrase.split()]
    return (frozenset(filter(None, words)) for words in product(*slots))


@cache
def vocabulary() -> Vocabulary:
    content = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8"))
    known = Vocabulary(
        frozenset(content["fillers"].split()),
        frozenset(content["owners"].split()),
        {tuple(form.split()): unit for unit, forms in content["units"].items() for form in forms.split(",")},
        {form: word for word, forms in content["synonyms"].items() for form in forms.split()},
        [(re.compile(rf"\b(?:{pattern})\b"), word) for pattern, word in content["rewrites"].items()],
        {
            symbol: words.split()
            for words, symbols in content["generic"].items()
            for symbol in symbols.split()
        },
        content["cells"],
        loaded={
            word: re.compile(terms) for words, terms in content["loaded"].items() for word in words.split()
        },
    )
    for section, prefix in (("names", ""), ("outside", OUTSIDE), ("unused", UNUSED)):
        for name, entry in content[section].items():
            known.add(prefix + name, entry)
            if prefix == OUTSIDE:
                known.outside[prefix + name] = Outside(
                    **{key: value for key, value in entry.items() if key not in ("symbols", "words", "any")}
                )
    return known
