import os
import sys
from pathlib import Path

import pytest

import loopback

# This turns MLflow's telemetry off before a test imports MLflow.
import shearcast.pipeline.tracking  # noqa: F401


@pytest.fixture(autouse=True)
def no_destination_of_the_users(monkeypatch):
    for name in ("URI", "USERNAME", "PASSWORD", "TOKEN"):
        monkeypatch.delenv(f"MLFLOW_TRACKING_{name}", raising=False)
    # MLflow puts each loaded model's copy of the package first.
    monkeypatch.setattr(sys, "path", list(sys.path))


@pytest.fixture(scope="session")
def listening():
    """A context in which `python -m ARGUMENTS --port PORT` runs on loopback. It gives the address."""

    def start(folder, *arguments, output=None):
        variables = {name: value for name, value in os.environ.items() if "MLFLOW_TRACKING" not in name}
        variables["PATH"] = str(Path(sys.executable).parent) + os.pathsep + variables["PATH"]
        return loopback.server([sys.executable, "-m", *arguments], folder, variables, output)

    return start
