"""Whose forces or section each row holds: its member's names, and its case."""

import re

import numpy as np
import pandas as pd
from pandas.api.types import is_string_dtype

from shearcast.tables.columns import names
from shearcast.tables.columns.values import Headers
from shearcast.tables.files.reader import Sheet
from shearcast.tables.stations import cases
from shearcast.tables.stations.columns import IDENTITY, X

SAMPLE = 200
STEP = r"(?i)(max|min)(?:imum)?"
STEP_IN_NAME = r"(?i)^(.*?\S)(?:[ _:-]+| ?\((?:\w+:)?)(max|min)(?:imum)?\)?$"
"""As in `ENV Max` and `ENV(min)`."""


def as_names(cells: pd.Series) -> pd.Series:
    """Cells as text, NaN if empty; without the apostrophe by which a file keeps `=B1` from being a formula."""
    codes, distinct = cells.factorize()
    whole = (
        f"{cell:.0f}" if isinstance(cell, float) and cell.is_integer() else str(cell)
        for cell in distinct.tolist()
    )
    text = pd.Series(whole, dtype=str).str.replace("\u00a0", " ").str.strip()
    text = text.str.replace(r"^'([=+@-])", r"\1", regex=True)
    return pd.Series(text.mask(text == "").array.take(codes, allow_fill=True), cells.index)


def _may_be(header: str, cells: pd.Series) -> list[str]:
    """What a column can be by its words: the sides of an envelope, or cases."""
    texts = [text for cell in cells.dropna().unique().tolist() if (text := str(cell).strip())]
    if not texts or any(sense.term in ("id", "note") for sense in names.read(header).senses):
        return []
    if all(re.fullmatch(STEP, text) for text in texts):
        return ["step_type"]
    states = list(map(cases.names_a_limit_state, texts))
    # MIDAS calls its cases Load, and so do people call an amount such as 20 kN/m.
    is_load = header.lower() == "load" and all(re.match(r"(?i)[a-z]|.*\(\w+\)$", text) for text in texts)
    return ["combination"] * (is_load or any(states)) + ["case_type"] * all(states)


def by_content(sheet: Sheet, headers: Headers) -> dict[str, tuple[str, float]]:
    """The columns of cases that have headers which we do not know, told by their first cells."""
    taken = {header for header, _ in headers.values()} | sheet.reading.mapped(list(sheet.cells)).keys()
    told: dict[str, tuple[str, float]] = {}
    for header in sheet.cells:
        if header not in taken and is_string_dtype(sheet.cells[header].dtype):
            free = [
                name
                for name in _may_be(header, sheet.cells[header].iloc[:SAMPLE])
                if name not in {*headers, *told}
            ]
            told |= dict.fromkeys(free[:1], (header, 1.0))
    return told


def id_headers(sheet: Sheet) -> list[str]:
    """The columns that a beam table would take for its rows' names."""
    return [
        header
        for header, meaning in zip(sheet.cells, sheet.meanings, strict=True)
        if any(sense.term == "id" for sense in names.read(meaning).senses)
    ]


def as_written(sheet: Sheet, headers: Headers) -> pd.DataFrame:
    absent = pd.Series(np.nan, sheet.cells.index, dtype=str)
    return pd.DataFrame(
        {name: as_names(sheet.cells[headers[name][0]]) if name in headers else absent for name in IDENTITY}
    )


def _held_within(cells: pd.Series, blocks: pd.Series) -> pd.Series:
    """Empty cells take the one above, as long as `blocks` stays the same."""
    if cells.count() in (0, len(cells)):
        return cells
    block = blocks.fillna("")
    return cells.groupby((block != block.shift()).cumsum()).ffill()


def with_storey(storey: pd.Series, label: pd.Series) -> pd.Series:
    return (storey + " " + label).fillna(label)


def is_unique(headers: Headers) -> bool:
    """Whether the members' names differ from storey to storey. A label such as B1 comes again in each."""
    return headers.get("member", ("",))[0].lower().startswith("unique")


def of_forces(sheet: Sheet, headers: Headers) -> pd.DataFrame:
    """The columns of `IDENTITY`, in which what is written once holds for its block.

    `member` is the full name, `name` that without its storey, and `is_continued` marks a row without a case of
    its own. A row with neither name nor station is a member by itself.
    """
    written = as_written(sheet, headers)
    storey, label, case = (written[name].ffill() for name in ("story", "label", "combination"))
    name = _held_within(
        written["member"], with_storey(storey, label) if "label" in headers else label
    ).fillna(label)
    if name.isna().all() and (ids := id_headers(sheet)):
        listed = as_names(sheet.cells[ids[0]]).ffill()
        # Beside stations, names that never repeat are those of the stations.
        name = listed if X not in headers or listed.dropna().duplicated().any() else name
    member = name if is_unique(headers) else with_storey(storey, name)
    if member.hasnans:
        member = member.fillna("Member" if X in headers else "Row " + member.index.to_series().astype(str))
    details = {
        column: _held_within(written[column], case) for column in ("case_type", "step_type", "step_number")
    }
    return pd.DataFrame(
        {"member": member, "name": name, "label": label, "story": storey, "combination": case}
        | details
        | {
            "is_continued": written["combination"].isna()
            & written["case_type"].isna()
            & written["step_type"].isna()
        }
    )


def with_steps(rows: pd.DataFrame, are_chosen: bool) -> pd.DataFrame:
    """`step_type` as Max or Min wherever a row is one side of an envelope, also if its case's name says so.

    A case such as `ULS Max` without its Min is a case by itself only if the cases `are_chosen` by the user.
    """
    steps = {
        step: match[1].title()
        for step in rows["step_type"].dropna().unique()
        if (match := re.fullmatch(STEP, step))
    }
    rows = rows.assign(step_type=rows["step_type"].replace(steps))
    named = {
        case: match
        for case in rows["combination"].dropna().unique()
        if (match := re.match(STEP_IN_NAME, case))
    }
    sides = {(match[1], match[2].title()) for match in named.values()}
    named = {
        case: match
        for case, match in named.items()
        if not are_chosen or {(match[1], "Max"), (match[1], "Min")} <= sides
    }
    if not named:
        return rows
    case = rows["combination"]
    return rows.assign(
        combination=case.replace({name: match[1] for name, match in named.items()}),
        step_type=rows["step_type"].fillna(
            case.map({name: match[2].title() for name, match in named.items()})
        ),
    )
