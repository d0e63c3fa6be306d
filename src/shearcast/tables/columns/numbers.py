"""Numbers as people type them: decimal commas, grouped thousands, and marks for a missing value."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shearcast.tables.columns.vocabulary.translation import english

UNKNOWN = ("n.r.", "n.r", "nr", "n/r", "?", "??", "unknown", "not reported", "not given", "not known", "tbd")
"""Marks that say that there may be something, where the others say that there is nothing."""
MISSING = ("", "-", "--", "\u2013", "\u2014", "n/a", "n.a.", "na", "nan", "null", *UNKNOWN)
RAISED = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"
PLAIN_NUMBER = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
_MARKS = {".": r"\.", ",": ","}
_OTHER = {".": ",", ",": "."}


def grouped(mark: str) -> str:
    return rf"[+-]?[1-9]\d{{0,2}}({_MARKS[mark]}\d{{3}})+"


@dataclass(frozen=True)
class Numbers:
    values: pd.Series
    unreadable: pd.Series
    ambiguous: pd.Series


def stripped(text: pd.Series, also: str) -> pd.Series:
    """Without spaces and the characters `also` at the ends. A column that has none is not copied."""
    bare = text.str.strip().str.strip(also)
    return text.copy(deep=False) if bare.equals(text) else bare


def tidy(cells: pd.Series, units: Collection[str]) -> pd.Series:
    """Cells as text, without spaces between digits or any of these `units`, and empty if marked missing."""
    text = cells.astype(str).fillna("")
    odd = ~text.str.fullmatch(f"({PLAIN_NUMBER})?")
    if odd.any():
        rest = text[odd].str.strip()
        if units:
            rest = rest.str.replace(f"(?i) *({'|'.join(map(re.escape, units))})$", "", regex=True)
        # Normalising would join a raised digit to the number. After 10 it may be a power; else it marks a footnote.
        rest = rest.str.replace(f"(^|[^0-9.,])10([{RAISED}])", r"\1 10^\2", regex=True)
        rest = rest.str.replace(f"([0-9]) ?[{RAISED}]+$", r"\1", regex=True)
        rest = rest.str.replace(f"([0-9.,])([{RAISED}\u2080-\u2089])", r"\1^\2", regex=True)
        rest = rest.str.normalize("NFKC").str.replace("\u2212", "-").str.removeprefix("'")
        rest = rest.str.replace("(\\d)[ \u00a0\u202f\u2009'\u2019](\\d{3})", r"\1\2", regex=True)
        words = rest[rest.str.fullmatch(r"\D{1,9}")].unique()
        denials = [word for word in words if english(word).lower() in ("none", "nil", "without")]
        text[odd] = rest.mask(rest.str.lower().isin(MISSING), "").mask(rest.isin(denials), "0")
    return text


def decimal_mark(columns: list[pd.Series]) -> str | None:
    """The mark that a table's own numbers prove to be its decimal one, if they agree."""
    shown: set[str] = set()
    for text in columns:
        for mark in _MARKS.keys() - shown:
            if not (has_mark := text.str.contains(mark, regex=False)).any():
                continue
            marked = text[has_mark]
            fractions = marked[marked.str.fullmatch(rf"[+-]?[\d.,]*{_MARKS[mark]}\d+([eE][+-]?\d+)?")]
            if not fractions.str.fullmatch(grouped(mark)).all():
                shown.add(mark)
    return shown.pop() if len(shown) == 1 else None


def read_numbers(text: pd.Series, mark: str | None, dot_may_group: bool) -> Numbers:
    """Read tidy cells. With no known decimal `mark`, 1,234 is ambiguous; so is 1.234 if `dot_may_group`."""
    ambiguous = pd.Series(False, index=text.index)
    if (mark == "." or (mark is None and not dot_may_group)) and not text.str.contains(
        ",", regex=False
    ).any():
        plain = text
    elif mark is None:
        for doubtful in ",." if dot_may_group else ",":
            ambiguous |= text.str.fullmatch(grouped(doubtful))
        plain = text.str.replace(",", ".", regex=False).mask(ambiguous, "")
    else:
        thousands = text.str.fullmatch(rf"{grouped(_OTHER[mark])}({_MARKS[mark]}\d*)?")
        plain = text.mask(thousands, text[thousands].str.replace(_OTHER[mark], "", regex=False))
        plain = plain.str.replace(mark, ".", regex=False)
    readable = plain.str.fullmatch(PLAIN_NUMBER)
    values = plain.where(readable).astype("float64[pyarrow]").to_numpy(dtype=float, na_value=np.nan)
    return Numbers(pd.Series(values, index=text.index), ~readable & (plain != ""), ambiguous)
