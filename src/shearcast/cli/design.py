"""The command that checks members under their own forces."""

from functools import partial
from pathlib import Path
from typing import Annotated

import pandas as pd
import typer

from shearcast.checks.spans import simple_span
from shearcast.cli.delivery import EXIT_FAIL, EXIT_INCOMPLETE, deliver_design, exit_code_of, table_file
from shearcast.cli.options import (
    Author,
    Checker,
    Date,
    InUnits,
    MaterialFile,
    ModelNames,
    Project,
    Strict,
    named_values,
)
from shearcast.codes.choices import CHOICES, Choices, read_choices
from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.core.writing import Writer
from shearcast.materials.tested_material import read_material
from shearcast.members.units import FOOT, KIP, Units
from shearcast.tables.files.reader import Reading, Sheet
from shearcast.tables.files.writer import FORMATS
from shearcast.tables.form_fields import SimpleSpan, amount, point_load
from shearcast.tables.stations.reading import read_stations
from shearcast.tables.table import frame_sheet
from shearcast.verdicts.members import checked_design

_section = partial(typer.Option, rich_help_panel="The section")
_forces = partial(typer.Option, rich_help_panel="The forces")


def _span(length: str, uniform: list[str], points: list[str], units: Units) -> SimpleSpan:
    return SimpleSpan(
        amount("--span", length, "m", units),
        sum(amount("--uniform", text, "kN/m", units) for text in uniform),
        [point_load("--point", text, units) for text in points],
    )


def _forces_of(span: SimpleSpan, units: Units) -> Sheet:
    forces = simple_span(*span)
    if units == "us":
        forces.iloc[:, :3] /= [FOOT, KIP, KIP * FOOT]
        forces.columns = pd.Index(["x_ft", "V_demand_kip", "M_demand_kip_ft", "support"])
    return frame_sheet(forces, "the simple span")


def design(
    table: Annotated[
        Path | None,
        typer.Argument(
            metavar="TABLE", help="Sections with their forces, or an analysis program's table of forces."
        ),
    ] = None,
    model: ModelNames = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="Gets the results, the sheet, drawings and proposed stirrups. A .csv or .xlsx gets the results alone.",
        ),
    ] = None,
    cells: Annotated[
        list[str] | None,
        _section("--set", metavar="NAME=VALUE", help="For every station, such as bw_mm=300; repeatable."),
    ] = None,
    sections: Annotated[
        Path | None,
        _section(metavar="FILE", help="A row for each member, or for each stretch from_m to to_m."),
    ] = None,
    stirrups: Annotated[
        Path | None,
        _section(metavar="FILE", help="Zones of stirrups, as --out writes them, in place of any others."),
    ] = None,
    combination: Annotated[
        list[str] | None, _forces(metavar="NAME", help="Repeatable; by default all factored combinations.")
    ] = None,
    support: Annotated[
        list[str] | None,
        _forces(metavar="STATION", help="The station of a support's face in m, or `ends`; repeatable."),
    ] = None,
    span: Annotated[
        str | None, _forces(metavar="LENGTH", help="A simple span in place of a table, in m.")
    ] = None,
    uniform: Annotated[
        list[str] | None, _forces(metavar="LOAD", help="Its factored load in kN/m, with its own weight.")
    ] = None,
    point: Annotated[
        list[str] | None,
        _forces(metavar="LOAD@PLACE", help="A factored load in kN, m from the left; repeatable."),
    ] = None,
    choose: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE", help=f"A national choice: {', '.join(CHOICES)}.")
    ] = None,
    choices: Annotated[
        Path | None, typer.Option(metavar="FILE", help="National choices, as `name: value` lines.")
    ] = None,
    details: Annotated[
        bool, typer.Option("--details", help="Add the ratio of each of the five checks.")
    ] = False,
    exit_code: Annotated[
        bool,
        typer.Option(
            "--exit-code",
            help=f"End with {EXIT_FAIL} if any verdict is fail, or else with {EXIT_INCOMPLETE} if any is incomplete.",
        ),
    ] = False,
    strict: Strict = False,
    units: InUnits = "si",
    project: Project = "",
    author: Author = "",
    checker: Checker = "",
    date: Date = "",
    all_sections: Annotated[
        bool, typer.Option("--all-sections", help="Work through every section.", rich_help_panel="The sheet")
    ] = False,
    material: MaterialFile = None,
    *,
    reading: Reading,
    writer: Writer,
) -> None:
    """Check members under their own factored forces: pass, fail or incomplete, and the stirrups that they need."""
    section = named_values("--set", cells, "bw_mm=300")
    if (table and span) or ((uniform or point) and not span) or not (table or span or section):
        raise InputError(
            "give a TABLE of forces, or a --span with --uniform or --point loads, or one section by --set"
        )
    tested = read_material(material, design=True).cells if material else {}
    if twice := tested.keys() & section.keys():
        raise InputError(f"--set gives {min(twice)}, and so does the material; keep one of the two")
    section |= {name: str(value) for name, value in tested.items()}
    loaded = _span(span, uniform or [], point or [], units) if span else None
    forces = table or (
        _forces_of(loaded, units)
        if loaded
        else frame_sheet(pd.DataFrame([section]), "the section", reading=reading)
    )
    national = (read_choices(choices) if choices else {}) | named_values("--choose", choose, "alpha_cc=0.85")
    checked = checked_design(
        read_stations(
            forces, sections, section if table or span else None, stirrups, combination or (), reading
        ),
        model or (),
        Choices.of(national, str(choices or "--choose")),
        [face if face == "ends" else 1000 * amount("--support", face, "m", units) for face in support or ()],
        strict,
        units=units,
    )
    if out and out.suffix.lower() not in FORMATS:
        from shearcast.documents.design_folder import SHEET, write_design
        from shearcast.documents.member_inputs import Typed
        from shearcast.documents.sheet_page import Signed

        with writer.folder(out, "design") as folder:
            signed = Signed(project, author, checker, date)
            write_design(checked, folder, Typed(loaded), units, signed, all_sections, details)
        log.info("The sheet is %s", out / SHEET)
        deliver_design(checked, units, details)
    else:
        with table_file(writer, out) as file:
            deliver_design(checked, units, details, file)
    if exit_code:
        raise typer.Exit(exit_code_of(checked))
