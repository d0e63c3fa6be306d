"""Compiling the inner loops, with a cache that cannot go stale."""

import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from shearcast.fe.version import SOLVER_VERSION

HERE = Path(__file__).parent
REORDERING = {"arcp", "contract", "reassoc"}
"""Sums and quotients may be rearranged; infinities and NaN keep their meaning."""

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _cache_folder(given: str) -> Path | None:
    """The first that can be written of the folder that Numba was `given`, the user's and the package's."""
    roots = [Path(given)] * bool(given)
    with suppress(RuntimeError):
        users = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        roots.append(Path(users) / "shearcast")
    for root in (*roots, HERE / "__pycache__"):
        folder = root / SOLVER_VERSION
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


def compiled(function: Function) -> Function:
    """An inner loop, whose arithmetic the compiler may rearrange."""
    return cached(function, fastmath=REORDERING, forceinline=True)


def cached(function: Function, **options: Any) -> Function:
    """Numba notices a change in a function's own file only, not in those that it calls; hence the digest.

    With nowhere to keep it, the solver is compiled anew in each process.
    """
    config: Any = numba.config
    given = config.CACHE_DIR
    folder = _cache_folder(given)
    config.CACHE_DIR = str(folder or given)
    try:
        return cast(Function, numba.njit(cache=folder is not None, error_model="numpy", **options)(function))
    finally:
        config.CACHE_DIR = given
