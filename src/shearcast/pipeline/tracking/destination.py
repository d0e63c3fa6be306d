"""Where a study's runs go: to its own store, or to a group's server.

Every `dvc repro` runs this, so it imports neither MLflow nor pandas.
"""

import hashlib
import os
import re
import sqlite3
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated
from urllib.parse import unquote, urlsplit

from pydantic import AfterValidator, Field

from shearcast.core import params
from shearcast.core.errors import InputError

STORE, ARTIFACTS = Path("mlflow.db"), Path("mlartifacts")
VARIABLE = "MLFLOW_TRACKING_URI"
SERVER_ADDRESS = r"https?://([^/?#\s]*@)?([\w.-]+|\[[\da-fA-F:]+\])(:\d{1,5})?(/[^?#@\s]*)?"
PATH_COLUMNS = (
    ("experiments", "artifact_location"),
    ("runs", "artifact_uri"),
    ("model_versions", "source"),
    ("model_versions", "storage_location"),
)


def _without_login(uri: str) -> str:
    if "@" in uri:
        raise ValueError(
            "this file is shared, so give the login in MLFLOW_TRACKING_USERNAME and MLFLOW_TRACKING_PASSWORD"
        )
    return uri


class Tracking(params.Section):
    uri: Annotated[str, AfterValidator(_without_login)] | None = None
    """The address of a group's server. `MLFLOW_TRACKING_URI` wins over it."""
    study: Annotated[str, Field(min_length=1, max_length=200)]
    """The name under which a server keeps this study apart from the others."""


@dataclass(frozen=True)
class Server:
    address: str
    """Without the login, so that it may be shown."""
    study: str
    """In the characters that MLflow allows in a name."""
    username: str = field(default="", repr=False)
    password: str = field(default="", repr=False)


def _is_local_store(uri: str) -> bool:
    path = uri.removeprefix("sqlite:///")
    return path != uri and Path(unquote(path)).resolve() == STORE.resolve()


def server() -> Server | None:
    """The server of the study in the working folder, or None if its runs go to its own store."""
    settings = params.load(Tracking, "tracking")
    uri = os.environ.get(VARIABLE) or settings.uri
    if not uri or _is_local_store(uri):
        return None
    if not re.fullmatch(SERVER_ADDRESS, uri):
        # The value is not quoted, since it may hold a password.
        place = VARIABLE if os.environ.get(VARIABLE) else f"{params.PARAMS}, tracking.uri"
        raise InputError(
            f"{place}: give an MLflow server's address, as in https://mlflow.example.org:5000, "
            f"or sqlite:///{STORE} for the study's own store"
        )
    parts = urlsplit(uri)
    return Server(
        address=f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path.rstrip('/')}",
        study=re.sub(r"[^\w-]", "_", settings.study),
        username=unquote(parts.username or ""),
        password=unquote(parts.password or ""),
    )


def fingerprint() -> str:
    """A short text that changes with the destination, and holds no secret and no path."""
    remote = server()
    if remote is None:
        return "local"
    return "server " + hashlib.sha256(f"{remote.address} {remote.study}".encode()).hexdigest()[:12]


def relocate() -> None:
    """Point the store of a study that was moved or copied to the artifacts here. It names them by absolute path."""
    if not STORE.exists():
        return
    here = ARTIFACTS.resolve().as_uri()
    try:
        with closing(sqlite3.connect(STORE)) as database, database:
            for former in _artifact_roots(database) - {here}:
                for table, column in PATH_COLUMNS:
                    database.execute(
                        f"UPDATE {table} SET {column} = replace({column}, ?, ?)", [f"{former}/", f"{here}/"]
                    )
    except sqlite3.Error as error:
        raise InputError(
            f"{STORE}: cannot be used ({error}); if it is damaged, move it away and run `shearcast stage track`"
        ) from None


def _artifact_roots(database: sqlite3.Connection) -> set[str]:
    # A store whose making was interrupted has no tables yet.
    if not database.execute("SELECT 1 FROM sqlite_master WHERE name = 'experiments'").fetchone():
        return set()
    return {
        location.removesuffix(f"/{name}")
        for location, name in database.execute("SELECT artifact_location, name FROM experiments")
        if location.endswith(f"/{ARTIFACTS}/{name}")
    }
