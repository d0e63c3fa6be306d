"""The commands for a paper: scores, a formula of one's own, curves, and explanations."""

from pathlib import Path
from typing import Annotated

import pandas as pd
import typer

from shearcast.cli.delivery import deliver, say_remarks
from shearcast.cli.options import (
    AtLevel,
    Cells,
    CodeLimits,
    InUnits,
    Like,
    ModelNames,
    Models,
    OptionalTable,
    Strict,
    TablePath,
    named_values,
)
from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.core.writing import Writer
from shearcast.equations.equation import Options
from shearcast.models import registry
from shearcast.prediction.own_models import read_for
from shearcast.prediction.reference_tests import with_tests
from shearcast.research import evaluation, fits, sweeps
from shearcast.research.explanations import beams_to_explain
from shearcast.research.remarks import page_remarks
from shearcast.research.user_predictions import without_predictions
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import Reading, read_sheet
from shearcast.tables.mixes import MIX
from shearcast.tables.table import read_table

Folder = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Also write figures, tables and citations here.")
]


def evaluate(
    table: TablePath,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Also write a page of figures, and each test's values, here."),
    ] = None,
    model: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Repeatable; by default all that apply, but fe and xgboost."),
    ] = None,
    code_limits: CodeLimits = True,
    models: Models = None,
    strict: Strict = False,
    predictions: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="Rank this column of predictions too; repeatable."),
    ] = None,
    *,
    reading: Reading,
    writer: Writer,
) -> None:
    """Score the models against your own tests of beams or mixes; nothing is trained."""
    cells = read_sheet(table, BEAM, MIX, reading=reading)
    cells, predicted = without_predictions(cells, predictions or ())
    tests = evaluation.read_tests(cells, model or (), models)
    say_remarks(tests)
    trials = evaluation.trials(
        tests, model or (), Options(code_limits=code_limits), models, strict, predicted
    )
    if out:
        from shearcast.documents.evaluation_page import PAGE, write_evaluation
        from shearcast.documents.paper_folders import write_trials

        with writer.folder(out, "evaluate") as folder:
            write_evaluation(folder, table.name, trials, page_remarks(tests, trials))
            write_trials(folder, trials, {table.name: "your own tests"})
        log.info("The figures are in %s", out / PAGE)
    deliver(tests, evaluation.scores(trials).round(4))


def fit(
    table: TablePath,
    formula: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="V in kN from your columns; any other name is a coefficient."),
    ] = None,
    refit: Annotated[
        str | None, typer.Option(metavar="NAME", help="Fit a built-in equation's constants instead.")
    ] = None,
    search: Annotated[bool, typer.Option("--search", help="Look for a short power law instead.")] = False,
    input: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN", help="Add a column to the search; repeatable.")
    ] = None,
    inputs: Annotated[
        str | None, typer.Option(metavar="A,B", help="Search among these columns, and not the usual ones.")
    ] = None,
    name: Annotated[str | None, typer.Option(help="Of the model; by default mine.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Gets the model, and its figures, tables and citations."),
    ] = None,
    coefficient: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=START:LOW:HIGH", help="A start, LOW:HIGH, or all three; repeatable."),
    ] = None,
    fix: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE", help="Hold a coefficient; repeatable.")
    ] = None,
    builtin: Annotated[
        list[str] | None, typer.Option(metavar="KIND", help="Add the built-in tests of uhpc, rc or sfrc.")
    ] = None,
    strict: Strict = False,
    *,
    reading: Reading,
    writer: Writer,
) -> None:
    """Fit your formula to tests, or find one, and score it on unseen programmes beside the codes."""
    from shearcast.databases import listed

    held = {symbol: f"fixed {value}" for symbol, value in named_values("--fix", fix, "p=0.5").items()}
    if inputs and not search:
        raise InputError("a formula names its own inputs; --inputs is for a search")
    stated = named_values("--coefficient", coefficient, "p=0.5:0:1") | held
    listed_inputs = [column.strip() for column in (inputs or "").split(",") if column.strip()]
    law = fits.chosen_law(formula, refit, stated, listed_inputs, input or (), search)
    tests = listed.read(table, reading)
    say_remarks(tests)
    fitted = fits.fit_table(
        tests, law, name or (f"{refit}_refit" if refit else "mine"), builtin or (), strict
    )
    if search:
        log.info('--formula "%s"', fitted.formula)
    for estimate in fitted.coefficients.itertuples(index=False):
        log.info("%s = %.4g (90%% interval %.4g to %.4g)", *estimate)
    # The remarks on names were made before the fit.
    for line in fitted.findings[len(fitted.remarks) :]:
        log.info("%s", line)
    if out:
        from shearcast.documents.paper_folders import write_fit

        with writer.folder(out, "fit") as folder:
            write_fit(fitted, folder)
        log.info("The model is in %s, and its report in %s", out, out / "index.html")
    deliver(tests, fitted.scores.round(4))


def sweep(
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="NAME=FROM:TO:COUNT", help="Once or twice, such as a_mm=900:2700:5, or binder=opc,slag."
        ),
    ],
    table: OptionalTable = None,
    cells: Cells = None,
    model: ModelNames = None,
    out: Folder = None,
    level: AtLevel = "mean",
    models: Models = None,
    units: InUnits = "si",
    like: Like = None,
    *,
    reading: Reading,
    writer: Writer,
) -> None:
    """Each model's strength as one or two inputs of a beam vary."""
    used = registry.named(model or (), models)
    grid = sweeps.typed_grid(named_values("--vary", vary, "a_mm=900:2700:5"), used)
    if (table is None) == (not cells):
        raise InputError(
            "give either a TABLE with one beam, or the beam as --set bw_mm=300 --set d_mm=450 ..."
        )
    beam_cells = named_values("--set", cells, "bw_mm=300")
    beam = read_table(table, BEAM, reading) if table else sweeps.typed_beam(beam_cells, grid, used, reading)
    swept = sweeps.swept(beam, grid, used, with_tests(Options(level), like, models, reading), models)
    if out:
        from shearcast.documents.paper_folders import write_sweep

        with writer.folder(out, "sweep") as folder:
            write_sweep(swept, folder, units)
        log.info("The plots are in %s", out / "figures")
    deliver(swept.table, swept.results(units))


def explain(
    table: TablePath,
    model: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Repeatable; by default hybrid.")
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Gets the plots.")] = Path("explained"),
    models: Models = None,
    strict: Strict = False,
    *,
    reading: Reading,
    writer: Writer,
) -> None:
    """SHAP values and plots: what makes any model's stress differ between your beams."""
    from shearcast.documents.paper_folders import write_explanation

    if "fe" in (model or ()):
        raise InputError("fe would need over 100,000 analyses; explain hybrid, which follows it")
    used = registry.named(model or ["hybrid"], models)
    tests = read_for(read_table(table, BEAM, reading), used, strict)
    with writer.folder(out, "explain") as folder:
        values = [write_explanation(*one, folder) for one in beams_to_explain(tests, used, models, strict)]
    log.info("The plots are in %s", out / "figures")
    deliver(tests, pd.concat(values).round(5))
