"""The page's check of a member: from its form, and perhaps a table of forces, to each code's verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from typing import Any

import pandas as pd

from shearcast.checks.ratio_text import ratio_text
from shearcast.checks.spans import simple_span
from shearcast.checks.verdict import OUT_OF_SCOPE, VERDICTS
from shearcast.core.errors import InputError
from shearcast.core.log import quiet
from shearcast.documents.design_sheet import Outcome, design_sheet, diagram, outcome
from shearcast.documents.member_inputs import Typed
from shearcast.documents.proposals import Proposals, proposals_for
from shearcast.members.units import Units
from shearcast.report import form_drawings
from shearcast.server.uploads import Upload, unread_message, without_flags
from shearcast.tables.drawn_member import FIELDS, OF_THE_LOADS, Drawn, drawn
from shearcast.tables.files.reader import Sheet
from shearcast.tables.form_fields import SimpleSpan, in_words, point_load, read_form
from shearcast.tables.stations.columns import M, V
from shearcast.tables.stations.reading import read_stations
from shearcast.tables.table import frame_sheet
from shearcast.verdicts.members import Design, Summary, checked_design

MOST_MEMBERS = 20
"""Shown on the page, the worst first. The sheet has all."""


@dataclass(frozen=True)
class Member:
    design: Design
    typed: Typed
    proposals: Proposals


def _span(loads: Mapping[str, Any], units: Units) -> SimpleSpan:
    if "span" not in loads:
        raise InputError("Give the span that the loads act on")
    points = [
        point_load("Point loads", text, units) for text in loads.get("points", "").split(";") if text.strip()
    ]
    return SimpleSpan(loads["span"], loads.get("uniform", 0.0), points)


def _design(asked: Upload, forces: Sheet, section: Drawn | None, codes: Sequence[str]) -> Design:
    cells, zones = (section.cells, section.zones) if section else (None, None)
    stations = read_stations(forces, cells=cells, stirrups=zones, reading=asked.reading)
    if not asked.content and len(problems := stations.table.problems):
        raise InputError(f"{problems['column'].iloc[0]}: {problems['cause'].iloc[0]}")
    return checked_design(stations, codes, models=asked.models, units=asked.units)


def _member(asked: Upload) -> Member:
    fields, units = read_form(FIELDS, asked.typed, asked.units), asked.units
    loads = {name: fields.pop(name) for name in OF_THE_LOADS if name in fields}
    at_section = {name: loads.pop(name) for name in (V, M) if name in loads}
    # A table of forces may hold its own sections.
    section = drawn(fields) if fields or not asked.content else None
    if sum(map(bool, (asked.content, loads, at_section))) != 1 or (at_section and V not in at_section):
        raise InputError(
            "Give just one of these: a span with its loads, the shear and moment at a section, or a table of forces"
        )
    span = _span(loads, units) if loads else None
    if span:
        forces = frame_sheet(simple_span(*span), "the simple span")
    else:
        forces = asked.forces() if asked.content else frame_sheet(pd.DataFrame([at_section]), "the section")
    design = _design(asked, forces, section, asked.codes)
    if not section:
        return Member(design, Typed(span), proposals_for(design, units))
    codes = [checked.equation.name for checked in design.checks]
    bare = fields | {"stirrups": "none"}
    if "fyv_MPa" in section.cells:
        bare["fyv_MPa"] = section.cells["fyv_MPa"]

    @cache
    def with_room_for(area: float) -> Design | None:
        """Stirrups of another bar move the steel, and with it the critical sections."""
        try:
            return _design(asked, forces, drawn(bare, room_for=area), codes)
        except InputError:
            return None

    return Member(design, Typed(span, section), proposals_for(design, units, with_room_for))


def _badness(summary: Summary) -> tuple[int, float]:
    utilisation = 0.0 if summary.place is None else summary.checked.utilisation[summary.place]
    return VERDICTS.index(summary.verdict), utilisation


def _code(said: Outcome, units: Units) -> dict[str, Any]:
    return {
        "title": said.title,
        "verdict": said.verdict,
        "governs": said.governs.removesuffix(", in row 1"),
        "utilisation": ratio_text(said.utilisation),
        "notes": [in_words(without_flags(text), units) for text in (*said.findings, *said.notes)],
        "stirrups": said.proposal,
    }


@quiet()
def verdicts(asked: Upload) -> dict[str, Any]:
    checked, units = _member(asked), asked.units
    design, (span, section) = checked.design, checked.typed
    members = [
        (name, list(summaries))
        for name, summaries in groupby(design.summaries, key=lambda summary: summary.member)
    ]
    members.sort(key=lambda member: max(map(_badness, member[1])), reverse=True)
    table = design.stations.table
    remarks = [*table.sheet.remarks, *table.remarks] if asked.content else []
    remarks += [f"Columns that were not read: {', '.join(table.unread)}"] * bool(table.unread)
    remarks += [f"The {MOST_MEMBERS} worst of {len(members)} members are shown; the sheet has all"] * (
        len(members) > MOST_MEMBERS
    )
    pictures = [form_drawings.section(section, units)] if section else []
    return {
        "pictures": pictures + ([form_drawings.span(span, units)] if span else []),
        "remarks": [*remarks, OUT_OF_SCOPE],
        "unread": unread_message(table),
        "members": [
            {
                "name": name,
                "drawing": diagram(design, name, units),
                "codes": [
                    _code(outcome(design, summary, checked.proposals, units), units) for summary in summaries
                ],
            }
            for name, summaries in members[:MOST_MEMBERS]
        ],
    }


@quiet()
def sheet(asked: Upload) -> str:
    checked = _member(asked)
    return design_sheet(checked.design, asked.units, typed=checked.typed, proposals=checked.proposals)
