"""The words of headers and remarks, from the files beside this one, indexed for looking up."""

import re
import tomllib
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from shearcast.members.units import FACTORS, PLAIN, split_unit

SECOND_FIBRE = {
    "fibre_type": "fibre_type_2",
    "Vf_pct": "Vf_2_pct",
    "lf_mm": "lf_2_mm",
    "df_mm": "df_2_mm",
    "lf_df": "lf_df_2",
    "fibre_kg_m3": "fibre_2_kg_m3",
}
OUTSIDE, HARMLESS = "outside.", "harmless."
"""How the terms begin that are no input."""
FILES = {"station": ("forces",), "curve": ("curves",)}
MEMBERS = ("beams", "mixes", "outside", "harmless")
"""The files for any other kind of table. Beams and mixes share theirs, since one table may hold both."""


class Sense(NamedTuple):
    """One thing that a symbol or phrase can mean."""

    term: str
    weak: bool = False
    capital: bool = False
    """Whether the vocabulary writes the symbol with a capital."""
    needs_unit: bool = False


@dataclass(frozen=True)
class Entry:
    """README.md explains the keys."""

    symbols: str = ""
    words: Sequence[str] = ()
    weak: Sequence[str] = ()
    usual: Sequence[float] = (0, float("inf"))
    holds: str = ""
    asks: str = "it has more than one meaning"
    any: str = ""
    beside: str = ""
    pattern: str = ""
    units: str = ""
    of: str = ""
    ordinary: Sequence[Sequence[float]] | None = None
    fine: str = ""
    varying: bool = False
    says: str = ""
    cells: str = ""
    kinds: bool = False
    unless: str = ""
    marked: str = ""

    def allows(self, unit: str) -> bool:
        sizes: dict[str, Collection[str]] = {**FACTORS, "plain": PLAIN, "-": ("", "unitless")}
        return not self.units or any(unit in sizes.get(kind, [kind]) for kind in self.units.split())


def _expanded(phrase: str) -> Iterator[frozenset[str]]:
    slots = [slot.removesuffix("?").split("|") + [""] * slot.endswith("?") for slot in phrase.split()]
    return (frozenset(filter(None, words)) for words in product(*slots))


def _by_word(groups: dict[str, str]) -> dict[str, str]:
    return {word: name for name, words in groups.items() for word in words.split()}


class Lexicon:
    """What all kinds of table share."""

    def __init__(self, content: dict[str, Any]) -> None:
        self.small = frozenset(content["small"].split())
        self.fillers = self.small | frozenset(content["fillers"].split())
        self.owners = frozenset(content["owners"].split())
        self.units = {
            form.strip(): unit for unit, forms in content["units"].items() for form in forms.split(",")
        }
        self.synonyms, self.generic = _by_word(content["synonyms"]), _by_word(content["generic"])
        self.rewrites = [(re.compile(rf"\b(?:{old})\b"), new) for old, new in content["rewrites"].items()]
        self.qualifiers = {
            word: re.compile(terms)
            for words, terms in content["qualifiers"].items()
            for word in words.split()
        }


@dataclass
class Vocabulary:
    """The entries for one kind of table."""

    entries: dict[str, Entry] = field(default_factory=dict)
    symbols: dict[str, list[Sense]] = field(default_factory=dict)
    phrases: dict[frozenset[str], list[tuple[frozenset[str], Sense]]] = field(default_factory=dict)
    """By their words other than fillers."""
    words: dict[str, set[str]] = field(default_factory=dict)
    """All the words that each term's headers may have."""
    marks: Sequence[str] = ()
    is_exact: bool = False

    def add(self, term: str, entry: Entry) -> None:
        self.entries[term] = self.entries[SECOND_FIBRE.get(term, term)] = entry
        stem = [] if "." in term else [split_unit(term)[0].replace("_", "")]
        for symbol in [*stem, *entry.symbols.split(), *(weak for weak in entry.weak if " " not in weak)]:
            sense = Sense(term, symbol in entry.weak, symbol[0].isupper(), symbol.endswith("!"))
            self.symbols.setdefault(symbol.lower().removesuffix("!"), []).append(sense)
        self.words[term] = {*entry.any.split(), *entry.beside.split()}
        for phrase in [*entry.words, *(weak for weak in entry.weak if len(weak) > 4)]:
            for words in _expanded(phrase.removesuffix("!")):
                sense = Sense(term, phrase in entry.weak, needs_unit=phrase.endswith("!"))
                self.phrases.setdefault(words - lexicon().fillers, []).append((words, sense))
                self.words[term] |= words

    def entry(self, term: str) -> Entry:
        return self.entries.get(term, Entry())

    def is_word(self, word: str) -> bool:
        return word in lexicon().fillers or any(word in words for words in self.words.values())


@cache
def content_of(file: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(f"{file}.toml").read_text(encoding="utf-8"))


@cache
def lexicon() -> Lexicon:
    return Lexicon(content_of("words"))


@cache
def _vocabulary(files: tuple[str, ...]) -> Vocabulary:
    known = Vocabulary()
    for content in map(content_of, files):
        known.marks, known.is_exact = content.get("marks", ()), content.get("exact", False)
        for section in ("names", "outside", "harmless", "subjects"):
            for name, keys in content.get(section, {}).items():
                shared = {"of": "beam"} if section in ("outside", "subjects") else {}
                shared |= {"beside": content["beside"]} if "any" in keys and "beside" in content else {}
                known.add(name if section == "names" else f"{section}.{name}", Entry(**shared | keys))
    return known


def vocabulary(kind: str = "beam") -> Vocabulary:
    return _vocabulary(FILES.get(kind, MEMBERS))
