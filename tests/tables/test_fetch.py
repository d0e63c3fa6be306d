import hashlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from shearcast import InputError
from shearcast.databases import fetch
from shearcast.databases.source import Download

CONTENT = b"made-up workbook" * 100
DIGEST = hashlib.sha256(CONTENT).hexdigest()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        body = {"/wrong": b"another file", "/huge": CONTENT * 10}.get(self.path, CONTENT)
        self.send_response(404 if self.path == "/missing" else 200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:100] if self.path in ("/truncated", "/stalled") else body)
        if self.path == "/stalled":
            self.server.released.wait(10)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def address(monkeypatch):
    monkeypatch.delenv(fetch.MIRROR_VARIABLE, raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.released = threading.Event()
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}"
    server.released.set()
    server.shutdown()
    server.server_close()


def test_a_file_is_downloaded_once(address, tmp_path):
    download = Download("book.xlsx", f"{address}/good", DIGEST)
    assert fetch.fetch(download, tmp_path) == f"from {address}/good"
    assert (tmp_path / "book.xlsx").read_bytes() == CONTENT
    assert fetch.fetch(download, tmp_path) == "already there"


@pytest.mark.parametrize(
    ("route", "cause"),
    [
        ("wrong", "SHA-256"),
        ("truncated", "Connection broken"),
        ("missing", "404"),
        ("stalled", "timed out"),
        ("huge", "larger than"),
    ],
)
def test_a_failed_download_leaves_the_folder_as_it_was(address, tmp_path, monkeypatch, route, cause):
    monkeypatch.setattr(fetch, "STALL_SECONDS", 0.5 if route == "stalled" else 10)
    monkeypatch.setattr(fetch, "MAX_BYTES", 2 * len(CONTENT))
    (tmp_path / "book.xlsx").write_bytes(b"older")
    with pytest.raises(InputError, match=cause):
        fetch.fetch(Download("book.xlsx", f"{address}/{route}", DIGEST), tmp_path)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"older"]


@pytest.mark.parametrize("kind", ["folder", "server"])
def test_a_mirror_takes_the_place_of_the_address(address, tmp_path, monkeypatch, kind):
    (tmp_path / "book.xlsx").write_bytes(CONTENT)
    monkeypatch.setenv(fetch.MIRROR_VARIABLE, str(tmp_path) if kind == "folder" else address)
    fetch.fetch(Download("book.xlsx", f"{address}/missing", DIGEST), tmp_path / "external")
    assert (tmp_path / "external/book.xlsx").read_bytes() == CONTENT
