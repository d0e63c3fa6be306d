import http.client
import json

import pytest
from served import served


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The address of a real `shearcast serve`, and the empty folder that is its home and scratch space."""
    home = tmp_path_factory.mktemp("server")
    with served(home) as address:
        yield address, home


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
