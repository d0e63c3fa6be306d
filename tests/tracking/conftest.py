import os
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import pytest

# This turns MLflow's telemetry off before a test imports MLflow.
import shearcast.pipeline.tracking  # noqa: F401

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@pytest.fixture(autouse=True)
def no_destination_of_the_users(monkeypatch):
    for name in ("URI", "USERNAME", "PASSWORD", "TOKEN"):
        monkeypatch.delenv(f"MLFLOW_TRACKING_{name}", raising=False)
    # MLflow puts each loaded model's copy of the package first.
    monkeypatch.setattr(sys, "path", list(sys.path))


@pytest.fixture(scope="session")
def listening():
    """A context in which `python -m ARGUMENTS --port PORT` runs on loopback. It gives the address."""

    @contextmanager
    def start(folder, *arguments, output=None):
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            port = free.getsockname()[1]
        variables = {name: value for name, value in os.environ.items() if "MLFLOW_TRACKING" not in name}
        variables["PATH"] = str(Path(sys.executable).parent) + os.pathsep + variables["PATH"]
        variables["MLFLOW_SERVER_ENABLE_JOB_EXECUTION"] = "false"
        command = [sys.executable, "-m", *map(str, arguments), "--port", str(port)]
        process = subprocess.Popen(command, cwd=folder, env=variables, stdout=output, start_new_session=True)
        try:
            for _ in range(1000):
                assert process.poll() is None
                try:
                    DIRECT.open(f"http://127.0.0.1:{port}/health", timeout=5)
                    break
                except OSError:
                    time.sleep(0.3)
            yield f"http://127.0.0.1:{port}"
        finally:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    return start
