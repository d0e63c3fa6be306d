"""Doubts on a member whose diagram cannot be the whole truth, as its own statics show."""

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray, Notes
from shearcast.core.notes import Kind, Note
from shearcast.tables.stations.columns import M, X
from shearcast.tables.stations.line import Line

UNSIGNED = Note("the moments seem to have lost their signs (give the hogging ones a minus)", Kind.DOUBT)
PARTIAL = Note("the stations cover well under half of span_mm (give them at least to midspan)", Kind.DOUBT)
SLIGHT = 0.1
"""Of a diagram's largest moment or shear."""


def _cannot_sag(line: Line) -> BoolArray:
    """Under gravity, a sagging moment has no valley, and does not peak at the end that has the larger shear."""
    moment, shear, diagrams = line.moment, np.abs(line.shear), line.diagrams
    before, after = (
        pd.Series(moment[::way]).groupby(line.diagram[::way]).cummax().to_numpy()[::way] for way in (1, -1)
    )
    top = diagrams.max(moment)
    is_valley = np.minimum(before, after) - moment > SLIGHT * top
    is_root = np.zeros(len(top), dtype=bool)
    for root, tip in ((diagrams.first, diagrams.last), (diagrams.last, diagrams.first)):
        is_root |= (
            (moment[root] == top) & (moment[tip] < SLIGHT * top) & (shear[tip] < (1 - SLIGHT) * shear[root])
        )
    return is_valley | is_root


def doubts(rows: pd.DataFrame) -> Notes:
    """`rows` have the columns that `diagrams.along` adds."""
    is_unsigned = (
        rows["note"].str.contains("hogg", case=False, na=False) & (rows[M] > 0) & rows[X].isna()
    ).to_numpy()
    if rows[X].isna().all():
        return {UNSIGNED: is_unsigned}
    member = pd.factorize(rows["member"])[0]
    x, moments = rows[X].groupby(member), rows[M].groupby(member)
    extent, largest = x.transform("max") - x.transform("min"), moments.transform("max")
    only_sags = ((moments.transform("min") > -0.01 * largest) & (largest > 0) & ~rows["is_bound"]).to_numpy()
    if only_sags.any():
        line = Line(rows, only_sags)
        is_unsigned = np.isin(member, member[line.place[_cannot_sag(line)]])
    return {UNSIGNED: is_unsigned, PARTIAL: ((extent > 0) & (extent < 0.4 * rows["span_mm"])).to_numpy()}
