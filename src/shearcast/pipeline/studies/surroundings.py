"""The stage `code`, which every `dvc repro` runs: it puts what lies outside the study into files that DVC can watch."""

from pathlib import Path

from shearcast import __version__
from shearcast.core import params
from shearcast.core.files import sha256
from shearcast.core.log import quiet
from shearcast.core.package import code_digest
from shearcast.pipeline.studies.training import settings
from shearcast.pipeline.tracking import destination

WATCHED = Path(".code")


def _check_columns() -> None:
    """DVC removes a stage's model before it runs the stage, so a misspelt column must not get that far."""
    if not (of_tables := [entry for entry in settings.entries().values() if not entry.database]):
        return
    from shearcast.pipeline.studies.training.sources import of_entry

    tables = params.load(params.Ingest, "ingest").tables
    with quiet():
        for entry in of_tables:
            of_entry(entry, tables)


def run() -> None:
    # A bad setting should stop the run now, and not in its last minute.
    if not params.is_only():
        for key in params.SECTIONS:
            params.section(key)
        params.load(settings.Suite, "suite")
    tables = "".join(f"{sha256(path)} {path.as_posix()}\n" for path in settings.checked_files())
    _check_columns()
    destination.relocate()
    WATCHED.mkdir(exist_ok=True)
    (WATCHED / "package").write_bytes(f"{__version__} {code_digest()}\n".encode())
    (WATCHED / "tables").write_bytes(f"What the entries under train read:\n{tables}".encode())
    (WATCHED / "tracking").write_bytes(f"{destination.fingerprint()}\n".encode())
