"""Further cases between the stations of a table: where the moment peaks, and where the section changes.

A case that `is_bound` has the most that the moment can be there, and is no point of its diagram.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray, FloatArray, IntArray
from shearcast.core.notes import Kind, Note
from shearcast.tables.stand_ins.filling import RowNotes, add
from shearcast.tables.stations.columns import M, V, X
from shearcast.tables.stations.envelopes import M_MID, V_HIGH, V_LOW
from shearcast.tables.stations.line import APART, NEAR, NOISE, Line
from shearcast.tables.stations.series import is_unsigned

CLOSE = 8
"""Stations are close if a diagram has room for so many of their intervals."""
NO_SPAN_MOMENT = Note(
    "the rows hold the forces at the member's ends, and none has the moment in the span (give the stations as x_m)",
    Kind.DOUBT,
)


class Tangents(NamedTuple):
    """The lines from the two ends of each interval that its moment cannot pass, in kN and mm; NaN if it is straight.

    `way` is 1 for the bound on sagging and -1 for that on hogging, and the moments and slopes are multiplied by it.
    """

    way: int
    start: FloatArray
    rising: FloatArray
    end: FloatArray
    falling: FloatArray
    gap: FloatArray

    def bound(self, distance: FloatArray, among: IntArray | slice = slice(None)) -> FloatArray:
        start, rising, end, falling, gap = (values[among] for values in self[1:])
        return np.minimum(start + rising * distance, end - falling * (gap - distance))

    @property
    def meeting(self) -> FloatArray:
        """From the start of the interval, where the moment can peak within it."""
        turn = np.where((self.rising > 0) & (self.falling < 0), self.rising - self.falling, np.nan)
        distance = (self.end - self.start - self.falling * self.gap) / turn
        return np.where((distance > NEAR) & (distance < self.gap - NEAR), distance, np.nan)


def _is_close(one: FloatArray, other: FloatArray, share: float = 0.02) -> BoolArray:
    return np.abs(one - other) <= share * np.abs(other) + NOISE


def _reverses_unseen(line: Line) -> BoolArray:
    """The intervals beside the largest moment whose moments show that a shear without signs has changed its sign."""
    diagrams, size = line.diagrams, np.abs(line.shear)
    next_size, next_moment, top = diagrams.next(size), diagrams.next(line.moment), diagrams.max(line.moment)
    rise, least = np.abs(next_moment - line.moment), np.minimum(size, next_size)
    carries_on = _is_close(rise, (size + next_size) * line.gap / 2) & (line.gap > NEAR)
    is_past = ((next_moment == top) & np.roll(carries_on, -1)) | (
        (line.moment == top) & np.roll(carries_on, 1)
    )
    is_flat = (rise < least * line.gap / 2) & (least == diagrams.min(size))
    fits = _is_close(rise, np.abs(size - next_size) * line.gap / 2) | is_flat | is_past
    return fits & ~carries_on & (np.maximum(line.moment, next_moment) == top)


def _tangents(line: Line, sense: FloatArray, way: int) -> Tangents:
    diagrams, moment = line.diagrams, way * line.moment
    slopes = way * sense * line[V_LOW], way * sense * line[V_HIGH]
    low, high = np.minimum(*slopes), np.maximum(*slopes)
    rising, falling, end = high, diagrams.next(low), diagrams.next(moment)
    is_curved = (diagrams.next(high) < high) | (falling < low)
    # The shears of an envelope bound the slopes of all its cases. At close stations, its own chords are tighter.
    chord = (end - moment) / np.where(line.gap > NEAR, line.gap, np.nan)
    is_close = CLOSE * line.gap <= line.x[diagrams.last] - line.x[diagrams.first] + NEAR
    is_envelope = diagrams.any((low < high) | (line[M_MID] != line[M]))
    before, after = diagrams.previous(chord), diagrams.next(chord)
    is_arch = is_envelope & is_close & (before > chord) & (chord > after)
    rising = np.where(is_arch, np.minimum(rising, before), rising)
    falling = np.where(is_arch, np.maximum(falling, after), falling)

    has_no_signs = is_unsigned(line)
    reverses = has_no_signs & _reverses_unseen(line) & (way > 0)
    size = np.maximum(np.abs(low), np.abs(high))
    rising, falling = np.where(reverses, size, rising), np.where(reverses, -diagrams.next(size), falling)
    is_curved = reverses | (is_curved & ~(has_no_signs & (rising * falling < 0)))
    is_outer = diagrams.sum(way * (line[M] - line[M_MID])) >= 0
    return Tangents(
        way,
        np.where(is_curved & is_outer & (line.gap > NEAR), moment, np.nan),
        rising,
        end,
        falling,
        line.gap,
    )


def _is_spread(line: Line) -> BoolArray:
    """Whether an interval has the same load as one beside it, so that no point load need lie in it."""
    drop = line.slope - line.diagrams.next(line.slope)
    return np.logical_or(*(_is_close(load * line.gap, drop, 0.1) for load in line.loads_beside()))


def _cases(line: Line, among: IntArray, x: FloatArray, moment: FloatArray, is_bound: bool) -> pd.DataFrame:
    rows = line.rows.iloc[line.place[among]]
    return rows.assign(
        **{X: x, M: moment / 1000}, support=pd.Series(index=rows.index, dtype=str), is_bound=is_bound
    )


def at_peaks(line: Line, other_sense: FloatArray) -> pd.DataFrame:
    """Where the two tangents meet above both stations. `other_sense` is a second sign that the shear may have.

    Under a spread load the peak meets the smaller shear, and under what may be a point load it meets both.
    """
    peaks, is_spread = [], _is_spread(line)
    is_nearer = np.abs(line.shear) <= line.diagrams.next(np.abs(line.shear))
    differs = other_sense != line["sense"]
    for sense, tried in ((line["sense"], np.True_), (other_sense, differs)):
        for way in (1, -1) if tried.any() else ():
            tangents = _tangents(line, sense, way)
            distance = tangents.meeting
            top = tangents.bound(distance)
            is_peak = tried & (top > 1.001 * np.maximum(np.maximum(tangents.start, tangents.end), 0))
            for step, is_source in enumerate((is_nearer | ~is_spread, ~is_nearer | ~is_spread)):
                among = np.flatnonzero(is_peak & is_source)
                peaks.append(_cases(line, among + step, (line.x + distance)[among], way * top[among], True))
    return pd.concat(peaks)


def at_changes(line: Line, edges: pd.DataFrame) -> pd.DataFrame:
    """A station at each of `edges`, a `diagram` and an `x`, that lies between two. It belongs to the row before it."""
    diagrams, x = line.diagrams, edges["x"].to_numpy()
    before = (
        np.searchsorted(APART * line.diagram + line.x, APART * edges["diagram"].to_numpy() + x, "right") - 1
    )
    is_inside = (x - line.x[before] > NEAR) & (line.x[before] + line.gap[before] - x > NEAR)
    before, x = before[is_inside], x[is_inside]
    distance, gap = x - line.x[before], line.gap[before]
    share, rise = distance / gap, (diagrams.next(line.moment) - line.moment)[before]
    first, second = line.slope[before], line.slope[before + 1]
    is_even = _is_spread(line)[before] & _is_close(rise, (first + second) * gap / 2)
    moment = line.moment[before] + share * rise + is_even * (first - second) * distance * (1 - share) / 2

    def shear(name: str) -> FloatArray:
        """Where a point load may lie between the two stations, the shear can be that of either."""
        one, other = line[name][before], line[name][before + 1]
        return np.where(
            is_even, one + share * (other - one), np.where(np.abs(one) >= np.abs(other), one, other)
        )

    shears = {name: shear(name) for name in (V, V_LOW, V_HIGH)}
    cases = [_cases(line, before, x, moment, False).assign(**shears)]
    for way in (1, -1):
        top = _tangents(line, line["sense"], way).bound(distance, before)
        is_above = ~is_even & (top > np.maximum(way * moment, 0))
        cases.append(_cases(line, before, x, way * top, True).assign(**shears)[is_above])
    return pd.concat(cases)


def unseen_peaks(rows: pd.DataFrame) -> RowNotes:
    """Without stations nothing bounds a peak, so a member that is given only by the forces at its ends is doubted."""
    doubts: RowNotes = {}
    if rows["diagram"].is_unique:
        return doubts
    shears, sizes = rows[V].groupby(rows["diagram"]), rows[V].abs().groupby(rows["diagram"])
    sagging, hogging = ((way * rows[M]).groupby(rows["member"]).transform("max") for way in (1, -1))
    reverses = (shears.transform("max") > 0) & (shears.transform("min") < 0)
    # Two sections that have shear and no moment have a peak between them, whatever the signs.
    is_pinned = (hogging <= 0.01) & (sizes.transform("size") > 1)
    is_at_ends = (reverses | is_pinned) & (sizes.transform("min") > sizes.transform("max") / 4)
    add(doubts, NO_SPAN_MOMENT, is_at_ends & (sagging <= 0.01 + 0.02 * hogging))
    return doubts
