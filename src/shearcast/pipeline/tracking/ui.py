"""MLflow's own pages for the study in a folder, on loopback."""

import os
import socket
import subprocess
import sys
from pathlib import Path

from shearcast.core.errors import InputError
from shearcast.pipeline.tracking import views
from shearcast.pipeline.tracking.log import STORE, open_store

HOST = "127.0.0.1"


def serve(study: Path, port: int, more: list[str]) -> int:
    """`more` goes to `mlflow ui`."""
    if not (study / STORE).exists():
        raise InputError(f"there is no {STORE} in {study.resolve()}; run `dvc repro` in a study first")
    with socket.socket() as probe:
        if probe.connect_ex((HOST, port)) == 0:
            raise InputError(f"port {port} is in use; choose another with --port")
    os.chdir(study)
    found = views.links(open_store(), f"http://{HOST}:{port}")
    print("Each link opens a study's current runs, the best first. They work once the server has started.")
    for name, link in found.items():
        print(f"  {name:<15} {link}")
    if not found:
        print(
            f"  http://{HOST}:{port} (run `dvc repro --force --single-item track` to get a link for each study)"
        )
    sys.stdout.flush()
    options = [f"--backend-store-uri=sqlite:///{STORE}", f"--host={HOST}", f"--port={port}", "--workers=1"]
    # MLflow's job runner serves only its language-model features, and takes ten processes.
    quiet = {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"}
    return subprocess.call([sys.executable, "-m", "mlflow", "ui", *options, *more], env=os.environ | quiet)
