"""Running one of MLflow's servers for a test."""

import os
import signal
import socket
import subprocess
import time
import urllib.request
from contextlib import contextmanager

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def server(command, folder, variables, output=None):
    """Gives the address once `COMMAND --port PORT` answers, and ends it with its workers."""
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    process = subprocess.Popen(
        [*map(str, command), "--port", str(port)],
        cwd=folder,
        env=variables | {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"},
        stdout=output,
        start_new_session=True,
    )
    try:
        for _ in range(600):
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
