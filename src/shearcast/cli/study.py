"""The commands that make a study, feed it tests, and show and pass on what it has trained."""

from pathlib import Path
from typing import Annotated

import typer

from shearcast.cli.options import Models
from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.core.writing import Writer
from shearcast.pipeline.location import nearest_study, this_study
from shearcast.tables.files.reader import Reading


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    table: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A table of your own tests to train on; repeatable."),
    ] = None,
    only: Annotated[
        bool, typer.Option("--only", help="Train on those tables alone, without our databases and papers.")
    ] = False,
    *,
    reading: Reading,
) -> None:
    """Lay out a study folder in which `dvc repro` runs; nothing is ever overwritten."""
    from shearcast.pipeline import study_folder

    study_folder.init(folder, table or (), reading, only)
    log.info("Now run `dvc repro` in %s. There, `shearcast add FILE` adds a table of your own tests.", folder)


def add(
    tables: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Tables of tested beams or mixes.")],
    force: Annotated[
        bool, typer.Option("--force", help="Replace the study's copy of a table of the same name.")
    ] = False,
    *,
    reading: Reading,
) -> None:
    """Copy tables of your own tests into this study; each row goes to the database that it belongs to."""
    from shearcast.pipeline import study_tables

    study_tables.add(this_study(), tables, reading, force)
    log.info("The next `dvc repro` takes them in.")


def upgrade(
    folder: Annotated[Path | None, typer.Argument(metavar="[DIR]", help="By default, this study.")] = None,
) -> None:
    """Bring a study of an earlier release up to this one. Your settings, comments and stages stay."""
    from shearcast.pipeline.upgrade import folder as study_files

    study_files.upgrade(folder or this_study())
    log.info("The study suits this release. Now run `dvc repro` in it.")


def fetch() -> None:
    """Put the optional public databases in data/external/; it needs the network or a mirror."""
    from shearcast.core.params import PARAMS, is_only
    from shearcast.databases import fetch as downloads
    from shearcast.databases.registry import SOURCES
    from shearcast.pipeline.study_tables import track_fetched

    study = nearest_study() or Path()
    if nearest_study() and (study / PARAMS).exists() and is_only(study / PARAMS):
        raise InputError("this study learns from your tables alone; `shearcast add FILE` takes in another")
    failures = []
    for download in (source.download for source in SOURCES if source.download):
        try:
            log.info("%s: %s", download.file, downloads.fetch(download, study / downloads.EXTERNAL))
        except InputError as error:
            failures.append(str(error))
    if nearest_study():
        track_fetched(study)
    if failures:
        raise InputError("\n".join(failures))
    log.info("The next `dvc repro` takes them in.")


def export(
    name: Annotated[
        str, typer.Argument(help="A trained model, as `shearcast models` lists it, or the folder of a fit.")
    ],
    out: Annotated[Path, typer.Argument(metavar="DIR", help="A folder; or FILE.xlsx for a fitted formula.")],
    models: Models = None,
    *,
    writer: Writer,
) -> None:
    """Write a trained model as a folder for a colleague: its files, a readable card, and a script that runs it."""
    from shearcast.export.folder import export as write_folder

    if out.suffix.lower() in (".xlsx", ".xls", ".xlsm", ".ods", ".csv"):
        from shearcast.export.workbook import write_workbook
        from shearcast.models.registry import get_model

        if out.suffix.lower() != ".xlsx":
            raise InputError(f"{out}: live cells are written as .xlsx")
        # People type their beams into this workbook.
        with writer.guarded_file(out) as file:
            write_workbook(get_model(name, models), file)
        log.info("Type your beams into the first sheet of %s", out)
        return
    with writer.folder(out, "export") as folder:
        write_folder(name, folder, models)
    log.info("Start with %s", out / "README.md")


def ui(context: typer.Context, port: Annotated[int, typer.Option(min=1, max=65535)] = 5000) -> None:
    """Open this study's runs in MLflow, and print a link to each comparison. Other options go to `mlflow ui`."""
    from shearcast.pipeline.tracking.ui import serve

    raise typer.Exit(serve(nearest_study() or Path(), port, context.args))
