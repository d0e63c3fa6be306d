"""Letting DVC watch the tables that params.yaml lists.

A stage cannot take its dependencies from a list, so each table gets a stage that writes its digest into a
folder on which ingest depends.
"""

from pathlib import Path

from shearcast.core.errors import InputError
from shearcast.core.files import atomic, sha256
from shearcast.core.params import Ingest


def run(name: str, settings: Ingest) -> None:
    if name not in settings.tables:
        raise InputError(f"params.yaml lists no table {name!r}")
    path = settings.tables[name].path
    try:
        digest = sha256(path)
    except OSError as error:
        raise InputError(f"params.yaml, ingest.tables.{name}: {path}: {error.strerror}") from None
    with atomic(Path("data/listed") / f"{name}.sha256") as scratch:
        scratch.write_bytes(f"{digest}\n".encode())
