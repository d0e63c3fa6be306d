"""The span that each station lies in: between marked supports, or as the member's diagrams show it."""

from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import BoolArray, FloatArray, IntArray
from shearcast.tables.stations.envelopes import M_MID
from shearcast.tables.stations.line import APART, NEAR, Line, Runs

SMALL, SLIGHT = 0.1, 0.02
"""A shear has died out below the first share of the largest. A force below the second is about zero."""


class Spans(NamedTuple):
    """For each station of a line, its span."""

    number: IntArray
    start: FloatArray
    end: FloatArray
    held_at_start: BoolArray
    held_at_end: BoolArray
    """Neither the tip of a cantilever nor the middle of a half span is held."""
    clear: FloatArray
    """In mm; NaN if the stations are only a piece of the span."""
    is_over_support: BoolArray
    """The station is beyond the span's end, within the width of its support."""


def _largest(groups: IntArray, values: FloatArray | BoolArray, count: int) -> FloatArray:
    """The largest of the values in each group, and at least 0."""
    largest = np.zeros(count)
    np.maximum.at(largest, groups, np.where(np.isnan(values), 0.0, values))
    return largest


def _unmarked_supports(line: Line, key: FloatArray) -> FloatArray:
    """Where most of a member's diagrams show a reaction: the shear grows and then reverses, at a hogging peak.

    One between two marked faces, at most twice the height apart, is marked already.
    """
    diagrams, size = line.diagrams, np.abs(line.shear)
    next_size, next_moment = diagrams.next(size), diagrams.next(line.moment)
    grows = (diagrams.previous(size) <= size) & (diagrams.next(next_size) <= next_size)
    reverses = (line.slope < 0) & (line.sign * diagrams.next(line.sign) < 0)
    reacts = reverses & (np.fmax(line.moment, next_moment) < 0) & (grows | (line.gap <= NEAR))
    faces = np.unique(np.append(key[line["is_support"]], [-np.inf, np.inf]))
    reacts &= (
        np.diff(faces)[np.searchsorted(faces, key + line.gap / 2).clip(max=len(faces) - 1) - 1]
        > 2 * line["height_mm"]
    )
    peaks = np.flatnonzero(reacts) + (next_moment < line.moment)[reacts]
    places, first, votes = np.unique(key[peaks], return_index=True, return_counts=True)
    return places[2 * votes >= np.bincount(line.member[diagrams.starts])[line.member[peaks[first]]]]


def _stretches(line: Line, key: FloatArray, bounds: FloatArray, is_last: BoolArray) -> IntArray:
    """The bound at which each station's stretch starts. A station on a bound joins the side whose shear it has."""
    stretch = np.searchsorted(bounds, key, side="right") - 1
    before = line.diagrams.previous(line.shear)[line.stations.first]
    after = line.diagrams.next(line.shear)[line.stations.last]
    is_like_before = np.abs(line.shear - before) < np.nan_to_num(np.abs(line.shear - after), nan=np.inf)
    is_first = np.roll(is_last, 1)[stretch]
    return stretch - ((key == bounds[stretch]) & ~is_first & (is_like_before | is_last[stretch]))


def _within_supports(line: Line, stretch: IntArray, length: FloatArray, is_marked: BoolArray) -> BoolArray:
    """The short stretches beside marked faces that are the width of a support, or an idle end beyond a bearing."""
    count, diagrams = len(length), line.diagrams
    before, after = np.roll(length, 1), np.roll(length, -1)
    is_faced = (is_marked | np.isnan(before)) & (np.roll(is_marked, -1) | np.isnan(after))
    is_short = (length <= 2 * _largest(stretch, line["height_mm"], count)) & (
        length < np.fmin(before, after) / 2
    )
    shear = _largest(stretch, np.abs(line.shear), count)
    is_idle = shear <= SMALL * np.fmax(np.roll(shear, 1) * (before > 0), np.roll(shear, -1) * (after > 0))
    # The shear carries on across a face. Where it jumps, the support is there, and the stretch is a short span.
    is_outer = np.isnan(before + after)
    crosses = diagrams.next(stretch.astype(float)) > stretch
    jumps = crosses & (np.abs(diagrams.next(line.shear) - line.shear) > np.abs(line.shear) / 2)
    sides = (stretch, np.roll(stretch, -1))
    has_jump = sum(_largest(side, jumps & (is_outer[side] | (line.gap <= NEAR)), count) for side in sides)
    return is_faced & is_short & (is_idle | (has_jump == 0))


def _shape(
    line: Line, span: IntArray, count: int, ends: tuple[BoolArray, BoolArray]
) -> tuple[FloatArray, BoolArray]:
    """By all cases together: each span over its stations' extent, and whether a half is held at its start."""
    segments, size = Runs(line.diagram, span), np.abs(line.shear)
    shear, moment = _largest(span, size, count), _largest(span, np.abs(line.moment), count)

    def changes_sign(values: FloatArray, scale: FloatArray) -> BoolArray:
        return np.minimum(segments.max(values), -segments.min(values)) > SLIGHT * scale[span]

    def somewhere(holds: BoolArray) -> BoolArray:
        return _largest(span, holds, count) > 0

    dies = [_largest(span, size * end, count) <= SMALL * shear for end in ends]
    is_pinned = [_largest(span, np.abs(line.moment) * end, count) < SLIGHT * moment for end in ends]
    reverses = changes_sign(line.shear, shear)
    # These two show a whole span even where the shear has no signs.
    mean = 1000 * line[M_MID]
    is_hill = (
        mean
        > np.fmax(mean[segments.first], mean[segments.last])
        + SMALL * _largest(span, np.abs(mean), count)[span]
    )
    is_valley = size < np.minimum(size[segments.first], size[segments.last]) - SMALL * shear[span]
    is_whole = somewhere(reverses & (size == shear[span]) | is_hill | is_valley) | (
        is_pinned[0] & is_pinned[1]
    )
    times = np.select(
        [
            is_whole,
            dies[0] != dies[1],
            somewhere(changes_sign(line.moment, moment)),
            is_pinned[0] != is_pinned[1],
            somewhere(reverses),
        ],
        [1, 2, 1, 2, 1],
        np.nan,
    )
    sags = _largest(span, line.moment, count) == moment
    return times, np.where(dies[0] != dies[1], dies[1], is_pinned[0] == sags)


def spans_of(line: Line) -> Spans:
    """Between two supports; or else as `span_mm` states it; or else by the shape of the diagrams."""
    key, diagrams, given = APART * line.member + line.x, line.diagrams, line["span_mm"]
    supports = np.union1d(key[line["is_support"]], _unmarked_supports(line, key))
    limits = np.sort(key[diagrams.begins | diagrams.ends])
    members = Runs(np.rint(limits / APART))
    bounds = np.union1d(supports, limits[members.begins | members.ends])
    count, is_last = len(bounds), Runs(np.rint(bounds / APART)).ends
    following = np.where(is_last, np.nan, np.roll(bounds, -1))
    length = (following - bounds).round(1)

    span = _stretches(line, key, bounds, is_last)
    is_within = np.zeros(len(key), dtype=bool)
    if line["is_support"].any():
        is_within = _within_supports(line, span, length, np.isin(bounds, key[line["is_support"]]))[span]
        is_early = (key - bounds[span] < length[span] / 2) & ~np.roll(is_last, 1)[span]
        span = span + is_within * np.where(is_early | np.roll(is_last, -1)[span], -1, 1)
    ends = key == bounds[span], key == following[span]

    times, is_held_first = _shape(line, span, count, ends)
    at_start, at_end = np.isin(bounds, supports), np.isin(following, supports)
    is_held_first = np.where(at_start != at_end, at_start, is_held_first)
    is_between, is_half = at_start & at_end, (times == 2) & ~(at_start & at_end)
    faces = sum(_largest(span, line["face_mm"] * end, count) for end in ends)
    clear = np.where(is_between, length - faces, times * length)[span]
    start = line.x - (key - bounds[span]).round(1)
    return Spans(
        span,
        start,
        start + length[span],
        (~is_half | is_held_first)[span],
        (~is_half | ~is_held_first)[span],
        np.where(is_between[span] | np.isnan(given), clear, given),
        is_within & ~ends[0] & ~ends[1],
    )


def to_simple_end(line: Line) -> FloatArray:
    """The distance in mm to the nearest end, or outermost support, at which the diagram has about no moment."""
    diagrams, x = line.diagrams, line.x
    slight = SLIGHT * diagrams.max(np.abs(line.moment))
    # A table may start at the face of a simple support, where the moment has begun to sag.
    is_free = (line.moment >= -slight) & (
        line.moment <= np.fmax(slight, np.abs(line.shear) * line["height_mm"] / 2)
    )
    marked = np.where(line["is_support"], x, np.nan)
    distance = np.full(len(x), np.inf)
    for end in (x[diagrams.first], x[diagrams.last], diagrams.min(marked), diagrams.max(marked)):
        distance = np.where(diagrams.any(is_free & (x == end)), np.fmin(distance, np.abs(x - end)), distance)
    return np.where(np.isnan(slight) | (x[diagrams.first] == x[diagrams.last]), np.nan, distance)
