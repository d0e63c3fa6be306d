"""The `shearcast` command. Results go to standard output, and messages to standard error."""

import logging
import sys

import typer

from shearcast.cli import answers, checking, study
from shearcast.errors import exit_on_bad_input
from shearcast.prediction.results import log

app = typer.Typer(
    help="Shear strength of UHPC and reinforced-concrete beams. A research tool, not a design code.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)

app.command()(answers.predict)
app.command()(answers.tension)
app.command()(answers.analyse)
app.command()(answers.evaluate)
app.command()(checking.check)
app.command("models")(answers.list_models)
app.command()(study.init)
app.command()(study.add)
app.command()(study.fetch)


def main() -> None:
    log.addHandler(logging.StreamHandler())
    log.setLevel(logging.INFO)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    with exit_on_bad_input():
        app()
