"""A design check as a checker gets it: a folder with the sheet, the results, drawings and proposed stirrups."""

import re
from collections.abc import Sequence
from pathlib import Path

from shearcast.checks.zones import as_table
from shearcast.core.errors import shortened
from shearcast.core.log import log
from shearcast.documents.design_sheet import design_sheet, diagram
from shearcast.documents.member_inputs import Typed
from shearcast.documents.proposals import proposals_for
from shearcast.documents.sheet_page import UNSIGNED, Signed
from shearcast.members.units import Units
from shearcast.results.rounding import rounded
from shearcast.tables.files.writer import write_table
from shearcast.verdicts.members import Design

RESULTS, SHEET = "results.csv", "sheet.html"


def _file_names(members: Sequence[str]) -> list[str]:
    plain = [re.sub(r"[^\w-]+", "_", name).strip("_")[:60] for name in members]
    clash = len({name.lower() for name in plain}) < len(plain) or not all(plain)
    return [f"member_{place}_{name}" if clash else f"member_{name}" for place, name in enumerate(plain, 1)]


def write_design(
    design: Design,
    out: Path,
    typed: Typed,
    units: Units = "si",
    signed: Signed = UNSIGNED,
    every: bool = False,
    details: bool = False,
) -> None:
    proposals = proposals_for(design, units)
    page = design_sheet(design, units, signed, every, typed, proposals)
    out.mkdir(parents=True, exist_ok=True)
    write_table(rounded(design.table(units, details)), out / RESULTS)
    (out / SHEET).write_text(page, encoding="utf-8")
    for name, members in proposals.items():
        write_table(
            as_table([zone for zones in members.values() for zone in zones], units),
            out / f"stirrups_{name}.csv",
        )
        if lacking := [shortened(member) for member in design.members if member not in members]:
            log.warning(
                "%s: no stirrups are proposed for these, which fail with any, or are deep or outside its scope: %s",
                name,
                ", ".join(lacking[:10]),
            )
    for member, name in zip(design.members, _file_names(list(design.members)), strict=True):
        if picture := diagram(design, member, units):
            (out / f"{name}.svg").write_text(picture.strip(), encoding="utf-8")
