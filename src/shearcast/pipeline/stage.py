"""How a script of `pipelines/` uses its process."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from joblib import parallel_config
from threadpoolctl import threadpool_limits

from shearcast.core.errors import exit_on_bad_input
from shearcast.core.parallel import Forking
from shearcast.pipeline.schedule import standing


@contextmanager
def stage() -> Iterator[None]:
    """One thread to a process, since the workers fill the cores; and bad input ends in one message."""
    if place := standing(os.environ.get("DVC_STAGE", "")):
        print(place, file=sys.stderr)
    # What was imported stays to the end, so the collector need not walk it, here or in a worker.
    gc.freeze()
    # `threadpool_limits` reaches only the libraries that are loaded by now.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")
    backend = Forking() if sys.platform == "linux" else "loky"
    with exit_on_bad_input(), threadpool_limits(1), parallel_config(backend):
        yield
    gc.freeze()
