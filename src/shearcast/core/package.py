"""Where the package's own files are, and digests of them."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
SHIPPED = PACKAGE / "shipped"
"""The trained models and the campaigns. They are results, and no part of the code's digest."""
_IN_A_WHEEL = PACKAGE.with_name("shearcast_template")
TEMPLATE = _IN_A_WHEEL if _IN_A_WHEEL.is_dir() else PACKAGE.parents[1]
"""What a study starts from: the checkout, or a wheel's copies of its files."""


def digest(paths: Iterable[Path]) -> str:
    """Of some of the package's files. It is the same wherever they are installed, and with any line ends."""
    whole = hashlib.sha256()
    for name in sorted(path.relative_to(PACKAGE).as_posix() for path in paths):
        content = (PACKAGE / name).read_bytes().replace(b"\r\n", b"\n")
        whole.update(f"{name} {len(content)}\n".encode() + content)
    return whole.hexdigest()[:16]


@cache
def code_digest() -> str:
    """Of all code, templates and built-in tables; not of what Python or a file manager leaves among them."""
    return digest(
        path
        for path in PACKAGE.rglob("[!.]*.*")
        if "__pycache__" not in path.parts and not path.is_relative_to(SHIPPED)
    )
