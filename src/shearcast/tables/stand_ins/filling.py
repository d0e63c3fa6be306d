"""Filling a table's own columns from those that people list in their place."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from shearcast.core.errors import shortened
from shearcast.core.notes import Kind, Note, assumed

AGREE = 0.1
"""Published ratios have two digits at best, so two ways to one input may differ by this share."""

RowNotes = dict[str, pd.Series]


@dataclass
class Caveats:
    """What must be said of rows that have no faulty cell. Each text has the rows that it is about."""

    notes: RowNotes = field(default_factory=dict)
    doubts: RowNotes = field(default_factory=dict)
    """Something that may bear on the strength was not used, so the row is out of range."""
    uncovered: RowNotes = field(default_factory=dict)
    """No model covers the row."""
    incomplete: RowNotes = field(default_factory=dict)
    """Those of the doubts that leave out steel or fibres. Such a test would teach, and score, another beam."""
    assumed: RowNotes = field(default_factory=dict)
    """By the name of a column whose cell rests on an assumption."""

    def _of_columns(self, headers: Collection[str], are_kept: bool) -> list[RowNotes]:
        return [
            {text: rows for text, rows in notes.items() if (Note.of(text).column in headers) == are_kept}
            for notes in (self.doubts, self.uncovered, self.incomplete)
        ]

    def without(self, headers: Collection[str]) -> "Caveats":
        """Less what is said against these columns, for a model that counts them."""
        doubts, uncovered, incomplete = self._of_columns(headers, are_kept=False)
        return Caveats(self.notes, doubts, uncovered, incomplete, self.assumed)

    def against(self, headers: Collection[str]) -> "Caveats":
        """Only what `without` leaves out."""
        doubts, uncovered, incomplete = self._of_columns(headers, are_kept=True)
        return Caveats({}, doubts, uncovered, incomplete)


def about_column(header: str, what: str) -> Note:
    return Note(f"column {shortened(header)} {what}", Kind.DOUBT, header)


def add(notes: RowNotes, text: str, rows: pd.Series) -> None:
    if rows.any():
        notes[text] = notes[text] | rows if text in notes else rows


@dataclass
class Filling:
    frame: pd.DataFrame
    headers: Mapping[str, str]
    """The header of each column that the table has."""
    caveats: Caveats
    filled: list[tuple[str, str, pd.Series]] = field(default_factory=list)
    """Each source, with its target and the rows that it filled."""

    def has(self, *names: str) -> bool:
        return any(name in self.headers for name in names)

    def first(self, *names: str) -> str:
        return next(name for name in names if name in self.headers)

    def __getitem__(self, name: str) -> pd.Series:
        return self.frame[name] if name in self.frame else pd.Series(np.nan, index=self.frame.index)

    def fill(self, target: str, values: pd.Series, source: str, check: bool = True) -> pd.Series:
        """Fill the target's gaps, and say which rows those were. With `check`, doubt rows that say otherwise."""
        own, values = self[target], values.where(np.isfinite(values))
        if check:
            differs = own.notna() & values.notna() & ~np.isclose(own, values, rtol=AGREE, atol=0)
            self.doubt(source, f"does not agree with {target}, which is used", differs)
        rows = own.isna() & values.notna()
        self.frame[target] = own.mask(rows, values)
        self.filled.append((source, target, rows))
        return rows

    def assume(self, target: str, how: str, rows: pd.Series) -> None:
        add(self.caveats.notes, assumed(target, how), rows)
        add(self.caveats.assumed, target, rows)

    def uncounted(self, source: str, what: str, target: str, rows: pd.Series) -> None:
        text = about_column(
            self.headers[source], f"describes {what}, but without {target} they are not counted"
        )
        add(self.caveats.doubts, text, rows)
        add(self.caveats.incomplete, text, rows)

    def doubt(self, source: str, why: str, rows: pd.Series) -> None:
        add(self.caveats.doubts, about_column(self.headers[source], why), rows)
