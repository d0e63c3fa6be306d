"""The sheet of a design check: each member as it was given, and then each code's verdict and working."""

from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from shearcast.checks.comparisons import Comparison
from shearcast.checks.ratios import CHECKS, LIMIT
from shearcast.checks.verdict import Checked
from shearcast.codes.working import worked
from shearcast.core.errors import InputError
from shearcast.core.notes import Kind, Note
from shearcast.documents.member_inputs import FROM_TABLES, Typed, member_inputs, range_text
from shearcast.documents.printed_working import Printed, PrintedWorking, printed
from shearcast.documents.proposals import Proposals, schedule
from shearcast.documents.sheet_page import UNSIGNED, Signed, shared
from shearcast.documents.templating import templates
from shearcast.members.units import Units
from shearcast.report.along import along
from shearcast.tables.stations.columns import X
from shearcast.verdicts.members import Design, Summary

STRENGTH = "shear strength"
MOST_SECTIONS = 3000
"""Past this many pairs of a member and a code, a sheet works through only those that do not pass."""


class Outcome(NamedTuple):
    """One member by one code, in words."""

    title: str
    verdict: str
    utilisation: float | None
    governs: str
    findings: list[str]
    notes: list[str]
    proposal: list[str] | None
    """None if none was sought."""


def outcome(design: Design, summary: Summary, proposals: Proposals | None, units: Units) -> Outcome:
    checked, place, cases = summary.checked, summary.place, design.members[summary.member]
    remarks = checked.notes | checked.assumptions | design.remarks
    return Outcome(
        checked.equation.title,
        summary.verdict,
        None if place is None else checked.utilisation[place],
        "" if place is None else f"{checked.governs[place]}, {design.where(place, units)}",
        summary.findings,
        [text for text, rows in remarks.items() if rows[cases].any() and text not in summary.findings],
        schedule(proposals[checked.equation.name].get(summary.member, []), units) if proposals else None,
    )


def diagram(design: Design, member: str, units: Units) -> str:
    """Empty for a member with only one station."""
    places = design.members[member]
    cases = design.rows.iloc[places]
    models = {
        checked.equation.title: (checked.V[places], checked.utilisation[places]) for checked in design.checks
    }
    return along(member, cases, models, units) if cases[X].nunique() > 1 else ""


def _to_work_through(
    design: Design, summary: Summary, made: list[Comparison], every: bool
) -> list[Comparison]:
    """The shear strength, the comparison that governs and any that fail, each where it is worst; or `every` one."""
    checked = summary.checked
    if every:
        return [
            line for case in design.members[summary.member] for line in checked.comparisons(np.array([case]))
        ]
    governing = [
        line for line in made if summary.place is not None and line.check == checked.governs[summary.place]
    ]
    nearest = min(
        governing, key=lambda line: abs(line.ratio - checked.utilisation[summary.place]), default=None
    )
    return [line for line in made if line.check == STRENGTH or line is nearest or line.ratio > LIMIT]


def _workings(
    design: Design, checked: Checked, comparisons: list[Comparison], repeating: bool, units: Units
) -> list[tuple[str, PrintedWorking]]:
    """A heading and the steps for each section. Unless `repeating`, a line that stands above is left out."""
    by_place: dict[int, list[Comparison]] = {}
    for comparison in comparisons:
        by_place.setdefault(comparison.place, []).append(comparison)
    workings, latest = [], dict[str, Printed]()
    for place, lines in by_place.items():
        checks = dict.fromkeys(line.check for line in lines)
        results = ["V_Rd"] * (STRENGTH in checks) + [line.step for line in lines]
        working = printed(worked(checked.calculation_at(place), place, results), units)
        fresh = ([step for step in part if latest.get(step.line.symbol) != step] for part in working)
        heading = f"{', '.join(checks).capitalize()}, {design.where(place, units)}"
        workings.append((heading, working if repeating else PrintedWorking(*fresh)))
        latest |= {step.line.symbol: step for part in working for step in part}
    return workings


def design_sheet(
    design: Design,
    units: Units = "si",
    signed: Signed = UNSIGNED,
    every: bool = False,
    typed: Typed = FROM_TABLES,
    proposals: Proposals | None = None,
) -> str:
    """The HTML page. It works through the sections that govern, or with `every` through all."""
    if every and len(design.rows) * len(design.checks) > MOST_SECTIONS:
        raise InputError(
            f"a sheet works through {MOST_SECTIONS:,} sections at most; name one code, or fewer combinations"
        )
    table, is_long = design.stations.table, len(design.summaries) > MOST_SECTIONS
    source = Path(table.sheet.name).name

    def by_code(summary: Summary) -> dict[str, Any]:
        checked, said = summary.checked, outcome(design, summary, proposals, units)
        cases = design.members[summary.member]
        # Of equal ratios the first counts, and that should be at the section which the verdict names.
        named = [summary.place, *summary.worst.values()] if summary.worst else []
        made = checked.comparisons(np.array([*named, *cases], dtype=int))
        shown = (
            [] if is_long and summary.verdict == "pass" else _to_work_through(design, summary, made, every)
        )
        return said._asdict() | {
            # What was assumed is marked among the member's inputs.
            "notes": [note for note in said.notes if Note.of(note).kind is not Kind.ASSUMED],
            "source": "; ".join(
                dict.fromkeys(checked.calculation_at(case).rules.about("source") for case in cases)
            )
            or checked.equation.source,
            "settings": checked.calculation.settings,
            "checks": {name: [line for line in made if line.check == name] for name in CHECKS},
            "made": summary.worst,
            "scope": checked.scope(cases),
            "workings": _workings(design, checked, shown, every, units),
        }

    members = [
        {
            "name": design.titles[member],
            "inputs": member_inputs(design, member, typed, source, units),
            "diagram": diagram(design, member, units),
            "codes": list(map(by_code, summaries)),
        }
        for member, summaries in groupby(design.summaries, key=lambda summary: summary.member)
    ]
    return (
        templates()
        .get_template("design.html")
        .render(
            title=source,
            members=members,
            unread=[*table.unread, *design.stations.unread],
            remarks=[*table.sheet.remarks, *table.remarks],
            every=every,
            limit=LIMIT,
            infinity=np.inf,
            where=lambda place: design.where(place, units),
            range_text=lambda values, unit: range_text(values, unit, units),
            **shared(units, signed),
        )
    )
