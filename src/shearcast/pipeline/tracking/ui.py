"""MLflow's own pages for the study in a folder: on loopback, or on the group's server."""

import os
import socket
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.core.params import PARAMS
from shearcast.core.runs import gather_runs
from shearcast.pipeline.tracking import destination, views
from shearcast.pipeline.tracking.connection import connect
from shearcast.pipeline.tracking.destination import STORE, Server
from shearcast.pipeline.tracking.log import REPORTS, current_runs, log_runs

HOST = "127.0.0.1"


def _print_links(links: dict[str, str]) -> None:
    print("Each link opens an experiment's current runs, the best first.")
    for name, link in links.items():
        print(f"  {name:<15} {link}")
    sys.stdout.flush()


def _show_server(server: Server) -> int:
    with connect() as connection:
        links = views.links(connection, server.address)
    if not links:
        raise InputError(
            f"{server.address} has no runs of the study {server.study}; run `shearcast stage track`"
        )
    _print_links(links)
    return 0


def _serve_store(port: int, more: list[str]) -> int:
    if not STORE.exists() and not gather_runs(REPORTS):
        raise InputError(f"there are no results in {Path.cwd()}; run `dvc repro` or `dvc pull` first")
    with socket.socket() as probe:
        if probe.connect_ex((HOST, port)) == 0:
            raise InputError(f"port {port} is in use; choose another with --port")
    with connect() as connection:
        try:
            # A clone has pulled the results, but not the store.
            log_runs(connection, current_runs())
        except InputError as error:
            log.warning("the latest results are not shown: %s", error)
        _print_links(views.links(connection, f"http://{HOST}:{port}"))
    log.info("The links work once MLflow has started on http://%s:%s", HOST, port)
    options = [f"--backend-store-uri=sqlite:///{STORE}", f"--host={HOST}", f"--port={port}", "--workers=1"]
    # MLflow's job runner serves only its language-model features, and takes ten processes.
    no_jobs = {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"}
    return subprocess.call([sys.executable, "-m", "mlflow", "ui", *options, *more], env=os.environ | no_jobs)


def serve(study: Path, port: int, more: list[str]) -> int:
    """Print a link to each comparison, and start MLflow unless the study has a server. `more` goes to `mlflow ui`."""
    if not (study / PARAMS).exists():
        raise InputError(f"there is no study in {study.resolve()}; run `dvc repro` in a study first")
    with chdir(study):
        server = destination.server()
        return _show_server(server) if server else _serve_store(port, more)
