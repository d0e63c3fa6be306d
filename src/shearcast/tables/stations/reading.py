"""From a table of forces, and whatever describes the sections, to checked stations."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.core.notes import Note
from shearcast.tables.columns import names
from shearcast.tables.files.reader import AS_SAVED, Reading, Sheet
from shearcast.tables.stand_ins.filling import Caveats, about_column, add
from shearcast.tables.stations import cases, columns, ranges
from shearcast.tables.stations.columns import PART, SECTION, M, V, X
from shearcast.tables.stations.parts import Part, Source, parted, sheet_from
from shearcast.tables.table import Table, parse

STIRRUPS = {"rho_v_pct", "fyv_MPa", "stirrup_angle_deg", *SECTION.standing_in_for("rho_v_pct")}
OF_A_SECTION = (
    "As_top_mm2",
    "d_top_mm",
    "dp_mm",
    "dp_end_mm",
    "harp_mm",
    "span_mm",
    "dv_mm",
    "transfer_mm",
    "fc_deck_MPa",
    "member_type",
)
RESULT = re.compile(r"V_(?!demand|lateral|dead)[a-z][a-z0-9_]{2,}_(kN|kip)")


@dataclass(frozen=True)
class Stations:
    table: Table
    """The sections. Its values have a row for each row of the sheet, and then one for each further case."""
    own: pd.DataFrame
    """The columns of `STATION` for the same rows, and each one's `owner` among the rows of the sheet."""
    unread: tuple[str, ...] = ()
    """In the tables of sections."""


def _members(part: Part) -> pd.Series:
    """Each row's member. Without stations along it, a row is a member by itself."""
    own, cells = part.own, part.rest.cells
    if part.has("member"):
        # A label such as B1 comes again in each storey.
        is_label = part.has("story") and not part.headers["member"][0].lower().startswith("unique")
        named = own["story"].fillna("") + " " + own["member"] if is_label else own["member"]
        return named.str.replace(r"^(\d+)\.0$", r"\1", regex=True)
    ids = [header for header in cells if any(sense.term == "id" for sense in names.read(header).senses)]
    named = cells[ids[0]].astype(str).str.strip().replace("", None) if ids else own["member"]
    if part.has(X):
        return (named if named.dropna().duplicated().any() else own["member"]).fillna("Member")
    return (
        named
        if part.has("from_mm") or not part.has(V)
        else named.fillna("Row " + own.index.to_series().astype(str))
    )


def _forces(part: Part) -> pd.DataFrame:
    if not part.has(V):
        raise InputError(
            f"{part.sheet.name}: a design check needs the column {V}; found "
            f"{', '.join(shortened(str(each)) for each in part.sheet.cells.columns[:30]) or 'none'}. "
            f'If it has another name, say so with --column "its name={V}"'
        )
    own = part.own
    moment = own[M].fillna(-own["M_hogging_kNm"])
    return own.assign(**{M: moment, "member": _members(part).fillna("Member"), "owner": own.index})


def _canonical(part: Part) -> tuple[pd.DataFrame, Table]:
    """The beam table's part of a sheet, with what is read as numbers in our units and under our names."""
    table = parse(part.rest, PART)
    read = {header: name for name, (header, _) in table.headers.items()}
    skipped = [header for header, meaning in part.rest.reading.columns.items() if not meaning]
    others = table.shown.drop(columns=[*read, *skipped])
    return pd.concat([table.values[list(read.values())], others], axis=1), table


def _with(
    cells: pd.DataFrame, own: pd.DataFrame, part: Part, overrides: bool
) -> tuple[pd.DataFrame, pd.DataFrame, Table]:
    """The stations with the columns of one more table."""
    theirs, table = _canonical(part)
    replace(table, problems=pd.concat([part.problems, table.problems])).refuse_problems()
    if part.own.empty:
        raise InputError(f"{part.sheet.name}: there are no rows")
    given = [*(name for name in table.headers if name not in ("id", "note")), *filter(part.has, OF_A_SECTION)]
    if overrides:
        cells, theirs = (
            cells.drop(columns=list(STIRRUPS), errors="ignore"),
            theirs[[name for name in theirs if name in STIRRUPS]],
        )
    elif twice := [name for name in given if name in cells or (name in own and own[name].notna().any())]:
        raise InputError(f"{part.sheet.name} gives {twice[0]}, which is given already; keep one of the two")
    keyed = (
        part
        if part.has("member") or not own["member"].isin(_members(part).dropna()).any()
        else replace(part, own=part.own.assign(member=_members(part)))
    )
    more = ranges.at_changes(own, keyed)
    source = np.concatenate([own.index, more["owner"]])
    own = pd.concat([own, more.set_axis(own.index.max() + 1 + np.arange(len(more)))])
    cells = cells.loc[source].set_axis(own.index)
    pairs = ranges.joined(own, keyed)
    again = pairs["label"].duplicated()
    labels = pd.Index(pairs["label"].mask(again, own.index.max() + again.cumsum()))
    own, cells = (each.loc[pairs["label"]].set_axis(labels) for each in (own, cells))
    theirs, details = (each.loc[pairs["row"]].set_axis(labels) for each in (theirs, part.own))
    own = own.assign(**{name: details[name] for name in filter(part.has, OF_A_SECTION)})
    cells = pd.concat([cells, theirs.drop(columns=[name for name in theirs if name in cells])], axis=1)
    return cells.sort_index(), own.sort_index(), table


def _rules(values: pd.DataFrame, own: pd.DataFrame) -> pd.DataFrame:
    h = values["h_mm"].fillna(values["d_mm"] / 0.9)
    faults = {
        name: ("it must be less than the height h_mm", own[name] >= h)
        for name in ("d_top_mm", "dp_mm", "dp_end_mm", "dv_mm")
    }
    faults["fc_deck_MPa"] = (
        "the deck is the top flange, so give bf_top_mm and tf_top_mm",
        own["fc_deck_MPa"].notna() & ~(values["tf_top_mm"] > 0),
    )
    faults["harp_mm"] = (
        "harped strands need dp_end_mm, harp_mm and stations",
        (own["harp_mm"].notna() | own["dp_end_mm"].notna())
        & own[["harp_mm", "dp_end_mm", X]].isna().any(axis=1),
    )
    lines = [(row, name, cause) for name, (cause, rows) in faults.items() for row in own.index[rows]]
    return pd.DataFrame(lines, columns=["row", "column", "cause"])


def _caveats(table: Table) -> Caveats:
    """The doubts that matter to a design check. A yield strength alone is how stirrups are sized."""
    strength = table.headers.get("fyv_MPa", ("", 1))[0]
    doubts = {
        text: rows
        for text, rows in table.caveats.doubts.items()
        if not strength or Note.of(text).column != strength
    }
    skipped = [header for header, meaning in table.sheet.reading.columns.items() if not meaning]
    for header in table.unread:
        if (
            columns.is_force(header)
            and header not in skipped
            and not RESULT.fullmatch(header)
            and not names.OWN_RESULT.fullmatch(header)
        ):
            cells = table.shown[header].astype(str).fillna("")
            doubts = {text: rows for text, rows in doubts.items() if Note.of(text).column != header}
            add(
                doubts,
                about_column(header, "holds a force that is not read"),
                cells.str.contains("[1-9]") & ~cells.str.contains(r"(?i)e-[1-9]\d|e-0?[6-9]"),
            )
    return replace(table.caveats, doubts=doubts)


def read_stations(
    forces: Source,
    sections: Source | None = None,
    cells: Mapping[str, object] | None = None,
    stirrups: Source | None = None,
    combinations: Sequence[str] | None = (),
    reading: Reading = AS_SAVED,
) -> Stations:
    """`cells` hold for every station. `stirrups` replace any that the other tables give.

    `combinations` are the cases to check: by default the factored ones, and with None all rows.
    """
    sheet = sheet_from(forces, "the table", reading)
    sheet = sheet if combinations is None else cases.factored(sheet, combinations)
    beside = replace(reading, sheet=None)
    others = [(parted(sheet_from(sections, "the sections", beside)), False)] if sections is not None else []
    if cells:
        others.append((parted(sheet_from(pd.DataFrame([cells]), "the section", AS_SAVED)), False))
    if stirrups is not None:
        others.append((parted(sheet_from(stirrups, "the stirrups", AS_SAVED)), True))
    part = parted(sheet, (V, X))
    known = [str(header) for each in (part, *(other for other, _ in others)) for header in each.sheet.cells]
    if lacking := reading.columns.keys() - {reading.key(header) for header in known}:
        raise InputError(f"{sheet.name}: there is no column {min(lacking)!r} to map")
    own, problems, unread = _forces(part), [part.problems], list[str]()
    if others and len(own):
        joined, first = _canonical(part)
        problems.append(first.problems)
        remarks = first.remarks
        for other, overrides in others:
            joined, own, read = _with(joined, own, other, overrides)
            if other.sheet.name == "the section" and read.unread:
                raise InputError(
                    f"a section has no input {shortened(read.unread[0])!r}; docs/tables.md lists the names"
                )
            unread, remarks = unread + read.unread * (not overrides), remarks + read.remarks
        exact = {name: name for name in joined if name in {column.name for column in SECTION.readable}}
        code_pages = [sheet.guessed_code_page, *(other.sheet.guessed_code_page for other, _ in others)]
        joined_sheet = Sheet(
            sheet.name,
            joined,
            reading=Reading(exact, part.rest.reading.decimal),
            guessed_code_page=next(filter(None, code_pages), None),
        )
        table = parse(joined_sheet, SECTION)
        table = replace(table, remarks=remarks)
    else:
        first = table = parse(part.rest, SECTION)
    found = pd.concat([*problems, table.problems, _rules(table.values, own)])
    found = found.assign(row=own["owner"].loc[found["row"]].to_numpy()).drop_duplicates(["row", "column"])
    shown = part.shown.assign(**{header: first.shown[header] for header in first.meanings})
    meanings = {**first.meanings, **{header: name for name, (header, _) in part.headers.items()}}
    table = replace(
        table, caveats=_caveats(table), problems=found.sort_values("row", kind="stable", ignore_index=True)
    )
    return Stations(replace(table, sheet=sheet, shown=shown, meanings=meanings), own, tuple(unread))
