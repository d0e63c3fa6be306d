"""Getting the optional workbooks: the only code that uses the network."""

import hashlib
import io
import os
import time
from pathlib import Path
from typing import Any

from shearcast.core.errors import InputError
from shearcast.core.files import atomic, sha256
from shearcast.databases.source import Download

EXTERNAL = Path("data/external")
MIRROR_VARIABLE = "SHEARCAST_DATA_MIRROR"
MAX_BYTES = 50_000_000
STALL_SECONDS = 30.0
TOTAL_SECONDS = 600.0


class _Received(io.BytesIO):
    """Stops a download that does not end, since pooch has no limit on its size or its whole time."""

    def __init__(self) -> None:
        self.deadline = time.monotonic() + TOTAL_SECONDS

    def write(self, chunk: Any) -> int:
        if self.tell() + len(chunk) > MAX_BYTES:
            raise OSError(f"it is larger than {MAX_BYTES:,} bytes")
        if time.monotonic() > self.deadline:
            raise TimeoutError(f"it took over {TOTAL_SECONDS:g} seconds")
        return super().write(chunk)


def _origin_and_content(download: Download) -> tuple[str, bytes]:
    mirror = os.environ.get(MIRROR_VARIABLE, "")
    if mirror and not mirror.startswith(("http://", "https://")):
        path = Path(mirror).expanduser() / download.file
        return str(path), path.read_bytes()
    import pooch

    address = f"{mirror.rstrip('/')}/{download.file}" if mirror else download.url
    received = _Received()
    pooch.HTTPDownloader(timeout=STALL_SECONDS)(address, received, None)
    return address, received.getvalue()


def fetch(download: Download, folder: Path) -> str:
    """Put one verified file in `folder`, and say where it came from."""
    target = folder / download.file
    if target.is_file() and sha256(target) == download.sha256:
        return "already there"
    try:
        origin, content = _origin_and_content(download)
        if hashlib.sha256(content).hexdigest() != download.sha256:
            raise InputError(
                f"{origin} is cut short or is another file: its SHA-256 is not {download.sha256}"
            )
        with atomic(target) as scratch:
            scratch.write_bytes(content)
    except OSError as error:
        raise InputError(
            f"could not get {download.file} ({error}); {MIRROR_VARIABLE} can name a folder that holds it"
        ) from None
    return f"from {origin}"


def verified(download: Download, folder: Path) -> Path | None:
    """The file if it is in `folder`. Its loader goes by cell positions, so only the pinned file will do."""
    path = folder / download.file
    if not path.exists():
        return None
    if sha256(path) != download.sha256:
        raise InputError(f"{path}: damaged or another version (its SHA-256 differs); run `shearcast fetch`")
    return path
