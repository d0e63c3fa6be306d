"""Work on every core, through joblib."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import AbstractContextManager, closing
from functools import lru_cache
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from joblib import Parallel, cpu_count, delayed
from joblib.parallel import ParallelBackendBase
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


def in_parallel(
    function: Callable[..., Result],
    jobs: Sequence[Iterable[Any]],
    what: str,
    meanwhile: Iterable[Callable[[], object]] = (),
) -> list[Result]:
    """`meanwhile` is work for this process, while the workers do the `jobs`."""
    # Large arrays would otherwise arrive as memory maps, which skops cannot store.
    pool = Parallel(min(cpu_count(), MAX_WORKERS, max(len(jobs), 1)), return_as="generator", max_nbytes=None)
    with closing(pool(delayed(function)(*job) for job in jobs)) as results:
        for work in meanwhile:
            work()
        return list(progress(results, len(jobs), what))


def _follow_parent(stop: Connection) -> None:
    """A worker leaves Ctrl-C to its parent. It ends when that says `stop`, or ends itself, even if it was killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            wait([parent.sentinel, stop])
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


class Forking(ParallelBackendBase):
    """Workers that are copies of this process, and so need not import its libraries again.

    A copy keeps only the calling thread, so this is for a stage's own process on Linux, and not for a notebook.
    """

    supports_retrieve_callback = True
    pool: ProcessPoolExecutor | None = None

    def effective_n_jobs(self, n_jobs: int | None) -> int:
        return cpu_count() if n_jobs == -1 else n_jobs or 1

    def configure(self, n_jobs: int = 1, parallel: Any = None, **settings: Any) -> int:
        workers = self.effective_n_jobs(n_jobs)
        if workers > 1:
            heard, self.stop = multiprocessing.Pipe(duplex=False)
            self.pool = ProcessPoolExecutor(
                workers, multiprocessing.get_context("fork"), _follow_parent, (heard,)
            )
        return workers

    def submit(self, func: Callable[[], Result], callback: Any = None) -> Future[Result]:
        assert self.pool
        future = self.pool.submit(func)
        future.add_done_callback(callback)
        return future

    def retrieve_result_callback(self, out: Future[Result]) -> Result:
        return out.result()

    def abort_everything(self, ensure_ready: bool = True) -> None:
        if self.pool:
            self.stop.send(None)

    def terminate(self) -> None:
        if self.pool:
            self.pool.shutdown(cancel_futures=True)
