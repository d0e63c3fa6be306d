"""A design check as a checker gets it: the sheet, and a folder with the drawings and the proposed stirrups."""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from shearcast.checks.verdict import CHECKS
from shearcast.checks.zones import Zone, as_table
from shearcast.codes.working import Working, worked
from shearcast.core.errors import InputError, shortened
from shearcast.core.log import log
from shearcast.documents.sheet_page import UNSIGNED, Signed, shared
from shearcast.documents.templating import templates
from shearcast.members.units import Units
from shearcast.report.along import along
from shearcast.results.rounding import rounded
from shearcast.tables.files.writer import write_table
from shearcast.tables.stations.columns import V, X
from shearcast.verdicts.members import Design, Summary

RESULTS, SHEET = "results.csv", "sheet.html"
MOST_SECTIONS = 3000
"""Past this many pairs of a member and a code, a sheet works through only those that do not pass."""
Layouts = Mapping[str, Mapping[str, list[Zone]]]
"""By code and member."""


def layouts_of(design: Design, units: Units) -> Layouts:
    return {
        checked.equation.name: {
            member: list(zones)
            for member, zones in groupby(design.layout(checked, units), key=lambda zone: zone.member)
        }
        for checked in design.checks
    }


def _sections(design: Design, summary: Summary, every: bool, units: Units) -> list[tuple[str, Working]]:
    checks: dict[int, list[str]] = {}
    for name, place in summary.worst.items():
        for row in design.members[summary.member] if every else [place]:
            checks.setdefault(row, []).append(name)
    sections = []
    for place, names in checks.items():
        results = ["V_Rd"] * ("shear strength" in names) + [CHECKS[name] for name in names]
        if np.isfinite(summary.checked.V[place]):
            heading = f"{', '.join(names).capitalize()}, {design.where(place, units)}"
            sections.append((heading, worked(summary.checked.calculation, place, results)))
    return sections


def by_code(design: Design, summary: Summary, layouts: Layouts, units: Units) -> dict[str, Any]:
    checked, place, member_rows = summary.checked, summary.place, design.members[summary.member]
    ratios = dict(zip(CHECKS, checked.ratios, strict=True))
    made = {name: (ratios[name][row], design.where(row, units)) for name, row in summary.worst.items()}
    remarks = checked.notes | checked.assumptions | design.remarks
    return {
        "title": checked.equation.title,
        "verdict": summary.verdict,
        "utilisation": None if place is None else checked.utilisation[place],
        "governs": "" if place is None else f"{checked.governs[place]}, {design.where(place, units)}",
        "findings": summary.findings,
        "checks": {name: made.get(name, (None, "not made")) for name in CHECKS},
        "notes": [
            text for text, rows in remarks.items() if rows[member_rows].any() and text not in summary.findings
        ],
        "zones": layouts[checked.equation.name].get(summary.member, []) if layouts else None,
    }


def drawing(design: Design, member: str, units: Units) -> str:
    """Empty for a member with only one station."""
    rows = design.members[member]
    x, shear = (design.rows[name].to_numpy(dtype=float)[rows] for name in (X, V))
    models = {
        checked.equation.title: (checked.V[rows], checked.utilisation[rows]) for checked in design.checks
    }
    return along(member, x, 1000 * np.abs(shear), models, units) if len(rows) and np.ptp(x) > 0 else ""


def design_sheet(
    design: Design,
    units: Units = "si",
    signed: Signed = UNSIGNED,
    every: bool = False,
    layouts: Layouts | None = None,
) -> str:
    """The HTML page. It works through the section that governs each check, or with `every` through all."""
    if every and len(design.rows) * len(design.checks) > MOST_SECTIONS:
        raise InputError(
            f"a sheet works through {MOST_SECTIONS:,} sections at most; name one code, or fewer combinations"
        )
    table, is_long = design.stations.table, len(design.summaries) > MOST_SECTIONS
    members = [
        {
            "name": member,
            "drawing": drawing(design, member, units),
            "codes": [
                by_code(design, summary, layouts or {}, units)
                | {
                    "sections": []
                    if is_long and summary.verdict == "pass"
                    else _sections(design, summary, every, units)
                }
                for summary in summaries
            ],
        }
        for member, summaries in groupby(design.summaries, key=lambda summary: summary.member)
    ]
    return (
        templates()
        .get_template("design.html")
        .render(
            title=Path(table.sheet.name).name,
            members=members,
            codes={
                checked.equation.title: (checked.equation.source, checked.calculation.settings)
                for checked in design.checks
            },
            unread=[*table.unread, *design.stations.unread],
            remarks=[*table.sheet.remarks, *table.remarks],
            **shared(units, signed),
        )
    )


def _file_names(members: Sequence[str]) -> list[str]:
    plain = [re.sub(r"[^\w-]+", "_", name).strip("_")[:60] for name in members]
    clash = len({name.lower() for name in plain}) < len(plain) or not all(plain)
    return [f"member_{place}_{name}" if clash else f"member_{name}" for place, name in enumerate(plain, 1)]


def write_design(
    design: Design,
    out: Path,
    units: Units = "si",
    signed: Signed = UNSIGNED,
    every: bool = False,
    details: bool = False,
) -> None:
    layouts = layouts_of(design, units)
    page = design_sheet(design, units, signed, every, layouts)
    out.mkdir(parents=True, exist_ok=True)
    write_table(rounded(design.table(units, details)), out / RESULTS)
    (out / SHEET).write_text(page, encoding="utf-8")
    for name, members in layouts.items():
        write_table(
            as_table([zone for zones in members.values() for zone in zones], units),
            out / f"stirrups_{name}.csv",
        )
        if lacking := [shortened(member) for member in design.members if member not in members]:
            log.warning(
                "%s: stirrups cannot make these pass, so none are proposed: %s", name, ", ".join(lacking[:10])
            )
    for member, name in zip(design.members, _file_names(list(design.members)), strict=True):
        if picture := drawing(design, member, units):
            (out / f"{name}.svg").write_text(picture.strip(), encoding="utf-8")
