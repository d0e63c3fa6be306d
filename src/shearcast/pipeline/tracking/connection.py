"""An MLflow client for the study's destination, whose faults end in one message."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from mlflow import MlflowClient
from mlflow.exceptions import MlflowException

from shearcast.core.errors import InputError, shortened
from shearcast.pipeline.tracking import destination
from shearcast.pipeline.tracking.destination import STORE, VARIABLE, Server

# Left to itself, MLflow tries for four minutes before it says that a server is not there.
FIRST_CONTACT = {"MLFLOW_HTTP_REQUEST_MAX_RETRIES": "0", "MLFLOW_HTTP_REQUEST_TIMEOUT": "10"}
LATER_REQUESTS = {"MLFLOW_HTTP_REQUEST_MAX_RETRIES": "2", "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true"}


@dataclass(frozen=True)
class Connection:
    client: MlflowClient
    server: Server | None
    """None for the study's own store."""

    @property
    def prefix(self) -> str:
        """Of the study's experiments and registered models. It keeps the studies on one server apart."""
        return f"{self.server.study}." if self.server else ""


@contextmanager
def _default_variables(defaults: dict[str, str]) -> Iterator[None]:
    """MLflow takes these settings from the environment alone. The user's own values win."""
    added = {name: value for name, value in defaults.items() if name not in os.environ}
    os.environ.update(added)
    try:
        yield
    finally:
        for name in added:
            del os.environ[name]


def _first_cause(error: BaseException) -> BaseException:
    earlier = error.__cause__ or error.__context__
    return _first_cause(earlier) if earlier else error


@contextmanager
def _server_connection(server: Server) -> Iterator[Connection]:
    # MLflow quotes the address in its errors, so the login does not travel in it.
    login = {"MLFLOW_TRACKING_USERNAME": server.username, "MLFLOW_TRACKING_PASSWORD": server.password}
    try:
        with _default_variables(login if server.username else {}):
            client = MlflowClient(server.address, server.address)
            with _default_variables(FIRST_CONTACT):
                client.search_experiments(max_results=1)
            with _default_variables(LATER_REQUESTS):
                yield Connection(client, server)
    except (MlflowException, OSError) as error:
        raise InputError(
            f"the MLflow server {server.address} cannot be used ({shortened(str(_first_cause(error)), 240)}); "
            f"check the address and your login, or set {VARIABLE}=sqlite:///{STORE} to use the study's own store"
        ) from None


@contextmanager
def connect() -> Iterator[Connection]:
    """To the destination of the study in the working folder."""
    logging.getLogger("mlflow").setLevel(logging.ERROR)
    destination.relocate()
    if server := destination.server():
        with _server_connection(server) as connection:
            yield connection
    else:
        # SQLAlchemy decodes %20 and the like in an address, and ends the path at a question mark.
        uri = "sqlite:///" + STORE.resolve().as_posix().replace("%", "%25").replace("?", "%3F")
        yield Connection(MlflowClient(uri, uri), None)
