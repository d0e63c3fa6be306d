"""How a script of `pipelines/` uses its process."""

import gc
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from joblib import parallel_config

from shearcast.core.errors import exit_on_bad_input
from shearcast.core.parallel import Forking, one_thread
from shearcast.pipeline import schedule

# A script imports this before its libraries. Their objects stay to the end, so collecting among them is wasted.
gc.set_threshold(100_000)
if sys.platform == "linux":
    # Unless OpenMP is told its cores as it loads, XGBoost asks for them again and again: a third of its time.
    os.environ.setdefault("OMP_PLACES", "{" + ",".join(map(str, sorted(os.sched_getaffinity(0)))) + "}")
_STARTED = time.monotonic()


@contextmanager
def stage() -> Iterator[None]:
    """One thread to a process, since the workers fill the cores; and bad input ends in one message."""
    name = os.environ.get("DVC_STAGE", "")
    if place := schedule.standing(name):
        print(place, file=sys.stderr)
    gc.freeze()
    # `one_thread` reaches only the libraries that are loaded by now.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")
    backend = Forking() if sys.platform == "linux" else "loky"
    with exit_on_bad_input(), one_thread(), parallel_config(backend):
        yield
    schedule.record(name, time.monotonic() - _STARTED)
    # Python would otherwise walk every object once more as it ends.
    gc.freeze()
