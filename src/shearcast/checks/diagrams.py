"""What follows from the stations' places along a member: envelopes, supports, peak moments and the strands' path."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from shearcast.checks.clear_spans import spans_of, to_simple_end
from shearcast.checks.line import Line
from shearcast.checks.point_loads import near_supports
from shearcast.core.arrays import FloatArray, IntArray
from shearcast.core.errors import InputError
from shearcast.tables.stations.columns import M, V, X
from shearcast.tables.stations.ranges import NEAR, diagram

NO = ("", "0", "0.0", "no", "n", "false", "-", "none", "nan")
PLACES = ("clear_span_mm", "to_support_mm", "load_mm", "load_share", "to_simple_end_mm")


def enveloped(rows: pd.DataFrame) -> pd.DataFrame:
    """An envelope's forces need not act together, so each moment meets the larger shear and the larger tension."""
    step = rows["step_type"].str.lower()
    pairs = rows[step.isin(["max", "min"])].assign(size=rows[V].abs())
    if pairs.empty:
        return rows
    place = ["member", "combination", X]
    pairs["turn"] = pairs.groupby([*place, "step_type"], dropna=False).cumcount()
    together = pairs.groupby([*place, "turn"], dropna=False)
    larger = rows[V].loc[together["size"].transform("idxmax")].set_axis(pairs.index)
    return rows.assign(
        **{
            V: larger.combine_first(rows[V]),
            "N_kN": together["N_kN"].transform("max").combine_first(rows["N_kN"]),
        }
    )


def _peaks(line: pd.DataFrame) -> pd.Series:
    """The largest moment of the same sign around each station, where the diagram shows that it is the peak."""
    same = line["diagram"] == line["diagram"].shift(-1)
    size, shear, gap = line[M].abs(), line[V].abs(), (line[X].shift(-1) - line[X]) / 1000
    # Where the shear changes sign between two stations, the moment rises above both.
    share = shear / (shear + shear.shift(-1))
    between = np.fmin(
        size + shear * gap * share / 2, (size + shear * gap.shift() * (1 - share.shift()) / 2).shift(-1)
    )
    top = np.fmax(
        size, between.where(same & (line[V] * line[V].shift(-1) < 0) & (line[M] * line[M].shift(-1) > 0))
    )
    run = (~same.shift(fill_value=False) | (np.sign(line[M]) != np.sign(line[M]).shift())).cumsum()
    peak, ends = top.groupby(run).transform("max"), line.groupby("diagram")[X]
    is_open = ((line[X] == ends.transform("min")) | (line[X] == ends.transform("max"))) & ~line["is_support"]
    return peak.mask((is_open & (top >= peak)).groupby(run).transform("any"))


def _harped(rows: pd.DataFrame, from_end: pd.Series) -> dict[str, pd.Series]:
    """The strands' centre falls in a line from `dp_end_mm` at each end to `dp_mm` at `harp_mm` from it."""
    low = rows["dp_mm"].fillna(rows["d_mm"])
    slope = (low - rows["dp_end_mm"]) / rows["harp_mm"]
    lift = rows["Aps_mm2"] * rows["prestress_MPa"] * np.sin(np.arctan(slope)) / 1000
    return {
        "dp_mm": (low - slope * (rows["harp_mm"] - from_end).clip(lower=0)).fillna(rows["dp_mm"]),
        "Vp_kN": rows["Vp_kN"].fillna(lift.where(from_end < rows["harp_mm"] - NEAR)),
    }


def along(rows: pd.DataFrame, supports: Sequence[float | str] = ()) -> pd.DataFrame:
    """`rows` with what their places add. `supports` are the faces' stations in mm, or "ends"."""
    x, members = rows[X], rows.groupby("member", sort=False)[X]
    if x.isna().all():
        if supports:
            raise InputError("supports need stations, and the table has no column x_m")
        return rows.assign(x_end_mm=rows["end_mm"], is_support=False, **dict.fromkeys(PLACES, np.nan))
    first, last = members.transform("min"), members.transform("max")
    is_support = ~rows["support"].fillna("").str.lower().isin(NO)
    for place in supports:
        at = (x == first) | (x == last) if isinstance(place, str) else (x - place).abs() <= NEAR
        if not at.any():
            raise InputError(f"there is no station at the support at {float(place) / 1000:g} m")
        is_support |= at
    is_support = is_support.groupby([rows["member"], x]).transform("any")
    # A table may stop short of the far end, which shows by its moment, unless the span is given.
    at_last = rows[M].abs().where(x == last).groupby(rows["member"]).transform("max")
    ends_there = at_last <= 0.1 * rows[M].abs().groupby(rows["member"]).transform("max")
    from_end = np.fmin(x - first.clip(upper=0), rows["span_mm"].fillna(last.where(ends_there)) - x).clip(
        lower=0
    )
    rows = rows.assign(
        is_support=is_support, diagram=diagram(rows), from_end_mm=from_end, x_end_mm=from_end + rows["end_mm"]
    )
    is_centre = rows["support"].str.lower().isin(["centre", "center"])
    rows = rows.assign(face_mm=rows["plate_support_mm"].fillna(0) / 2 * is_centre)
    ordered = Line.of(rows)
    spans = spans_of(ordered, rows["span_mm"].to_numpy()[ordered.place])
    places = {"clear_span_mm": spans.clear, "to_simple_end_mm": to_simple_end(ordered)}
    places |= near_supports(ordered, spans)
    rows = rows.assign(**{name: ordered.by_row(values) for name, values in places.items()})
    line = rows[["diagram", X, V, M, "is_support"]].sort_values(["diagram", X], kind="stable")
    return rows.assign(M_peak_kNm=_peaks(line), **_harped(rows, from_end))


@dataclass(frozen=True)
class Side:
    """The stations of one diagram from a support's face onwards, as places among all rows."""

    rows: IntArray
    distance: FloatArray
    shear: FloatArray
    moment: FloatArray
    face: float
    """The distance of the face itself: half of the bearing's length, for a station at its middle."""

    def critical(self, reach: float) -> tuple[IntArray, float, float] | None:
        """The rows within `reach` of the face, and the shear and the moment there. A point load leaves none."""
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
        slope = max(float((drops[gaps > NEAR] / gaps[gaps > NEAR]).min()), 0)
        return (
            self.rows[:count],
            max(V[0] - slope * reach, 0),
            float(np.interp(reach, self.distance, self.moment)),
        )


def sides(rows: pd.DataFrame) -> list[Side]:
    if not rows["is_support"].any():
        return []
    found = []
    x, shear, moment, marked = (rows[name].to_numpy() for name in (X, V, M, "is_support"))
    faces = (
        rows["plate_support_mm"].fillna(0) / 2 * rows["support"].str.lower().isin(["centre", "center"])
    ).to_numpy()
    for places in rows.groupby("diagram").indices.values():
        ordered = np.asarray(places)[np.argsort(x[places], kind="stable")]
        for at in np.unique(x[ordered][marked[ordered]]):
            for way in (1, -1):
                line = ordered[::way]
                there, beyond = line[x[line] == at], line[way * (x[line] - at) > 0]
                if len(beyond):
                    # Where the shear jumps at a support, only the last of its rows is on this side.
                    own = np.concatenate([there[shear[there] == shear[there[-1]]], beyond])
                    found.append(
                        Side(own, np.abs(x[own] - at), 1000 * shear[own], 1e6 * moment[own], faces[own[0]])
                    )
    return found


def at_critical_sections(
    near: Sequence[Side], reach: FloatArray, V: FloatArray, M: FloatArray
) -> dict[str, FloatArray]:
    """The shear and the moment for which each station is checked."""
    lessened, strained = V.copy(), M.copy()
    for side in near:
        if found := side.critical(float(reach[side.rows[0]])):
            rows, shear, moment = found
            lessened[rows] = np.minimum(V[rows], shear)
            alike = side.moment[: len(rows)] * moment >= 0
            strained[rows] = np.where(alike, np.fmax(M[rows], abs(moment)), M[rows])
    return {"V": lessened, "M": strained}
