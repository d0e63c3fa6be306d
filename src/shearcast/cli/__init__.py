"""The `shearcast` command. Results go to standard output, and messages to standard error."""

import atexit
import gc
import logging
import os
import sys
from contextlib import suppress
from importlib import import_module
from typing import Annotated

import typer

from shearcast.cli.shared_options import with_shared_options
from shearcast.core.errors import InputError, exit_on_bad_input

COMMANDS = {
    "predict": ("shearcast.cli.answers", "predict"),
    "design": ("shearcast.cli.design", "design"),
    "sheet": ("shearcast.cli.answers", "calculation_sheet"),
    "serve": ("shearcast.cli.answers", "serve"),
    "tension": ("shearcast.cli.materials", "tension"),
    "bending": ("shearcast.cli.materials", "bending"),
    "material": ("shearcast.cli.materials", "material"),
    "analyse": ("shearcast.cli.analysis", "analyse"),
    "evaluate": ("shearcast.cli.research", "evaluate"),
    "fit": ("shearcast.cli.research", "fit"),
    "train": ("shearcast.cli.training", "train"),
    "sweep": ("shearcast.cli.research", "sweep"),
    "explain": ("shearcast.cli.research", "explain"),
    "check": ("shearcast.cli.checking", "check"),
    "models": ("shearcast.cli.answers", "list_models"),
    **{name: ("shearcast.cli.study", name) for name in ("init", "add", "fetch", "upgrade", "export", "ui")},
    "stage": ("shearcast.cli.stage", "stage"),
}
PASSING_ON = {"ui": {"allow_extra_args": True, "ignore_unknown_options": True}}


def _version(asked: bool) -> None:
    if asked:
        from importlib import metadata

        print(f"shearcast {metadata.version('shearcast')}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Options that come before any command."""


def application(asked: str = "") -> typer.Typer:
    """With only the command that is `asked` for, if there is one of that name, since loading the others takes time."""
    app = typer.Typer(
        help="Shear strength of UHPC and reinforced-concrete beams. A research tool, not a design code.",
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
    )
    app.callback()(_options)
    for name in [asked] if asked in COMMANDS else COMMANDS:
        module, function = COMMANDS[name]
        command = with_shared_options(getattr(import_module(module), function))
        app.command(name, context_settings=PASSING_ON.get(name))(command)
    return app


def main() -> None:
    # The libraries' objects stay to the end, and collecting among them would take longer than a beam's answer.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    # Our matrices are small, and an idle thread of OpenBLAS spins on the core that writes a long table.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    log = logging.getLogger("shearcast")
    log.addHandler(logging.StreamHandler())
    log.setLevel(logging.INFO)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    with exit_on_bad_input():
        try:
            try:
                application("".join(sys.argv[1:2]))()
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
