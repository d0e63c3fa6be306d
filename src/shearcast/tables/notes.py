"""Turning remarks on sets of rows into one line of text per row."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shearcast.arrays import BoolArray, Notes


def merge(*parts: Notes) -> Notes:
    merged: Notes = {}
    for notes in parts:
        for text, rows in notes.items():
            merged[text] = merged[text] | rows if text in merged else rows
    return merged


def anywhere(notes: Notes, count: int) -> BoolArray:
    """The rows that have any of the notes."""
    return np.logical_or.reduce([np.zeros(count, dtype=bool), *notes.values()])


def only(notes: Notes, rows: BoolArray, prefix: str = "") -> Notes:
    """The notes that are about any of `rows`, for those rows alone."""
    return {prefix + text: both for text, about in notes.items() if (both := about & rows).any()}


def as_text(notes: Notes, count: int) -> NDArray[np.object_]:
    """Each row's notes, joined. A line is built once per combination, so a million rows stay cheap."""
    lines = [""]
    line_of_row = np.zeros(count, dtype=np.int64)
    for text, rows in notes.items():
        if rows.any():
            line_of_row, codes = pd.factorize(2 * line_of_row + rows)
            lines = [
                f"{lines[code // 2]}; {text}".removeprefix("; ") if code % 2 else lines[code // 2]
                for code in codes
            ]
    return np.array(lines, dtype=object)[line_of_row]


def by_model(remarks: dict[str, Notes]) -> Notes:
    """Each model's notes under its name; models with the same note on the same rows share one."""
    shared: dict[tuple[str, bytes], tuple[list[str], BoolArray]] = {}
    for name, notes in remarks.items():
        for text, rows in notes.items():
            shared.setdefault((text, np.packbits(rows).tobytes()), ([], rows))[0].append(name)
    return {f"{', '.join(names)}: {text}": rows for (text, _), (names, rows) in shared.items()}
