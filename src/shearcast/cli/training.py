"""The command that trains learners on a user's own table."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from shearcast.cli.delivery import deliver, say_remarks
from shearcast.cli.options import Strict, TablePath
from shearcast.core.log import log
from shearcast.core.writing import Writer
from shearcast.learn.storage.cards import CARD, ONNX
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import Reading, read_sheet
from shearcast.tables.mixes import MIX


def train(
    table: TablePath,
    input: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="Add this column, of numbers or categories; repeatable."),
    ] = None,
    inputs: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B,...", help="Learn from these columns in place of the usual ones."),
    ] = None,
    target: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Predict this result in place of the strength.")
    ] = None,
    group: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The column that names the programmes.")
    ] = None,
    learner: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="Compare only these: power_law, gaussian_process, svm, forest, xgboost, networks; repeatable.",
        ),
    ] = None,
    tune: Annotated[
        int | None, typer.Option(metavar="TRIALS", help="Search each learner's settings with Optuna.")
    ] = None,
    corrects: Annotated[
        str | None, typer.Option(metavar="CODE", help="Learn the correction to a code, such as ec2_2023.")
    ] = None,
    monotonic: Annotated[
        bool, typer.Option("--monotonic", help="Hold trees to the trends that mechanics expects.")
    ] = False,
    settings: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="YAML with your own learners, their settings and search spaces."),
    ] = None,
    name: Annotated[str | None, typer.Option(help="Of the model; by default its folder's, or mine.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Gets the model, and its figures, tables and citations."),
    ] = None,
    strict: Strict = False,
    *,
    reading: Reading,
    writer: Writer,
) -> None:
    """Train and compare learners on your own tests, and score them on unseen programmes beside the codes."""
    from shearcast.learn.training.recipe import recipe_of
    from shearcast.research.training import is_free_name, train_table
    from shearcast.research.training_tests import read_tests

    options = {"target": target, "group": group, "learners": learner, "tune": tune, "corrects": corrects}
    recipe = recipe_of(settings, input=input, inputs=inputs, monotonic=monotonic or None, **options)
    if name is None:
        name = out.name if out and is_free_name(out.name, recipe) else "mine"
    with writer.folder(out, "train", [CARD, ONNX, "index.html"]) if out else nullcontext() as folder:
        tests = read_tests(read_sheet(table, BEAM, MIX, reading=reading), recipe)
        say_remarks(tests)
        training = train_table(tests, recipe, name, strict)
        for line in training.findings:
            log.info("%s", line)
        if folder:
            from shearcast.documents.training_folder import write_training

            write_training(training, folder)
    if out:
        log.info("The model is in %s, and its report in %s", out, out / "index.html")
    deliver(tests, training.scores.round(4))
