"""The commands that answer for beams: as a table, a sheet or a page."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import pandas as pd
import typer

from shearcast.cli.delivery import deliver, deliver_design, say_problems, say_remarks, table_file
from shearcast.cli.options import (
    AsPrinted,
    AtLevel,
    Author,
    Cells,
    Checker,
    CodeLimits,
    Date,
    InUnits,
    Like,
    MaterialFile,
    ModelNames,
    Models,
    OptionalTable,
    Out,
    Project,
    Strict,
    named_values,
)
from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.core.writing import Writer
from shearcast.equations.equation import Options
from shearcast.models.protocol import Model
from shearcast.models.registry import named
from shearcast.prediction.beams import predicted_parts
from shearcast.prediction.beams_or_design import beams_or_design
from shearcast.prediction.mixes import predict_mixes, read_mixes, refuse_options_of_beams
from shearcast.prediction.own_models import are_of_mixes, has_other_target
from shearcast.prediction.reference_tests import with_tests
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import Reading, Sheet, read_sheet
from shearcast.tables.mixes import ANY_MIX
from shearcast.tables.stations import columns
from shearcast.tables.table import Table, frame_sheet, one_row, parse, with_memory_freed
from shearcast.tables.user_columns import columns_of, for_models

if TYPE_CHECKING:
    from shearcast.verdicts.members import Design

SHEET = Path("sheet.html")
FEW = 10
"""Up to this many beams are shown as tables at a terminal."""


def _typed(table: Path | None, cells: list[str] | None) -> dict[str, str]:
    if (table is None) == (not cells):
        raise InputError("give either a TABLE, or one beam as --set bw_mm=300 --set d_mm=450 ...")
    return named_values("--set", cells, "bw_mm=300")


def _mixes(table: Path | None, cells: list[str] | None, reading: Reading, used: Sequence[Model]) -> Table:
    typed = _typed(table, cells)
    if not table:
        return for_models(one_row(typed, reading, (), columns_of(*used), ANY_MIX), used)
    mixes = read_mixes(read_sheet(table, ANY_MIX, BEAM, reading=reading), used)
    say_remarks(mixes)
    return for_models(mixes, used)


def _beams(
    table: Path | None,
    cells: list[str] | None,
    reading: Reading,
    names: Sequence[str],
    options: Options,
    models: Path | None,
    strict: bool,
    material: Path | None = None,
) -> "Table | Design":
    typed, used = _typed(table, cells), named(names, models)
    schemas = (BEAM, columns.STATION) if options.level == "design" else (BEAM,)
    sheet = (
        read_sheet(table, *schemas, reading=reading)
        if table
        else frame_sheet(pd.DataFrame([typed]), "the beam", reading=reading)
    )

    def read_beams(sheet: Sheet) -> Table:
        also = columns.interpreted(sheet).meanings if options.level == "design" else {}
        beams = (
            with_memory_freed(parse(with_memory_freed(sheet), BEAM))
            if table
            else one_row(typed, reading, also, columns_of(*used))
        )
        say_remarks(beams)
        return for_models(beams, used)

    return beams_or_design(sheet, names, options, models, strict, material, read_beams)


def predict(
    table: OptionalTable = None,
    model: ModelNames = None,
    out: Out = None,
    level: AtLevel = "mean",
    code_limits: CodeLimits = True,
    as_printed: AsPrinted = False,
    models: Models = None,
    strict: Strict = False,
    units: InUnits = "si",
    cells: Cells = None,
    details: Annotated[
        bool, typer.Option("--details", help="Add each model's shares of the shear, and its strut angle.")
    ] = False,
    like: Like = None,
    material: MaterialFile = None,
    *,
    reading: Reading,
    writer: Writer,
) -> None:
    """Shear capacity of each beam by each model; with no safety factor unless --level says so."""
    with table_file(writer, out) as file:
        options = with_tests(
            Options(level, code_limits, as_printed, inch_pound=units == "us"), like, models, reading
        )
        how = model or (), options, models, strict
        if are_of_mixes(used := named(model or (), models)):
            refuse_options_of_beams(options, material)
            mixes = _mixes(table, cells, reading, used)
            return deliver(mixes, predict_mixes(mixes, used, strict, units), file)
        beams = _beams(table, cells, reading, *how, material)
        if not isinstance(beams, Table):
            return deliver_design(beams, units, details, file)
        beams = with_memory_freed(beams.without_text())
        if (
            sys.stdout.isatty()
            and not out
            and len(beams.values) <= FEW
            and not any(map(has_other_target, used))
        ):
            from shearcast.cli import terminal
            from shearcast.prediction.answers import answers

            return terminal.show(answers(beams, *how, working=details), units, level == "design")
        return deliver(beams, predicted_parts(beams, *how, units, details), file)


def calculation_sheet(
    table: OptionalTable = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE.html", help=f"By default {SHEET}.")] = None,
    model: ModelNames = None,
    level: AtLevel = "mean",
    code_limits: CodeLimits = True,
    as_printed: AsPrinted = False,
    models: Models = None,
    strict: Strict = False,
    units: InUnits = "si",
    cells: Cells = None,
    project: Project = "",
    author: Author = "",
    checker: Checker = "",
    date: Date = "",
    like: Like = None,
    *,
    reading: Reading,
    writer: Writer,
) -> None:
    """Write a printable page for each beam, with every model's steps."""
    from shearcast.documents import beam_sheets
    from shearcast.documents.design_sheet import design_sheet
    from shearcast.documents.sheet_page import Signed

    signed = Signed(project, author, checker, date)
    with writer.file(out, (".html", ".htm")) if out else writer.guarded_file(SHEET) as file:
        options = with_tests(
            Options(level, code_limits, as_printed, inch_pound=units == "us"), like, models, reading
        )
        how = model or (), options, models, strict
        beams = _beams(table, cells, reading, *how)
        if isinstance(beams, Table):
            page = beam_sheets.sheet(beams, *how, units, signed)
            say_problems(beams)
        else:
            page = design_sheet(beams, units, signed)
        file.write_text(page, encoding="utf-8")
    log.info("The sheet is in %s", out or SHEET)


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any that is free.")] = 8000,
    model: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Show this model first, such as a trained folder; repeatable."),
    ] = None,
    models: Models = None,
    browser: Annotated[bool, typer.Option(help="Open the page.")] = True,
) -> None:
    """Open a page on this computer alone: a form for one beam, and a place to drop a spreadsheet."""
    from shearcast.server import running

    running.serve(port, model or (), models, browser)


def list_models(
    folder: Annotated[Path | None, typer.Argument(help="Show only the model in this folder.")] = None,
    models: Models = None,
) -> None:
    """Each model's source, scope and measured accuracy."""
    from shearcast.models.catalogue import catalogue, folder_line

    lines = [folder_line(str(folder), folder)] if folder else catalogue(models).itertuples(index=False)
    for name, source, scope, accuracy in lines:
        print(f"{name}\n  source:   {source}\n  scope:    {scope}\n  accuracy: {accuracy}")
