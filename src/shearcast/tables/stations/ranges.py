"""Joining stations to the rows of a table that hold for a member, or for a stretch of one."""

import re

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.tables.files.reader import Sheet
from shearcast.tables.stations import identities
from shearcast.tables.stations.columns import X
from shearcast.tables.stations.envelopes import with_more
from shearcast.tables.stations.line import NEAR
from shearcast.tables.stations.parts import Part


def _loose(name: str) -> str:
    """A name as a spreadsheet or a hand may change it: 007 as 7, and `Story1 B1` as `STORY1  B1`."""
    is_number = re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", name)
    return repr(float(name)) if is_number else " ".join(name.casefold().split())


def _answers(members: pd.DataFrame) -> pd.DataFrame:
    """Each `member` with each `key` that it answers to. The lower its `rank`, the fewer members share a key."""
    storey, name, label = members["story"], members["name"], members["label"]
    keys = (members["member"], storey + " " + name, storey + " " + label, name, label, storey)
    answers = pd.concat(
        pd.DataFrame({"member": members["member"], "key": key.astype(object), "rank": rank})
        for rank, key in enumerate(keys)
    )
    # A member's full name is its alone.
    is_free = (answers["rank"] == 0) | ~answers["key"].isin(members["member"].tolist())
    return answers[is_free].dropna().drop_duplicates()


def _spelt_as(names: pd.Series, keys: pd.Series) -> pd.Series:
    """The names, with those that are no key changed to the one key that they are like."""
    names = names.astype(object)
    strangers = names[~names.isin(keys)].dropna().unique()
    if not len(strangers):
        return names
    alike = pd.Series(keys.unique(), [_loose(key) for key in keys.unique()])
    alike = alike[~alike.index.duplicated(keep=False)]
    return names.replace({name: alike.get(_loose(name), name) for name in strangers})


def _names_under_any_header(sheet: Sheet, keys: pd.Series) -> pd.Series | None:
    """The first column of names or of text in which a member is named."""
    ids = identities.id_headers(sheet)
    for header in sorted(sheet.cells, key=lambda header: header not in ids):
        names = identities.as_names(sheet.cells[header])
        if (header in ids or names.str.contains("[A-Za-z]").any()) and _spelt_as(names, keys).isin(
            keys
        ).any():
            return names
    return None


def _keys(part: Part, answers: pd.DataFrame, has_storeys: bool) -> pd.Series:
    """What each row of sections calls its member; NaN in a row that holds for all the others."""
    written = identities.as_written(part.sheet, part.headers)
    name, storey = written["member"].fillna(written["label"]), written["story"]
    if name.isna().all() and (listed := _names_under_any_header(part.rest, answers["key"])) is not None:
        name = listed
    # A stretch that carries on from the row above is of the same member.
    block = (name.notna() | ~(part.own["from_mm"] >= part.own["to_mm"].shift() - NEAR)).cumsum()
    name, storey = name.groupby(block).ffill(), storey.groupby(block).ffill()
    if pd.concat([name, part.own["from_mm"]], axis=1)[storey.isna() & name.notna()].duplicated().any():
        storey = storey.ffill().where(name.notna(), storey)
    if has_storeys:
        is_unique = written["member"].notna().groupby(block).transform("first") & identities.is_unique(
            part.headers
        )
        name = name.where(is_unique, identities.with_storey(storey, name)).fillna(storey)
    return _spelt_as(name, answers["key"])


def assigned(stations: pd.DataFrame, part: Part) -> pd.DataFrame:
    """Each `member` beside each `row` of `part` that holds for it, with the row's `from_mm` and `to_mm`.

    The rows that name a member most closely come before any others. A row that names no member is an error.
    """
    answers = _answers(stations[~stations["diagram"].duplicated()])
    keys = _keys(part, answers, stations["story"].notna().any())
    rows = part.own[["from_mm", "to_mm"]].assign(key=keys).rename_axis("row").reset_index()
    named = answers.merge(rows.dropna(subset="key"), on="key")
    named = named[named["rank"] == named.groupby("member")["rank"].transform("min")]
    if len(unused := keys.dropna().index.difference(pd.Index(named["row"]))):
        key, members = keys[unused[0]], ", ".join(map(shortened, stations["member"].unique()[:8]))
        cause = (
            "has another row under another of its names"
            if answers["key"].eq(key).any()
            else f"is not among the forces, which have {members}"
        )
        raise InputError(
            f"{part.sheet.name}, row {unused[0]}: member {shortened(key)!r} {cause}; correct or remove the row"
        )
    others = answers.loc[
        ~answers["member"].astype(object).isin(named["member"].tolist()), ["member"]
    ].drop_duplicates()
    general = others.merge(rows[rows["key"].isna()], how="cross")
    return pd.concat([named, general])[["member", "row", "from_mm", "to_mm"]].drop_duplicates()


def edges(stations: pd.DataFrame, holding: pd.DataFrame) -> pd.DataFrame:
    """Each `diagram` with each `x` at which one of the rows that are `holding` starts or ends."""
    places = holding.melt("member", ["from_mm", "to_mm"], value_name="x").dropna()[["member", "x"]]
    diagrams = stations.loc[~stations["diagram"].duplicated(), ["member", "diagram"]]
    return diagrams.merge(places.drop_duplicates(), on="member")[["diagram", "x"]]


def joined(
    stations: pd.DataFrame, holding: pd.DataFrame, place: str, column: str, is_optional: bool
) -> pd.DataFrame:
    """The stations with the row that holds at each in `column`. At a change both rows do, each in a case of its own.

    If the table `is_optional`, a member for which it has no row gets -1.
    """
    member, members = pd.factorize(stations["member"])
    holding = holding.assign(member=members.get_indexer(holding["member"]))
    pairs = pd.DataFrame({"case": stations.index, "member": member, X: stations[X]}).merge(
        holding, on="member"
    )
    past_start, before_end = pairs[X] - pairs["from_mm"], pairs["to_mm"] - pairs[X]
    is_inner = ~(past_start.abs() <= NEAR) & ~(before_end.abs() <= NEAR)
    pairs = pairs.assign(is_inner=is_inner)[~(past_start < -NEAR) & ~(before_end < -NEAR)]
    is_needed = np.isin(member, holding["member"]) | (not is_optional)
    if (is_lacking := is_needed & ~stations.index.isin(pairs["case"])).any():
        name, x = stations[["member", X]].iloc[is_lacking.argmax()]
        where = f" at {x / 1000:g} m" if pd.notna(x) else ""
        raise InputError(f"{place}: no row holds for member {shortened(name)!r}{where}")
    inner = pairs[pairs["is_inner"]]
    if (twice := inner["case"].duplicated(keep=False)).any():
        first, second = inner[inner["case"] == inner["case"][twice].iloc[0]]["row"].iloc[:2]
        raise InputError(
            f"{place}: rows {first} and {second} hold for the same station; "
            "give each its own member, or from_m and to_m"
        )
    rows, again = pairs.set_index("case")["row"], pairs["case"].duplicated().to_numpy()
    stations = stations.assign(**{column: rows[~again].reindex(stations.index, fill_value=-1)})
    return with_more(stations, stations.loc[rows.index[again]].assign(**{column: np.asarray(rows[again])}))
