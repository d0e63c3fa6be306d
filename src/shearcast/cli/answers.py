"""The commands that answer for a table of beams or mixes."""

import sys
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Annotated

import pandas as pd
import typer

from shearcast.cli.options import (
    AsPrinted,
    AtLevel,
    Author,
    Cells,
    Checker,
    CodeLimits,
    Column,
    Date,
    Decimal,
    Encoding,
    InUnits,
    Like,
    MaterialFile,
    ModelNames,
    Models,
    OptionalTable,
    Out,
    Project,
    ReadingFile,
    SheetName,
    Strict,
    TablePath,
    named_values,
    reading_of,
)
from shearcast.core.errors import InputError
from shearcast.core.files import write_text
from shearcast.equations.equation import Options
from shearcast.members.units import Units
from shearcast.prediction import evaluation
from shearcast.prediction.beams import predicted_parts
from shearcast.prediction.design import has_moment
from shearcast.prediction.given import with_tests
from shearcast.prediction.members import Design, checked_design
from shearcast.prediction.mixes import tension_table
from shearcast.prediction.results import log, rounded
from shearcast.prediction.specimens import with_material
from shearcast.prisms.records import read_record
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import AS_SAVED, Reading, read_sheet
from shearcast.tables.files.writer import check_destination, write_parts, write_table
from shearcast.tables.loadings import with_loadings
from shearcast.tables.mixes import MIX, TO_PREDICT
from shearcast.tables.schema import Schema
from shearcast.tables.stations import columns
from shearcast.tables.stations.reading import read_stations
from shearcast.tables.table import Table, frame_sheet, one_row, parse, read_table, released

PROBLEMS_SHOWN = 10
FEW = 10
"""Up to this many beams are shown as tables at a terminal."""


def say_remarks(table: Table) -> None:
    for remark in table.sheet.remarks:
        log.info("%s: %s", table.sheet.name, remark)


def _read(path: Path, schema: Schema, out: Path | None, reading: Reading) -> Table:
    if out:
        check_destination(out, path)
    table = read_table(path, schema, reading)
    say_remarks(table)
    return table


def say_problems(table: Table) -> None:
    for message in islice(table.messages(), PROBLEMS_SHOWN):
        log.warning("no result for %s", message)
    if len(table.problems) > PROBLEMS_SHOWN:
        log.warning(
            "and %d more problems; `shearcast check` lists them", len(table.problems) - PROBLEMS_SHOWN
        )


def deliver(table: Table, results: pd.DataFrame | Iterable[pd.DataFrame], out: Path | None) -> None:
    say_problems(table)
    parts = map(rounded, [results] if isinstance(results, pd.DataFrame) else results)
    if out:
        write_table(parts, out)
    else:
        write_parts(parts, sys.stdout)


def _beams(
    table: Path | None,
    cells: list[str] | None,
    reading: Reading,
    names: Sequence[str],
    options: Options,
    models: Path | None,
    strict: bool,
) -> Table | Design:
    """At design level, rows that give a moment are checked under their own forces."""
    if (table is None) == (not cells):
        raise InputError("give either a TABLE, or one beam as --set bw_mm=300 --set d_mm=450 ...")
    given = named_values("--set", cells, "bw_mm=300")
    also = columns.is_known if options.level == "design" else None
    sheet = (
        read_sheet(table, BEAM, reading=reading, also=also)
        if table
        else frame_sheet(pd.DataFrame([given]), "the beam", reading=reading)
    )
    if has_moment(sheet, names, options):
        return checked_design(read_stations(sheet), names, strict=strict, models=models)
    beams = released(parse(released(sheet), BEAM)) if table else one_row(given, reading, also)
    say_remarks(beams)
    return beams


def deliver_design(design: Design, units: Units, details: bool = False, out: Path | None = None) -> None:
    if sys.stdout.isatty() and not out:
        from shearcast.cli import terminal

        say_problems(design.stations.table)
        return terminal.show_members(design, units)
    return deliver(design.stations.table, design.table(units, details), out)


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
    column: Column = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    reading: ReadingFile = None,
    cells: Cells = None,
    details: Annotated[
        bool, typer.Option("--details", help="Add each model's shares of the shear, and its strut angle.")
    ] = False,
    like: Like = None,
    material: MaterialFile = None,
) -> None:
    """Shear capacity of each beam by each model; with no safety factor unless --level says so."""
    if out:
        check_destination(out, table or Path("-"))
    how = model or (), with_tests(Options(level, code_limits, as_printed), like, models), models, strict
    beams = _beams(table, cells, reading_of(column, decimal, encoding, sheet, reading), *how)
    if isinstance(beams, Design):
        if material:
            raise InputError("with a moment, give the material to `shearcast design`")
        return deliver_design(beams, units, details, out)
    beams = released(with_material(beams, material, level == "design").without_text())
    asked = beams, *how
    if sys.stdout.isatty() and not out and len(beams.values) <= FEW:
        from shearcast.cli import terminal
        from shearcast.prediction.answers import answers

        return terminal.show(answers(*asked, working=details), units, level == "design")
    return deliver(beams, predicted_parts(*asked, units, details), out)


def calculation_sheet(
    table: OptionalTable = None,
    out: Annotated[Path, typer.Option(metavar="FILE.html", help="The page to write.")] = Path("sheet.html"),
    model: ModelNames = None,
    level: AtLevel = "mean",
    code_limits: CodeLimits = True,
    as_printed: AsPrinted = False,
    models: Models = None,
    strict: Strict = False,
    units: InUnits = "si",
    column: Column = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    reading: ReadingFile = None,
    cells: Cells = None,
    project: Project = "",
    author: Author = "",
    checker: Checker = "",
    date: Date = "",
    like: Like = None,
) -> None:
    """Write a printable page for each beam, with every model's steps."""
    from shearcast.handover import design_folder, sheets
    from shearcast.report.sheet import Signed

    check_destination(out, table or Path("-"), (".html", ".htm"))
    how, signed = (
        (model or (), with_tests(Options(level, code_limits, as_printed), like, models), models, strict),
        Signed(project, author, checker, date),
    )
    beams = _beams(table, cells, reading_of(column, decimal, encoding, sheet, reading), *how)
    if isinstance(beams, Design):
        write_text(out, design_folder.design_sheet(beams, units, signed))
    else:
        write_text(out, sheets.sheet(beams, *how, units, signed))
        say_problems(beams)
    log.info("The sheet is in %s", out)


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any that is free.")] = 8000,
    models: Models = None,
    browser: Annotated[bool, typer.Option(help="Open the page.")] = True,
) -> None:
    """Open a page on this computer alone: a form for one beam, and a place to drop a spreadsheet."""
    from shearcast.server import running

    running.serve(port, models, browser)


def tension(
    table: TablePath,
    out: Out = None,
    curves: Annotated[
        Path | None,
        typer.Option(help="Also write each mix's trilinear stress-strain curve here (.csv or .xlsx)."),
    ] = None,
    preset: Annotated[
        str | None, typer.Option(help="network, composite, or another trained network such as strain_rate.")
    ] = None,
    models: Models = None,
    strict: Strict = False,
    units: InUnits = "si",
    column: Column = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    reading: ReadingFile = None,
) -> None:
    """Cracking stress, tensile strength and strain of each UHPC mix, with 90% intervals."""
    mixes = _read(table, TO_PREDICT, out, reading_of(column, decimal, encoding, sheet, reading))
    if curves:
        check_destination(curves, table)
        if out and curves.resolve() == out.resolve():
            raise InputError(f"{curves}: --curves and --out name the same file")
    keep = partial(write_table, path=curves) if curves else None
    deliver(mixes, tension_table(mixes, preset, models, strict, units, keep), out)


def analyse(
    table: TablePath,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Gets summary.csv and a folder per beam.")] = Path(
        "analysis"
    ),
    elements: Annotated[int, typer.Option(help="Elements over the depth.")] = 10,
    softening: Annotated[
        str,
        typer.Option(
            metavar="LAW", help="diab_ferche, ueda, lee, leutbecher, liu, el_helou_graybeal or none."
        ),
    ] = "diab_ferche",
    models: Models = None,
    strict: Strict = False,
    units: InUnits = "si",
    column: Column = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    reading: ReadingFile = None,
    material: MaterialFile = None,
    measured: Annotated[
        Path | None,
        typer.Option(
            metavar="CURVE",
            help="The one beam's tested deflection_mm and total load_kN, to lay over its curve.",
        ),
    ] = None,
    as_published: Annotated[
        bool,
        typer.Option(
            "--as-published", help="Diab and Ferche's 5 mm crack limit, and the fibres' whole stress."
        ),
    ] = False,
) -> None:
    """Load each UHPC beam to failure by finite elements: capacity, mode, curve, crack and strain maps, VTK."""
    from shearcast.fe.model import settings_of
    from shearcast.prediction.analyses import analyse_table, loading_of
    from shearcast.report.analysis_folder import write_analysis

    check_destination(out / "summary.csv", table)
    cells = read_sheet(table, BEAM, reading=reading_of(column, decimal, encoding, sheet, reading))
    beams, tested = with_material(with_loadings(cells), material), None
    say_remarks(beams)
    if measured:
        if len(beams.sound) != 1:
            raise InputError("--measured goes with a table of one beam")
        record, loading = (
            read_record(measured, str(measured), AS_SAVED, notched=False),
            loading_of(beams.sound.iloc[0]),
        )
        tested = record.x, record.load / (loading.total_per_shear if loading else 2)
    results = analyse_table(
        beams,
        settings_of(elements, softening, as_published),
        partial(write_analysis, out, tested=tested),
        models,
        strict,
        units,
    )
    write_table(rounded(results), out / "summary.csv")
    deliver(beams, results, None)
    log.info("The results are in %s", out)


def evaluate(
    table: TablePath,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Also write a page of figures, and each test's values, here."),
    ] = None,
    model: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Repeatable; by default all fast models that apply."),
    ] = None,
    code_limits: CodeLimits = True,
    models: Models = None,
    strict: Strict = False,
    column: Column = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    reading: ReadingFile = None,
    predictions: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="Rank this column of predictions too; repeatable."),
    ] = None,
) -> None:
    """Score every fast model against your own tests of beams or mixes; nothing is trained."""
    from shearcast.databases import listed

    if out:
        check_destination(out / "tests.csv", table)
    cells = read_sheet(table, BEAM, MIX, reading=reading_of(column, decimal, encoding, sheet, reading))
    cells, given = evaluation.without_predictions(cells, predictions or ())
    tests = listed.tested(cells)
    say_remarks(tests)
    trials = evaluation.trials(tests, model or (), Options(code_limits=code_limits), models, strict, given)
    if out:
        from shearcast.handover.papers import write_trials
        from shearcast.report.evaluation_page import PAGE, write_evaluation

        write_evaluation(out, table.name, trials, evaluation.remarks(tests, trials))
        write_trials(out, trials, {table.name: "your own tests"})
        log.info("The figures are in %s", out / PAGE)
    deliver(tests, evaluation.scores(trials).round(4), None)


def list_models(models: Models = None) -> None:
    """Each model's source, scope and measured accuracy."""
    from shearcast.prediction.catalogue import catalogue

    for name, source, scope, accuracy in catalogue(models).itertuples(index=False):
        print(f"{name}\n  source:   {source}\n  scope:    {scope}\n  accuracy: {accuracy}")
