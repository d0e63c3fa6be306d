"""Remarks on sets of rows: what each is about, and how they become one line of text per row."""

from collections.abc import Iterable
from enum import Enum
from itertools import compress, pairwise
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shearcast.core.arrays import BoolArray, IntArray, Notes

SEPARATOR = "; "
"""Between the notes of one row."""


class Kind(Enum):
    REMARK = "remark"
    LEVEL = "the values have safety factors"
    ASSUMED = "an input was not given"
    LIMIT = "a cap sets the value"
    OUTSIDE = "an input lies beyond the tests"
    DOUBT = "a column was not counted"
    UNREAD = "the file holds something that is neither read nor known to be harmless"
    REFUSAL = "there is no value"


class Note(str):
    """A remark's words, with what code needs to know of it. Plain text counts as a `Kind.REMARK`."""

    kind: Kind
    column: str
    detail: str
    """The rule of an assumption, or the reason of a refusal. Of a mention, the inputs that account for it, or -."""

    def __new__(cls, text: str, kind: Kind = Kind.REMARK, column: str = "", detail: str = "") -> Self:
        note = super().__new__(cls, text)
        note.kind, note.column, note.detail = kind, column, detail
        return note

    @classmethod
    def of(cls, text: str) -> "Note":
        return text if isinstance(text, Note) else cls(text)

    def after(self, prefix: str) -> "Note":
        return Note(prefix + self, self.kind, self.column, self.detail)


DESIGN_LEVEL = Note("design level", Kind.LEVEL)


def assumed(column: str, rule: str | float) -> Note:
    words = rule if isinstance(rule, str) else f"{rule:g}"
    return Note(f"{column} assumed {words}", Kind.ASSUMED, column, words)


def governing(text: str) -> Note:
    return Note(text, Kind.LIMIT)


def refusal(reason: str) -> Note:
    return Note(f"no value, {reason}", Kind.REFUSAL, detail=reason)


def of_kind(notes: Notes, kind: Kind) -> dict[Any, BoolArray]:
    """Each key is a `Note`."""
    return {text: rows for text, rows in notes.items() if isinstance(text, Note) and text.kind is kind}


def on_column(notes: Notes, column: str) -> Notes:
    return {text: rows for text, rows in notes.items() if Note.of(text).column == column}


def merge(*parts: Notes) -> Notes:
    merged: Notes = {}
    for notes in parts:
        for text, rows in notes.items():
            merged[text] = merged[text] | rows if text in merged else rows
    return merged


def anywhere(notes: Notes, count: int) -> BoolArray:
    """The rows that have any of the notes."""
    return np.logical_or.reduce([np.zeros(count, dtype=bool), *notes.values()])


def in_row(notes: Notes, row: int) -> list[str]:
    return [text for text, rows in notes.items() if rows[row]]


def only(notes: Notes, rows: BoolArray, prefix: str = "") -> Notes:
    """The notes that are about any of `rows`, for those rows alone."""
    return {
        Note.of(text).after(prefix): both for text, about in notes.items() if (both := about & rows).any()
    }


def _combinations(masks: Iterable[BoolArray], count: int) -> tuple[IntArray, BoolArray]:
    """Each row's combination of the masks, as a number; and for each number, which masks it has."""
    table = np.array(list(masks), dtype=bool).reshape(-1, count)
    codes = np.zeros(count, dtype=np.int64)
    for start in range(0, len(table), 24):
        for rows in table[start : start + 24]:
            codes = 2 * codes + rows
        codes = pd.factorize(codes)[0]
    return codes, table[:, np.unique(codes, return_index=True)[1]].T


def as_text(notes: Notes, count: int) -> NDArray[np.object_]:
    """Each row's notes, joined. A line is built once per combination, so a million rows stay cheap."""
    present = {text: np.broadcast_to(rows, count) for text, rows in notes.items() if rows.any()}
    if not present:
        return np.full(count, "", dtype=object)
    codes, held = _combinations(present.values(), count)
    texts = np.array(list(present), dtype=object)[np.nonzero(held)[1]].tolist()
    ends = [0, *np.cumsum(held.sum(axis=1)).tolist()]
    return np.array([SEPARATOR.join(texts[start:end]) for start, end in pairwise(ends)], dtype=object)[codes]


def by_model(remarks: dict[str, Notes]) -> Notes:
    """Each model's notes under its name. In any one row, the models that have the same note share it."""
    owners: dict[str, Notes] = {}
    for name, notes in remarks.items():
        for text, rows in notes.items():
            if rows.any():
                owners.setdefault(text, {})[name] = rows
    shared: dict[tuple[str, str], Notes] = {(name, text): {} for name in remarks for text in remarks[name]}
    for text, models in owners.items():
        codes, held = _combinations(models.values(), len(next(iter(models.values()))))
        for code, names in enumerate(list(compress(models, has_note)) for has_note in held):
            if names:
                shared[names[0], text][f"{', '.join(names)}: {text}"] = codes == code
    return merge(*shared.values())
