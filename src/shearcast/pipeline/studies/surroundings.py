"""The stage `code`, which every `dvc repro` runs: it puts what lies outside the study into files that DVC can watch."""

from pathlib import Path

from shearcast import __version__
from shearcast.core import params
from shearcast.core.package import code_digest
from shearcast.pipeline.tracking import destination

WATCHED = Path(".code")


def run() -> None:
    # A bad setting should stop the run now, and not in its last minute.
    for key in params.SECTIONS:
        params.section(key)
    destination.relocate()
    WATCHED.mkdir(exist_ok=True)
    (WATCHED / "package").write_bytes(f"{__version__} {code_digest()}\n".encode())
    (WATCHED / "tracking").write_bytes(f"{destination.fingerprint()}\n".encode())
