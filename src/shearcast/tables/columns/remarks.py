"""What free text says. Each function takes cells in lower case, and works on the distinct ones."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import pandas as pd

from shearcast.tables.columns import names, numbers
from shearcast.tables.columns.vocabulary import Entry, content_of, lexicon, vocabulary
from shearcast.tables.columns.vocabulary.translation import english

DENIAL = r"\b(no|non|not|without|w/o|un)[ -]((web|shear|transverse|steel|stirrup) )*\w*"
"""What may stand before a subject to say that there is none."""
NOT, MOST_TRANSLATED = "!", 2000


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


def subjects(text: pd.Series, kind: str) -> Iterator[tuple[Entry, pd.Series]]:
    """The things that some rows speak of. One that they deny comes with `NOT` before the input that it denies."""
    if text.empty or not (entries := _subjects(kind)):
        return
    codes, distinct = text.str.replace("[0-9]+", " 0 ", regex=True).factorize()
    spoken = pd.Series(distinct, dtype=str).str.replace("[ _]+", " ", regex=True).str.strip()
    if len(spoken) <= MOST_TRANSLATED:
        spoken = (
            in_english(spoken).str.replace("with (and|or) without", "with", regex=True)
            + " | "
            + _translated(spoken)
        )
    spoken = spoken[mentions(spoken, "|".join(entry.cells for entry in entries))]
    affirmed, rows = _without_denials(spoken), pd.Series(codes, text.index)
    for entry in entries if len(spoken) else ():
        yield entry, rows.isin(spoken.index[mentions(affirmed, entry.cells)])
        if entry.unless.endswith(("_pct", "_mm2", "_MPa")):
            denied = replace(entry, says=f"having no {entry.says}", unless=NOT + entry.unless.split()[0])
            yield denied, rows.isin(spoken.index[mentions(spoken, f"{DENIAL}(?:{entry.cells})")])


def has_only(text: pd.Series, words: str, phrases: str = "") -> pd.Series:
    """Whether each word matches this pattern or is in one of the phrases, in any language."""
    pattern, small = re.compile(words), lexicon().small

    def is_fine(line: str) -> bool:
        return all(word in small or pattern.fullmatch(word) for word in re.sub(phrases, "", line).split())

    return _on_distinct(_translated(text), is_fine).astype(bool)


def has_quantity(text: pd.Series) -> pd.Series:
    """For a title, whose words may be anything. A name such as B1 is no quantity."""
    return mentions(_without_labels(text).str.replace(r"\b[a-z]+\d+(-\d\d?)?\b", " ", regex=True), r"\d")


def understood(text: pd.Series) -> pd.Series:
    rest = _without_labels(text.mask(text.isin(numbers.MISSING), "")).str.replace("[0-9]+", "0", regex=True)
    known = content_of("harmless")["remarks"]
    return has_only(rest, "|".join(known["words"].split()), known["phrases"]) & ~mentions(rest, "=")
