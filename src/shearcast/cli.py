"""The `shearcast` command. Results go to standard output, and messages to standard error."""

import logging
import sys
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Annotated

import pandas as pd
import typer

from shearcast.equations.equation import Level, Options
from shearcast.errors import InputError, exit_on_bad_input
from shearcast.prediction import evaluation
from shearcast.prediction.beams import MODELS, predict_table
from shearcast.prediction.mixes import tension_table
from shearcast.prediction.results import log
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns.interpret import OpenQuestions
from shearcast.tables.columns.saved import as_reading, save_reading
from shearcast.tables.mixes import MIX
from shearcast.tables.reader import Reading, read_sheet
from shearcast.tables.schema import Schema
from shearcast.tables.table import Table, parse, read_table, schema_of
from shearcast.tables.units import Units
from shearcast.tables.writer import check_destination, write_csv, write_table

PROBLEMS_SHOWN = 10

app = typer.Typer(
    help="Shear strength of UHPC and reinforced-concrete beams. A research tool, not a design code.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)

TablePath = Annotated[
    Path, typer.Argument(metavar="TABLE", help="CSV, TSV, workbook or Parquet; - is standard input.")
]
Out = Annotated[Path | None, typer.Option(help="Write .csv or .xlsx here in place of standard output.")]
Models = Annotated[
    Path | None, typer.Option(help="Folder of trained models; by default the study's models/.")
]
Strict = Annotated[
    bool,
    typer.Option(
        "--strict", help="Refuse the table if any row is faulty, or holds something that no model counts."
    ),
]
CodeLimits = Annotated[bool, typer.Option(help="The caps of ACI 318 and AASHTO on strengths and capacity.")]
InUnits = Annotated[Units, typer.Option(help="Of the results; us gives kip, ksi and inches.")]
_reading_option = partial(typer.Option, rich_help_panel="Reading the table")
Column = Annotated[
    list[str] | None,
    _reading_option(metavar="HEADER=NAME", help="Read a column as NAME, such as b=bw_in; no NAME skips it."),
]
Decimal = Annotated[str | None, _reading_option(metavar="MARK", help="The decimal mark, . or ,")]
Encoding = Annotated[
    str | None, _reading_option(metavar="NAME", help="A text file's code page, such as cp1251.")
]
SheetName = Annotated[str | None, _reading_option(metavar="NAME", help="The workbook's sheet to read.")]
ReadingFile = Annotated[
    Path | None, _reading_option(metavar="FILE", help="All of the above, in a file from check --save.")
]


def _reading(
    column: list[str] | None, decimal: str | None, encoding: str | None, sheet: str | None, file: Path | None
) -> Reading:
    parts = [entry.rpartition("=") for entry in column or ()]
    if bare := [name for header, _, name in parts if not header]:
        raise InputError(f"--column {bare[0]}: write HEADER=NAME, such as b=bw_mm")
    flags = Reading({header.strip(): name.strip() for header, _, name in parts}, decimal, encoding, sheet)
    return flags.over(as_reading(file))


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


@app.command()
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
    beams = _read(table, BEAM, out, _reading(column, decimal, encoding, sheet, reading))
    _deliver(
        beams,
        predict_table(beams, model or (), Options(level, code_limits, as_printed), models, strict, units),
        out,
    )


@app.command()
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
    mixes = _read(table, MIX, out, _reading(column, decimal, encoding, sheet, reading))
    if curves:
        check_destination(curves, table)
        if out and curves.resolve() == out.resolve():
            raise InputError(f"{curves}: --curves and --out name the same file")
    keep = partial(write_table, path=curves) if curves else None
    _deliver(mixes, tension_table(mixes, preset, models, strict, units, keep), out)


@app.command()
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

    beams = _read(table, BEAM, out / "summary.csv", _reading(column, decimal, encoding, sheet, reading))
    results = analyse_table(
        beams, Settings(elements, softening), partial(write_analysis, out), models, strict, units
    )
    write_table(results, out / "summary.csv")
    _deliver(beams, results, None)
    log.info("The results are in %s", out)


@app.command()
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
    tests = listed.read(table, _reading(column, decimal, encoding, sheet, reading))
    _say_remarks(tests)
    trials = evaluation.trials(tests, model or (), Options(code_limits=code_limits), models, strict)
    if out:
        from shearcast.report.evaluation_page import PAGE, write_evaluation

        write_evaluation(out, table.name, trials, evaluation.remarks(tests, trials))
        log.info("The figures are in %s", out / PAGE)
    _deliver(tests, evaluation.scores(trials).round(4), None)


@app.command()
def check(
    table: TablePath,
    save: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write how it is read here, to edit and give as --reading."),
    ] = None,
    column: Column = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    reading: ReadingFile = None,
) -> None:
    """Show how a beam or mix table is read, and every problem by row and column."""
    found = read_sheet(table, BEAM, MIX, reading=_reading(column, decimal, encoding, sheet, reading))
    schema = schema_of(found)
    if save and save.exists() and table.exists() and save.samefile(table):
        raise InputError(f"{save}: this is the input table; choose another name")
    try:
        read = parse(found, schema)
    except OpenQuestions as error:
        if not save:
            raise
        save_reading(save, found, error.meanings, error.asked)
        raise InputError(f"{error}\nYou can also answer in {save}, and give it as --reading.") from None
    if save:
        save_reading(save, found, read.meanings, {})
    title = f"{found.name}: a {schema.kind} table of {len(found.cells)} rows"
    print(title, *found.remarks, *read.remarks, sep="\n")
    for name, (header, factor) in [*read.headers.items(), *(read.mix.headers.items() if read.mix else ())]:
        print(f"  {header} -> {name}" + (f" (x {factor:.6g})" if factor != 1 else ""))
    for header in read.unread:
        print(f"  {header}: kept, not read")
    caveats = read.about_rows(read.caveats.uncovered | read.caveats.doubts | read.caveats.notes)
    print(*caveats, *read.messages() if len(read.problems) else ["no problems"], sep="\n")
    if len(read.problems):
        raise InputError(
            f"{found.name}: {read.problems['row'].nunique()} of {len(found.cells)} rows cannot be used"
        )


@app.command("models")
def list_models(models: Models = None) -> None:
    """Each model's source, scope and measured accuracy."""
    from shearcast.prediction.catalogue import catalogue

    for name, source, scope, accuracy in catalogue(models).itertuples(index=False):
        print(f"{name}\n  source:   {source}\n  scope:    {scope}\n  accuracy: {accuracy}")


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    table: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A table of your own tests to train on; repeatable."),
    ] = None,
    column: Column = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    reading: ReadingFile = None,
) -> None:
    """Lay out a study folder in which `dvc repro` runs; nothing is ever overwritten."""
    from shearcast import study_folder

    study_folder.init(folder, table or (), _reading(column, decimal, encoding, sheet, reading))
    log.info("Now run `dvc repro` in %s. There, `shearcast add FILE` adds a table of your own tests.", folder)


@app.command()
def add(
    tables: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Tables of tested beams or mixes.")],
    column: Column = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    reading: ReadingFile = None,
) -> None:
    """List tables of your own tests in this study; each row goes to the database that it belongs to."""
    from shearcast import study_tables

    study_tables.add(tables, _reading(column, decimal, encoding, sheet, reading))
    log.info("The next `dvc repro` takes them in.")


@app.command()
def fetch() -> None:
    """Put the optional public databases in data/external/; the only command that uses the network."""
    from shearcast.study_tables import nearest_study
    from shearcast.tables.databases import fetch as downloads
    from shearcast.tables.databases.registry import SOURCES

    study = nearest_study() or Path()
    failures = []
    for download in (source.download for source in SOURCES if source.download):
        try:
            log.info("%s: %s", download.file, downloads.fetch(download, study / downloads.EXTERNAL))
        except InputError as error:
            failures.append(str(error))
    if failures:
        raise InputError("\n".join(failures))
    log.info("The next `dvc repro` takes them in.")


def main() -> None:
    log.addHandler(logging.StreamHandler())
    log.setLevel(logging.INFO)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    with exit_on_bad_input():
        app()
