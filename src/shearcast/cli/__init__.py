"""The `shearcast` command. Results go to standard output, and messages to standard error."""

import logging
import sys
from contextlib import suppress
from typing import Annotated

import typer

from shearcast.cli import answers, checking, design, materials, research, study
from shearcast.core.errors import InputError, exit_on_bad_input
from shearcast.prediction.results import log

app = typer.Typer(
    help="Shear strength of UHPC and reinforced-concrete beams. A research tool, not a design code.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)


def _version(asked: bool) -> None:
    if asked:
        from importlib import metadata

        print(f"shearcast {metadata.version('shearcast')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Options that come before any command."""


app.command()(answers.predict)
app.command()(design.design)
app.command("sheet")(answers.calculation_sheet)
app.command()(answers.serve)
app.command()(answers.tension)
app.command()(materials.bending)
app.command()(materials.material)
app.command()(answers.analyse)
app.command()(answers.evaluate)
app.command()(research.fit)
app.command()(research.sweep)
app.command()(research.explain)
app.command()(checking.check)
app.command("models")(answers.list_models)
app.command()(study.init)
app.command()(study.add)
app.command()(study.fetch)
app.command()(study.export)
app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(study.ui)


def main() -> None:
    log.addHandler(logging.StreamHandler())
    log.setLevel(logging.INFO)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    with exit_on_bad_input():
        try:
            try:
                app()
            finally:
                sys.stdout.flush()
        except OSError as error:
            # What is still buffered would fail again when Python ends.
            with suppress(OSError):
                sys.stdout.close()
            raise InputError(
                f"{error.filename or 'the output'}: cannot be written ({error.strerror})"
            ) from None
        except ModuleNotFoundError as error:
            raise InputError(
                f"this needs {error.name}, which a light installation lacks; install Shearcast again without --no-deps"
            ) from None
