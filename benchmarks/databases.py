"""Ingest and every kind of learner on the built-in databases, and on ten times their rows (simulated copies)."""

import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from grown import copies
from threadpoolctl import threadpool_limits

from shearcast.core.params import Training
from shearcast.databases import listed
from shearcast.databases.assemble import assemble
from shearcast.databases.registry import DATABASES
from shearcast.learn import features
from shearcast.learn.dataset import Dataset
from shearcast.learn.hybrid.fitting import UnifiedLearner
from shearcast.learn.hybrid.table import own_table
from shearcast.learn.learners.boosted import Boosted
from shearcast.learn.learners.suite import suite
from shearcast.learn.tension.averaging import AverageLearner
from shearcast.learn.tension.training import TensionNetwork
from shearcast.tables import mixes


def jobs(times: int, scratch: Path) -> Iterator[tuple[str, Callable[[], Any]]]:
    rows = {name: copies(name, times) for name in ("uhpc", "rc", "tension")}
    for name, table in rows.items():
        table.to_csv(path := scratch / f"{name}{times}.csv", index=False)
        yield (
            f"ingest {name}",
            partial(assemble, name, [listed.source("copies", name, path, "", DATABASES[name].schema)]),
        )
    rc = features.beam_dataset("rc", rows["rc"], features.slender)
    mix = Dataset(
        "tension",
        mixes.network_inputs(rows["tension"]),
        rows["tension"][list(mixes.OUTPUTS)],
        rows["tension"],
    )
    training = Training(learning_rate=0.005, max_epochs=200, patience=200, folds=3)
    learners: dict[str, tuple[Any, Dataset]] = {
        **{name: (learner, rc) for name, learner in suite(6, 0).items()},
        "searched xgboost": (
            Boosted(0, 3),
            features.beam_dataset("uhpc", rows["uhpc"], features.prestressed),
        ),
        "network": (TensionNetwork((100, 120), training, 0), mix),
        "composite": (AverageLearner([TensionNetwork((100, 120), training, 0)]), mix),
        "hybrid": (
            UnifiedLearner(),
            features.beam_dataset(
                "beams", pd.concat([rows["uhpc"], rows["rc"]], ignore_index=True), own_table
            ),
        ),
    }
    for name, (learner, data) in learners.items():
        yield name, partial(learner.fit, data.X, data.y, data.groups)


def cost(work: Callable[[], Any]) -> tuple[float, float]:
    """Seconds, and the peak of the megabytes that Python and NumPy take."""
    tracemalloc.start()
    start = time.perf_counter()
    work()
    found = time.perf_counter() - start, tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return found


def main() -> None:
    print(f"{'at ten times the rows':26} {'time':>6} {'memory':>7} {'MB':>6}")
    with tempfile.TemporaryDirectory() as scratch, threadpool_limits(1):
        for (name, small), (_, large) in zip(jobs(1, Path(scratch)), jobs(10, Path(scratch)), strict=True):
            small()
            (seconds, memory), (longer, more) = cost(small), cost(large)
            print(f"{name:26} {longer / seconds:6.1f} {more / memory:7.1f} {more:6.0f}")
            sys.stdout.flush()


if __name__ == "__main__":
    main()
