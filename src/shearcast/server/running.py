"""Running the page's server."""

import socket
import sys
import webbrowser
from collections.abc import Sequence
from pathlib import Path

import uvicorn

from shearcast.core.errors import InputError
from shearcast.core.log import log, quiet
from shearcast.models.loading import trained
from shearcast.server.app import create_app
from shearcast.server.offered import Offered


def serve(port: int, names: Sequence[str], models: Path | None, browser: bool) -> None:
    trained("hybrid", models)
    offered = Offered.of(names, models)
    for model in offered.models:
        log.info("The page shows %s too", model.name)
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise InputError(
            f"port {port} cannot be used ({error.strerror}); choose another with --port"
        ) from None
    address = f"http://127.0.0.1:{listener.getsockname()[1]}"
    print(f"Shearcast is at {address} (Ctrl-C stops it)", flush=True)
    if browser and sys.stdout.isatty():
        webbrowser.open(address)
    # A log of requests would keep the beams that a sheet's link holds.
    settings = uvicorn.Config(create_app(offered), log_level="warning", access_log=False, ws="none")
    with quiet():
        uvicorn.Server(settings).run([listener])
