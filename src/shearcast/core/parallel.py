"""Work on every core, through joblib."""

import atexit
import gc
import math
import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, closing
from functools import lru_cache
from typing import Any, TypeVar

from joblib import Parallel, cpu_count, delayed
from joblib.externals.loky import process_executor
from threadpoolctl import ThreadpoolController

from shearcast.core.progress import progress

MAX_WORKERS = 4
"""Each worker holds its own copy of the libraries, so this bounds the memory."""

Result = TypeVar("Result")


@lru_cache(1)
def _thread_pools(modules: int) -> ThreadpoolController:
    """Finding them takes longer than a small fit, and there can be new ones only after an import."""
    return ThreadpoolController()


def one_thread() -> AbstractContextManager[object]:
    """Faster for small fits, and the sums come out the same on any number of cores."""
    return _thread_pools(len(sys.modules)).limit(limits=1)


def _start_worker(stage: int) -> None:
    # Most objects are the libraries', and stay to the end, so collecting among them is wasted.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    # loky takes growth after the first job for a leak, such as a later import of torch, and starts the worker anew.
    process_executor._MAX_MEMORY_LEAK_SIZE = math.inf

    def end_with_stage() -> None:
        """joblib's workers would outlive a stage that is killed."""
        while os.getppid() == stage:
            time.sleep(1)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=end_with_stage, daemon=True).start()


def in_parallel(function: Callable[..., Result], jobs: Sequence[Iterable[Any]], what: str) -> list[Result]:
    """The results in the order of the `jobs`. `what` names the work in the progress."""
    # Large arrays would otherwise arrive as memory maps, which skops cannot store.
    pool = Parallel(
        min(cpu_count(), MAX_WORKERS, max(len(jobs), 1)),
        return_as="generator",
        max_nbytes=None,
        initializer=_start_worker,
        initargs=(os.getpid(),),
    )
    with closing(pool(delayed(function)(*job) for job in jobs)) as results:
        return list(progress(results, len(jobs), what))
