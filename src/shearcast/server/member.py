"""The page's check of a member: from its form, and perhaps a table of forces, to each code's verdict."""

import math
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import pandas as pd

from shearcast.checks.spans import simple_span
from shearcast.checks.verdict import LIMIT, OUT_OF_SCOPE, VERDICTS
from shearcast.checks.zones import Zone
from shearcast.core.errors import InputError
from shearcast.core.log import quiet
from shearcast.documents import design_folder
from shearcast.members.units import Units
from shearcast.report import form_drawings
from shearcast.report.drawings import written
from shearcast.server.uploads import Upload
from shearcast.tables.drawn_member import FIELDS, OF_THE_LOADS, drawn
from shearcast.tables.form_fields import in_words, point_load, read_form
from shearcast.tables.stations.columns import M, V
from shearcast.tables.stations.reading import read_stations
from shearcast.tables.table import frame_sheet
from shearcast.verdicts.members import Design, Summary, checked_design

MOST_MEMBERS = 20
"""Shown on the page, the worst first. The sheet has all."""


@dataclass(frozen=True)
class Member:
    design: Design
    pictures: list[str]


def _member(asked: Upload) -> Member:
    given, units = read_form(FIELDS, asked.typed, asked.units), asked.units
    loads = {name: given.pop(name) for name in OF_THE_LOADS if name in given}
    at_section = {name: loads.pop(name) for name in (V, M) if name in loads}
    # A table of forces may hold its own sections.
    section = drawn(given) if given or not asked.content else None
    pictures = [str(form_drawings.section(section, units))] if section else []
    if sum(map(bool, (asked.content, loads, at_section))) != 1 or (at_section and V not in at_section):
        raise InputError(
            "Give just one of these: a span with its loads, the shear and moment at a section, or a table of forces"
        )
    if loads:
        if "span" not in loads:
            raise InputError("Give the span that the loads act on")
        points = [
            point_load("Point loads", each, units)
            for each in loads.get("points", "").split(";")
            if each.strip()
        ]
        how = loads["span"], loads.get("uniform", 0.0), points
        forces = frame_sheet(simple_span(*how), "the simple span")
        pictures.append(form_drawings.span(*how, units))
    else:
        forces = asked.forces() if asked.content else frame_sheet(pd.DataFrame([at_section]), "the section")
    stations = read_stations(forces, cells=section.cells if section else None, reading=asked.reading)
    if not asked.content and len(problems := stations.table.problems):
        raise InputError(f"{problems['column'].iloc[0]}: {problems['cause'].iloc[0]}")
    return Member(checked_design(stations, asked.codes, models=asked.models, units=units), pictures)


def ratio(value: float | None) -> str:
    """Rounded up, so that a member that fails never shows 1.00."""
    if value is None or math.isnan(value):
        return "\u2013"
    return f"{max(math.ceil(100 * value - 1e-3) / 100, 1.01 * (value > LIMIT)):.2f}"


def _badness(summary: Summary) -> tuple[int, float]:
    return VERDICTS.index(summary.verdict), 0.0 if summary.place is None else summary.checked.utilisation[
        summary.place
    ]


def _zone(zone: Zone, units: Units) -> str:
    start, end = (written(each / 1000, "m", units) for each in (zone.start, zone.end))
    place = "" if math.isnan(zone.start) else f"{start} to {end}: "
    if not zone.legs:
        return f"{place}none needed"
    bar, spacing = (written(each, "mm", units) for each in (zone.bar, zone.spacing))
    return f"{place}{zone.legs} legs of {bar} at {spacing}, {written(zone.fyv, 'MPa', units)}"


def _code(code: dict[str, Any], units: Units) -> dict[str, Any]:
    return {name: code[name] for name in ("title", "verdict")} | {
        "governs": code["governs"].removesuffix(", in row 1"),
        "utilisation": ratio(code["utilisation"]),
        "notes": [in_words(text, units) for text in (*code["findings"], *code["notes"])],
        "stirrups": [_zone(zone, units) for zone in code["zones"]] or ["none can be proposed"],
    }


@quiet()
def verdicts(asked: Upload) -> dict[str, Any]:
    found, units = _member(asked), asked.units
    design, layouts = found.design, design_folder.layouts_of(found.design, units)
    members = [(name, list(own)) for name, own in groupby(design.summaries, key=lambda each: each.member)]
    members.sort(key=lambda member: max(map(_badness, member[1])), reverse=True)
    table = design.stations.table
    remarks = [*table.sheet.remarks, *table.remarks] if asked.content else []
    remarks += [f"Columns that were not read: {', '.join(table.unread)}"] * bool(table.unread)
    remarks += [f"The {MOST_MEMBERS} worst of {len(members)} members are shown; the sheet has all"] * (
        len(members) > MOST_MEMBERS
    )
    return {
        "pictures": found.pictures,
        "remarks": [*remarks, OUT_OF_SCOPE],
        "members": [
            {
                "name": name,
                "drawing": design_folder.drawing(design, name, units),
                "codes": [_code(design_folder.by_code(design, each, layouts, units), units) for each in own],
            }
            for name, own in members[:MOST_MEMBERS]
        ],
    }


@quiet()
def sheet(asked: Upload) -> str:
    design = _member(asked).design
    return design_folder.design_sheet(
        design, asked.units, layouts=design_folder.layouts_of(design, asked.units)
    )
