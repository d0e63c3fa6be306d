import http.client
import json
import os
import re
import subprocess
import sys

import pytest


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The address of a real `shearcast serve`, and the empty folder that is its home and scratch space."""
    home = tmp_path_factory.mktemp("server")
    command = [sys.executable, "-m", "shearcast", "serve", "--port", "0"]
    with subprocess.Popen(
        command, cwd=home, env=os.environ | {"TMPDIR": str(home)}, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0], home
        finally:
            process.terminate()


@pytest.fixture
def ask(server):
    def ask(route, body=None, **headers):
        connection = http.client.HTTPConnection(server[0].removeprefix("http://"), timeout=120)
        if isinstance(body, dict):
            body, headers = json.dumps(body), {"Content-Type": "application/json"} | headers
        connection.request("GET" if body is None else "POST", route, body, headers)
        response = connection.getresponse()
        return response.status, response.read().decode()

    return ask
