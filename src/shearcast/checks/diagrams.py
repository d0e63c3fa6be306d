"""What follows from the stations' places along a member: its supports, spans, peak moments and critical sections."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shearcast.checks.clear_spans import spans_of, to_simple_end
from shearcast.checks.point_loads import near_supports
from shearcast.core.arrays import FloatArray, IntArray
from shearcast.core.errors import InputError
from shearcast.members.gaps.estimates import usual_height
from shearcast.tables.stations.columns import M, V, X
from shearcast.tables.stations.line import NEAR, Line, Runs

NO = ("", "0", "0.0", "no", "n", "false", "-", "none", "nan")
PLACES = ("clear_span_mm", "to_support_mm", "load_mm", "load_share", "plate_share", "to_simple_end_mm")
WITHIN_SUPPORT = 1.5
"""Within a support, a shear above this multiple of that at the face has some other cause than the span's load."""


def _peaks(line: Line) -> FloatArray:
    """In kNm, the largest moment of the same sign around each station, where the diagram shows that it is the peak."""
    size, diagrams, x = np.abs(line[M]), line.diagrams, line.x
    alike = Runs(line.diagram, np.sign(line.moment))
    peak = alike.max(size)
    is_open = ((x == x[diagrams.first]) | (x == x[diagrams.last])) & ~line["is_support"]
    return np.where(alike.any(is_open & (size >= peak)), np.nan, peak)


def _marked(rows: pd.DataFrame, member: IntArray, supports: Sequence[float | str]) -> pd.Series:
    """The stations of supports. A mark in one case holds for all."""
    x = rows[X]
    is_support = rows["support"].notna() & ~rows["support"].str.lower().isin(NO)
    for place in supports:
        if isinstance(place, str):
            there = (x == x.groupby(member).transform("min")) | (x == x.groupby(member).transform("max"))
        elif not (there := (x - place).abs() <= NEAR).any():
            raise InputError(f"there is no station at the support at {place / 1000:g} m")
        is_support |= there
    return is_support.groupby([member, x]).transform("any") if is_support.any() else is_support


def _from_ends(rows: pd.DataFrame, member: IntArray) -> dict[str, pd.Series]:
    """The distance to the member's nearer end, and whether that is its start."""
    x, size = rows[X], rows[M].abs()
    first, last = (x.groupby(member).transform(extreme) for extreme in ("min", "max"))
    # A table may stop short of the far end, which shows by its moment, unless the span is given.
    ends_there = size.where(x == last).groupby(member).transform("max") <= 0.1 * size.groupby(
        member
    ).transform("max")
    to_start, to_end = x - first.clip(upper=0), rows["span_mm"].fillna(last.where(ends_there)) - x
    from_end = np.fmin(to_start, to_end).clip(lower=0)
    return {
        "from_end_mm": from_end,
        "x_end_mm": from_end + rows["end_mm"],
        "is_nearer_start": ~(to_end < to_start),
    }


def _places(rows: pd.DataFrame, line: Line) -> dict[str, FloatArray]:
    """A bound between two stations lies in the span of the station that it was made from."""
    source = np.arange(len(rows))
    if len(line.x) < len(rows):
        source = (
            pd.Series(source)
            .groupby([rows["diagram"].to_numpy(), rows["owner"].to_numpy()])
            .transform("first")
            .to_numpy()
        )
    spans, x = spans_of(line), rows[X].to_numpy()
    on_line = near_supports(line, spans) | {
        "clear_span_mm": spans.clear,
        "to_simple_end_mm": to_simple_end(line),
        "span_start_mm": spans.start,
        "span_end_mm": spans.end,
        "span_middle_mm": np.select(
            [~spans.held_at_end, ~spans.held_at_start], [np.inf, -np.inf], (spans.start + spans.end) / 2
        ),
    }
    places = {name: line.by_row(values)[source] for name, values in on_line.items()}
    places["to_simple_end_mm"] += np.abs(x - x[source])
    places["to_support_mm"] = np.abs(
        np.clip(x, places["span_start_mm"], places["span_end_mm"]) - places.pop("support_mm")
    )
    return places


def along(rows: pd.DataFrame, supports: Sequence[float | str] = ()) -> pd.DataFrame:
    """`rows` with what their places add. `supports` are the faces' stations in mm, or "ends"."""
    if rows[X].isna().all():
        if supports:
            raise InputError("supports need stations, and the table has no column x_m")
        return rows.assign(x_end_mm=rows["end_mm"], is_support=False, **dict.fromkeys(PLACES, np.nan))
    member, is_bound = pd.factorize(rows["member"])[0], rows["is_bound"].to_numpy()
    is_centre = rows["support"].str.lower().isin(["centre", "center"])
    rows = rows.assign(
        is_support=_marked(rows, member, supports),
        face_mm=rows["plate_support_mm"].fillna(0) / 2 * is_centre,
        is_from_centres=is_centre.groupby(member).transform("any"),
        height_mm=rows["h_mm"].fillna(usual_height(rows["d_mm"])),
        **_from_ends(rows, member),
    )
    line = Line(rows, ~is_bound)
    whole = Line(rows, np.ones_like(is_bound)) if is_bound.any() else line
    return rows.assign(M_peak_kNm=whole.by_row(_peaks(whole)), **_places(rows, line))


@dataclass(frozen=True)
class Side:
    """The stations of one diagram from a support's face to the end of their span, as places among all rows."""

    rows: IntArray
    distance: FloatArray
    shear: FloatArray
    moment: FloatArray
    face: float
    """The distance of the face itself: half of the bearing's length, for a station at its middle."""
    span: float
    """The clear span, or NaN."""
    behind: IntArray
    """The stations between the face and the support's centre line."""
    moment_behind: FloatArray

    def critical(self, reach: float) -> tuple[int, float, float] | None:
        """How many rows lie within `reach` of the face, and the shear and the moment there.

        There is no critical section if a point load lies before it, or if it meets that of the other support.
        """
        if 2 * reach >= self.span:
            return None
        reach += self.face
        count = int(np.searchsorted(self.distance, reach - NEAR))
        far = np.flatnonzero(self.distance > self.distance[min(count, len(self.distance) - 1)] + NEAR)
        if not count or not len(far):
            return None
        x, V = self.distance[: far[0] + 1], self.shear[: far[0] + 1] * np.sign(self.shear[0])
        gaps, drops = np.diff(x), -np.diff(V)
        if (np.abs(drops) > 1e-6 * V[0])[(gaps <= NEAR) & (x[1:] < reach)].any():
            return None
        # The gentlest slope is that of the spread load alone; a steeper one may hide a point load.
        relief = reach * max(float((drops[gaps > NEAR] / gaps[gaps > NEAR]).min()), 0)
        if relief >= V[0]:
            return None
        # A span of four times the reach loses half of its shear. No shorter one may lose more.
        return count, max(V[0] - relief, V[0] / 2), float(np.interp(reach, self.distance, self.moment))


def sides(rows: pd.DataFrame) -> list[Side]:
    """Of each marked support, in each diagram."""
    if not rows["is_support"].any():
        return []
    line = Line(rows, ~rows["is_bound"].to_numpy())
    x, shear, moment, marked = line.x, 1000 * line[V], 1e6 * line[M], line["is_support"]
    starts, ends, faces, clear = (
        line[f"{name}_mm"] for name in ("span_start", "span_end", "face", "clear_span")
    )
    near = []
    for span in np.split(np.arange(len(x)), Runs(line.diagram, starts.round()).starts[1:]):
        for way, support in ((1, starts[span[0]]), (-1, ends[span[0]])):
            ordered = span[::way]
            distance = way * (x[ordered] - support)
            there, beyond, behind = (
                ordered[np.abs(distance) <= NEAR],
                ordered[distance > NEAR],
                ordered[distance < -NEAR],
            )
            if len(beyond) and marked[there].any():
                # Where the shear jumps at a support, only the last of its rows is on this side.
                own = np.concatenate([there[shear[there] == shear[there[-1]]], beyond])
                behind = behind[np.abs(shear[behind]) <= WITHIN_SUPPORT * abs(shear[own[0]])]
                forces = np.abs(x[own] - x[own[0]]), shear[own], moment[own]
                near.append(
                    Side(
                        line.place[own],
                        *forces,
                        faces[own[0]],
                        clear[own[0]],
                        line.place[behind],
                        moment[behind],
                    )
                )
    return near


def at_critical_sections(
    near: Sequence[Side], reach: FloatArray, V: FloatArray, M: FloatArray, x_end: FloatArray
) -> dict[str, FloatArray]:
    """The shear and the moment for which each station is checked, and how much further the strands have run there."""
    lessened, strained, further = V.copy(), M.copy(), np.zeros(len(V))
    for side in near:
        count, shear, moment = side.critical(float(reach[side.rows[0]])) or (0, abs(side.shear[0]), 0.0)
        rows = np.append(side.behind, side.rows[:count])
        lessened[rows] = np.minimum(V[rows], shear)
        alike = np.append(side.moment_behind, side.moment[:count]) * moment >= 0
        strained[rows] = np.where(alike, np.fmax(M[rows], abs(moment)), M[rows])
        if count:
            there = np.interp(reach[side.rows[0]] + side.face, side.distance, x_end[side.rows])
            further[rows] = np.fmax(there - x_end[rows], 0)
    return {"V": lessened, "M": strained, "x_v": further}
