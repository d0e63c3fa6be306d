"""The support to which each station's shear runs, and the concentrated load that is nearest to that support."""

import numpy as np

from shearcast.checks.clear_spans import Spans
from shearcast.core.arrays import BoolArray, FloatArray
from shearcast.tables.stations.envelopes import V_HIGH, V_LOW
from shearcast.tables.stations.line import NEAR, Line, Runs
from shearcast.tables.stations.series import is_unsigned

SLIVER = 0.05
"""A jump below this share of the support's shear is no load."""


def _shows_by_size(line: Line) -> BoolArray:
    """The intervals over which the size of the shear changes by more than the load beside them can explain."""
    diagrams, size = line.diagrams, np.abs(line.shear)
    next_size, rise = diagrams.next(size), np.abs(diagrams.next(line.moment) - line.moment)
    # Where the size is least the sign may change, unless the moment shows that it does not.
    may_reverse = (np.minimum(size, next_size) == diagrams.min(size)) & ~(
        rise >= 0.98 * (size + next_size) * line.gap / 2
    )
    change = np.where(may_reverse, size + next_size, np.abs(size - next_size))
    beside = np.fmax(*line.beside(change / np.where(line.gap > NEAR, line.gap, np.nan)))
    return np.abs(size - next_size) > 2 * beside * line.gap


def concentrated(line: Line) -> tuple[FloatArray, FloatArray]:
    """In each interval, the downward load in kN that the spread load beside it cannot explain, and its station."""
    # One side of an envelope bends where another case takes over, so the load on either side may explain a drop.
    beside = [load for name in (V_LOW, V_HIGH) for load in line.loads_beside(name)]
    drop = line.slope - line.diagrams.next(line.slope)
    way = np.sign(drop)
    spread = way * np.maximum(np.fmax.reduce(way * np.array(beside)), 0) * line.gap
    is_jump = line.gap <= NEAR
    load = np.where(is_jump, drop, np.where(np.abs(drop) > 2 * np.abs(spread), drop - spread, np.nan))
    load = np.where(is_jump | ~is_unsigned(line) | _shows_by_size(line), load, np.nan)
    # The moment falls short of its tangent by the load times its distance from the next station.
    shortfall = line.moment + (line.slope - spread / 2) * line.gap - line.diagrams.next(line.moment)
    back = np.clip(shortfall / np.where(load == 0, np.nan, load), 0, line.gap)
    return load, np.where(is_jump, line.x, line.x + line.gap - back)


def _runs_to_start(line: Line, spans: Spans, segments: Runs) -> BoolArray:
    """Whether a station's shear runs to the start of its span, and not to the end."""
    alike, size = Runs(segments.number, line.sign), np.abs(line.shear)
    from_start, to_end = alike.first == segments.first, alike.last == segments.last
    # A shear that keeps its sign over a whole span parts where it is least.
    least = np.where(size <= alike.min(size) * (1 + SLIVER), line.x, np.nan)
    parting = np.clip((spans.start + spans.end) / 2, alike.min(least), alike.max(least))
    parting = np.where(from_start & to_end, parting, (spans.start + spans.end) / 2)
    by_shear = np.where((from_start != to_end) & (line.sign != 0), from_start, line.x <= parting)
    return np.where(spans.held_at_start & spans.held_at_end, by_shear, spans.held_at_start)


def near_supports(line: Line, spans: Spans) -> dict[str, FloatArray]:
    """The station `support_mm` of that support, `load_mm`, `load_share` and `plate_share` along the line.

    The share counts further loads within twice the height of the support, so a light load hides no heavy one.
    The last is the part of the load, and so of its plate, that goes to this support.
    """
    segments, x = Runs(line.diagram, spans.number), line.x
    load, place = concentrated(line)
    is_open = ~segments.ends & (x + line.gap > spans.start + NEAR) & (x < spans.end - NEAR)
    load = np.where(is_open, load, np.nan)
    in_span = np.where(spans.is_over_support, np.nan, x)
    sides = []
    for way, support, far_end, is_held, outermost, unplaced in (
        (1, spans.start, spans.end, spans.held_at_end, segments.min(in_span), x),
        (-1, spans.end, spans.start, spans.held_at_start, segments.max(in_span), x + line.gap),
    ):
        reaction = segments.max(np.where(x == outermost, np.abs(line.shear), np.nan))
        sense = np.sign(segments.sum(np.where(x == outermost, line.slope, 0)))
        # The shear that is left at the tip of a cantilever, or at the middle of a half span, is a load there.
        is_tip = ~is_held & (np.abs(x - far_end) <= NEAR) & (segments.ends if way > 0 else segments.begins)
        share = np.fmax(way * sense * load, np.where(is_tip, sense * line.slope, np.nan))
        share = share / np.where(reaction > 0, reaction, np.nan)
        distance = np.abs(np.where(is_tip, x, np.where(np.isnan(place), unplaced, place)) - support)
        distance = np.where(share >= SLIVER, distance, np.nan)
        nearest = segments.min(distance)
        together = segments.sum(np.where(distance <= np.fmax(nearest, 2 * line["height_mm"]), share, 0))
        # A load at the end of a half span has another half to feed.
        own = segments.sum(np.where(distance == nearest, share * (1 + is_tip), 0))
        sides.append(
            (support, nearest, np.minimum(together, 1) + 0 * nearest, 1 / np.maximum(own, 1) + 0 * nearest)
        )
    values = np.where(_runs_to_start(line, spans, segments), *sides)
    return dict(zip(("support_mm", "load_mm", "load_share", "plate_share"), values, strict=True))
