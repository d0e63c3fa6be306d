"""Writing files so that they appear whole or not at all."""

import glob
import hashlib
import json
import math
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from shearcast.core.errors import InputError

STAGING = Path(".staging")

NOT_BUILT = "This is not built yet; run `dvc repro`.\n"
"""What a new study holds in place of a stage's output."""


def _discard(scratch: Path) -> None:
    if scratch.is_dir():
        shutil.rmtree(scratch)
    scratch.unlink(missing_ok=True)


def _clear_leftovers(path: Path) -> None:
    """Remove what a killed write of this file left. Where processes cannot be asked for, an open file resists."""
    for left in path.parent.glob(f".{glob.escape(path.name)}.*.part"):
        if (owner := left.suffixes[-2][1:]).isdecimal():
            with suppress(OSError, OverflowError):
                if os.name == "posix" and int(owner) != os.getpid():
                    with suppress(ProcessLookupError):
                        os.kill(int(owner), 0)
                        continue
                _discard(left)


@contextmanager
def scratch_beside(path: Path) -> Iterator[Path]:
    """A free, hidden name for a file or a folder, which is gone again after the block."""
    scratch = path.with_name(f".{path.name}.{os.getpid()}.part")
    _clear_leftovers(path)
    try:
        yield scratch
    finally:
        _discard(scratch)


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with scratch_beside(path) as scratch:
        yield scratch
        scratch.replace(path)


@contextmanager
def staged(name: str, *outputs: str | Path) -> Iterator[Path]:
    """A scratch copy of the study folder; `outputs` move from it into place if the block succeeds.

    What a killed stage leaves behind stays in the scratch folder, which its next run clears.
    """
    # Absolute, because a reused worker keeps the working folder in which it started.
    root = (STAGING / name).absolute()
    shutil.rmtree(root, ignore_errors=True)
    root.mkdir(parents=True)
    try:
        yield root
        for output in map(Path, outputs):
            output.parent.mkdir(parents=True, exist_ok=True)
            if output.is_dir():
                shutil.rmtree(output)
            (root / output).replace(output)
    finally:
        shutil.rmtree(root, ignore_errors=True)


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def write_json(path: Path, content: Any) -> None:
    """Write strict JSON: NumPy values become plain ones, and NaN becomes null."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(_plain(content), indent=2) + "\n", encoding="utf-8")


def read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def write_text(path: Path, text: str) -> None:
    """Whole or not at all."""
    try:
        with atomic(path) as scratch:
            scratch.write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror})") from None
