"""What a table says of its rows, whichever model answers: that none covers a row, or that a row is in doubt."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray, Notes
from shearcast.core.notes import Note, anywhere, merge, refusal
from shearcast.tables.stand_ins.filling import Caveats, RowNotes


def in_rows(notes: RowNotes, rows: pd.Index, prefix: str = "") -> Notes:
    """Some of a table's caveats as notes on `rows`."""
    return {
        Note.of(text).after(prefix): about.loc[rows].to_numpy(dtype=bool) for text, about in notes.items()
    }


@dataclass(frozen=True)
class RowCaveats:
    count: int
    refusals: Notes
    doubts: Notes
    remarks: Notes

    @classmethod
    def of(cls, caveats: Caveats, rows: pd.Index) -> Self:
        refusals: Notes = {refusal(text): about for text, about in in_rows(caveats.uncovered, rows).items()}
        doubts = in_rows(caveats.doubts, rows, "out of range, ")
        return cls(len(rows), refusals, doubts, in_rows(caveats.notes, rows))

    @cached_property
    def refused(self) -> BoolArray:
        return anywhere(self.refusals, self.count)

    @cached_property
    def trusted(self) -> BoolArray:
        """The rows that can be in range."""
        return ~self.refused & ~anywhere(self.doubts, self.count)

    def unless_refused(self, notes: Notes) -> Notes:
        return {text: rows & ~self.refused for text, rows in notes.items()} if self.refusals else notes

    def before(self, notes: Notes) -> Notes:
        """These caveats and then `notes`. Of a refused row, only the reason is said."""
        return self.refusals | self.unless_refused(merge(self.doubts, self.remarks, notes))

    def applied_to(self, results: pd.DataFrame) -> pd.DataFrame:
        """The results with no value in a refused row, and with neither that nor a doubted one in range."""
        if "in_range" in results:
            results = results.assign(in_range=results["in_range"] & self.trusted)
        if self.refused.any():
            results = results.copy()
            results.loc[self.refused, results.select_dtypes(exclude=[bool, int]).columns] = np.nan
        return results
