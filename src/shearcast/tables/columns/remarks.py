"""What free text says. Each function takes cells in lower case, and works on the distinct ones."""

import re
from collections.abc import Callable, Iterator

import pandas as pd

from shearcast.tables.columns import names, numbers
from shearcast.tables.columns.vocabulary import Entry, content_of, lexicon, vocabulary
from shearcast.tables.columns.vocabulary.translation import english

DENIAL = r"\b(no|non|not|without|w/o|un)[ -]((web|shear|transverse|steel|stirrup) )*\w*"
"""What may stand before a subject to say that there is none."""


def _on_distinct(text: pd.Series, work: Callable[[str], object]) -> pd.Series:
    codes, distinct = text.factorize()
    return pd.Series(
        pd.Series(map(work, distinct), dtype=None if len(text) else bool).array.take(codes), text.index
    )


def in_english(text: pd.Series) -> pd.Series:
    return _on_distinct(text, english).astype(str)


def _subjects(kind: str) -> list[Entry]:
    return [
        entry
        for entry in vocabulary(kind).entries.values()
        if entry.cells and entry.of == kind and not entry.kinds
    ]


def _without_denials(text: pd.Series) -> pd.Series:
    subjects = "|".join(entry.cells for entry in _subjects("beam"))
    return text.str.replace(rf"{DENIAL}(?:{subjects})\w*", " ", regex=True)


def _translated(text: pd.Series) -> pd.Series:
    return _without_denials(
        _on_distinct(_without_denials(text), lambda line: " ".join(names.words_of(line))).astype(str)
    )


def _without_labels(text: pd.Series) -> pd.Series:
    """Less the numbers that count, date or cite."""
    pattern = re.compile(content_of("harmless")["remarks"]["numbers"] + f"|[{numbers.RAISED}]")
    return _on_distinct(text, lambda line: pattern.sub(" ", english(line).lower())).astype(str)


def mentions(text: pd.Series, pattern: str) -> pd.Series:
    return text.str.match(f"(?s).*?(?:{pattern})")


def subjects(text: pd.Series, kind: str, translated: bool) -> Iterator[tuple[Entry, pd.Series]]:
    """The things that some rows speak of. Only remarks are `translated`: names are too many, and have few words."""
    if text.empty or not (entries := _subjects(kind)):
        return
    codes, distinct = text.factorize()
    spoken = pd.Series(distinct, dtype=str).str.replace("[0-9]+", " 0 ", regex=True)
    spoken = spoken.str.replace("[ _]+", " ", regex=True).str.strip()
    spoken = in_english(spoken) + " | " + _translated(spoken) if translated else spoken
    spoken = _without_denials(spoken[mentions(spoken, "|".join(entry.cells for entry in entries))])
    for entry in entries if len(spoken) else ():
        yield entry, pd.Series(codes, text.index).isin(spoken.index[mentions(spoken, entry.cells)])


def has_only(text: pd.Series, words: str) -> pd.Series:
    """Whether each word matches this pattern, in any language."""
    pattern, small = re.compile(words), lexicon().small

    def is_fine(line: str) -> bool:
        return all(word in small or pattern.fullmatch(word) for word in line.split())

    return _on_distinct(_translated(text), is_fine).astype(bool)


def has_quantity(text: pd.Series) -> pd.Series:
    """For a title, whose words may be anything. A name such as B1 is no quantity."""
    return mentions(_without_labels(text).str.replace(r"\b[a-z]+\d+(-\d\d?)?\b", " ", regex=True), r"\d")


def understood(text: pd.Series) -> pd.Series:
    rest = _without_labels(text.mask(text.isin(numbers.MISSING), "")).str.replace("[0-9]+", "0", regex=True)
    return has_only(rest, "|".join(content_of("harmless")["remarks"]["words"].split()))
