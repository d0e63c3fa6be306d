"""Compiling the inner loops, with a cache that cannot go stale."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

HERE = Path(__file__).parent
AROUND_THE_SOLVER = {"__init__", "inputs", "materials", "model", "panel", "vtk"}
SOURCE = "".join(
    path.read_text("utf-8") for path in sorted(HERE.glob("*.py")) if path.stem not in AROUND_THE_SOLVER
)
SOLVER_VERSION = hashlib.sha256(SOURCE.encode()).hexdigest()[:16]
"""Changes with the solver's source, so that neither compiled code nor stored analyses outlive it."""

REORDERING = {"arcp", "contract", "reassoc"}
"""Sums and quotients may be rearranged; infinities and NaN keep their meaning."""

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Numba notices a change in a function's own file only, not in those that it calls; hence the digest."""
    config: Any = numba.config
    given = config.CACHE_DIR
    config.CACHE_DIR = str(Path(given or HERE / "__pycache__") / SOLVER_VERSION)
    try:
        return cast(
            Function,
            numba.njit(cache=True, error_model="numpy", fastmath=REORDERING, forceinline=True)(function),
        )
    finally:
        config.CACHE_DIR = given
