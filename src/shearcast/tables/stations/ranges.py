"""Joining stations to the rows of a table that hold for a member, or for a stretch of one."""

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.tables.stations.columns import M, V, X
from shearcast.tables.stations.parts import Part

NEAR = 0.5
"""In mm: a station this close to the end of a stretch counts as on it."""
SERIES = ["member", "combination", "step_type", "step_number"]
"""The rows that agree in these make one diagram."""


def diagram(stations: pd.DataFrame) -> pd.Series:
    return stations.groupby(SERIES, dropna=False, sort=False).ngroup()


def _pairs(stations: pd.DataFrame, part: Part) -> pd.DataFrame:
    """Each station's `label` beside each row of `part` that is about its member. A member's own rows come first."""
    rows = part.own[["member", "from_mm", "to_mm"]].rename_axis("row").reset_index()
    left = stations[["member", X]].rename_axis("label").reset_index()
    named = left.merge(rows.dropna(subset="member"), on="member")
    general = rows[rows["member"].isna()].drop(columns="member")
    return pd.concat([named, left[~left["member"].isin(rows["member"])].merge(general, how="cross")])


def at_changes(stations: pd.DataFrame, part: Part) -> pd.DataFrame:
    """More stations, where the section changes between two that are given. Each belongs to the row before it."""
    placed = stations.dropna(subset=X)
    if placed.empty or not (part.has("from_mm") or part.has("to_mm")):
        return stations.iloc[:0]
    placed = placed.assign(diagram=diagram(placed)).sort_values(X, kind="stable")
    edges = _pairs(placed.drop_duplicates("diagram").set_index("diagram"), part)
    edges = (
        edges.melt("label", ["from_mm", "to_mm"], value_name="edge")
        .dropna()
        .rename(columns={"label": "diagram"})
    )
    edges = edges[["diagram", "edge"]].drop_duplicates().sort_values("edge")
    before, after = (
        pd.merge_asof(edges, placed, left_on="edge", right_on=X, by="diagram", direction=side)
        for side in ("backward", "forward")
    )
    share = (before["edge"] - before[X]) / (after[X] - before[X])
    # Where a point load may lie between the two, the shear can be that of either.
    slope = 1000 * (after[M] - before[M]).abs() / (after[X] - before[X])
    even = np.isclose(slope, (before[V] + after[V]).abs() / 2, rtol=0.02)
    larger = before[V].where(before[V].abs() >= after[V].abs(), after[V])
    between = {name: before[name] + share * (after[name] - before[name]) for name in (V, M)}
    sag = (after[V] - before[V]).abs() * (after[X] - before[X]) / 2000 * share * (1 - share)
    found = before.assign(
        **{
            X: before["edge"],
            V: between[V].where(even, larger),
            M: between[M] + sag * (even | (between[M] > 0)),
            "support": None,
        }
    )
    inside = (before["edge"] - before[X] > NEAR) & (after[X] - before["edge"] > NEAR)
    return found.loc[inside, stations.columns].astype({"owner": int})


def joined(stations: pd.DataFrame, part: Part) -> pd.DataFrame:
    """`label` and `row` for each station and each row of `part` that holds there; at a change, both do."""
    pairs = _pairs(stations, part)
    pairs = pairs[~(pairs[X] < pairs["from_mm"] - NEAR) & ~(pairs[X] > pairs["to_mm"] + NEAR)]
    if len(lacking := stations.index.difference(pd.Index(pairs["label"]))):
        member, x = stations.loc[lacking[0], ["member", X]]
        where = f" at {x / 1000:g} m" if pd.notna(x) else ""
        raise InputError(f"{part.sheet.name}: no row holds for member {shortened(member)!r}{where}")
    inner = pairs[
        ~((pairs[X] - pairs["from_mm"]).abs() <= NEAR) & ~((pairs[X] - pairs["to_mm"]).abs() <= NEAR)
    ]
    if (twice := inner["label"].duplicated(keep=False)).any():
        first, second = inner[inner["label"] == inner["label"][twice].iloc[0]]["row"].iloc[:2]
        raise InputError(
            f"{part.sheet.name}: rows {first} and {second} hold for the same station; "
            "give each its own member, or from_m and to_m"
        )
    return pairs[["label", "row"]].sort_values("label", kind="stable")
