"""The commands that answer for a table of beams or mixes."""

import sys
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Annotated

import pandas as pd
import typer

from shearcast.cli.options import (
    CodeLimits,
    Column,
    Decimal,
    Encoding,
    InUnits,
    Models,
    Out,
    ReadingFile,
    SheetName,
    Strict,
    TablePath,
    reading_of,
)
from shearcast.equations.equation import Level, Options
from shearcast.errors import InputError
from shearcast.prediction import evaluation
from shearcast.prediction.beams import MODELS, predict_table
from shearcast.prediction.mixes import tension_table
from shearcast.prediction.results import log
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import Reading
from shearcast.tables.files.writer import check_destination, write_csv, write_table
from shearcast.tables.mixes import MIX
from shearcast.tables.schema import Schema
from shearcast.tables.table import Table, read_table

PROBLEMS_SHOWN = 10


def _say_remarks(table: Table) -> None:
    for remark in table.sheet.remarks:
        log.info("%s: %s", table.sheet.name, remark)


def _read(path: Path, schema: Schema, out: Path | None, reading: Reading) -> Table:
    if out:
        check_destination(out, path)
    table = read_table(path, schema, reading)
    _say_remarks(table)
    return table


def _deliver(table: Table, results: pd.DataFrame, out: Path | None) -> None:
    for message in islice(table.messages(), PROBLEMS_SHOWN):
        log.warning("no result for %s", message)
    if len(table.problems) > PROBLEMS_SHOWN:
        log.warning(
            "and %d more problems; `shearcast check` lists them", len(table.problems) - PROBLEMS_SHOWN
        )
    if out:
        write_table(results, out)
    else:
        write_csv(results, sys.stdout)


def predict(
    table: TablePath,
    model: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help=f"Repeatable; by default all that apply. From {', '.join(MODELS)}."
        ),
    ] = None,
    out: Out = None,
    level: Annotated[
        Level, typer.Option(help="Design applies resistance factors, and takes strengths as characteristic.")
    ] = "mean",
    code_limits: CodeLimits = True,
    as_printed: Annotated[
        bool, typer.Option("--as-printed", help="AFGC and JSCE as the reliability study prints them.")
    ] = False,
    models: Models = None,
    strict: Strict = False,
    units: InUnits = "si",
    column: Column = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    reading: ReadingFile = None,
) -> None:
    """Shear capacity of each beam by each model; with no safety factor unless --level says so."""
    beams = _read(table, BEAM, out, reading_of(column, decimal, encoding, sheet, reading))
    _deliver(
        beams,
        predict_table(beams, model or (), Options(level, code_limits, as_printed), models, strict, units),
        out,
    )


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
    mixes = _read(table, MIX, out, reading_of(column, decimal, encoding, sheet, reading))
    if curves:
        check_destination(curves, table)
        if out and curves.resolve() == out.resolve():
            raise InputError(f"{curves}: --curves and --out name the same file")
    keep = partial(write_table, path=curves) if curves else None
    _deliver(mixes, tension_table(mixes, preset, models, strict, units, keep), out)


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
) -> None:
    """Load each UHPC beam to failure by finite elements: capacity, mode, curve, crack and strain maps, VTK."""
    from shearcast.fe.model import Settings
    from shearcast.prediction.analyses import analyse_table
    from shearcast.report.analysis_folder import write_analysis

    beams = _read(table, BEAM, out / "summary.csv", reading_of(column, decimal, encoding, sheet, reading))
    results = analyse_table(
        beams, Settings(elements, softening), partial(write_analysis, out), models, strict, units
    )
    write_table(results, out / "summary.csv")
    _deliver(beams, results, None)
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
) -> None:
    """Score every fast model against your own tests of beams or mixes; nothing is trained."""
    from shearcast.tables.databases import listed

    if out:
        check_destination(out / "tests.csv", table)
    tests = listed.read(table, reading_of(column, decimal, encoding, sheet, reading))
    _say_remarks(tests)
    trials = evaluation.trials(tests, model or (), Options(code_limits=code_limits), models, strict)
    if out:
        from shearcast.report.evaluation_page import PAGE, write_evaluation

        write_evaluation(out, table.name, trials, evaluation.remarks(tests, trials))
        log.info("The figures are in %s", out / PAGE)
    _deliver(tests, evaluation.scores(trials).round(4), None)


def list_models(models: Models = None) -> None:
    """Each model's source, scope and measured accuracy."""
    from shearcast.prediction.catalogue import catalogue

    for name, source, scope, accuracy in catalogue(models).itertuples(index=False):
        print(f"{name}\n  source:   {source}\n  scope:    {scope}\n  accuracy: {accuracy}")
