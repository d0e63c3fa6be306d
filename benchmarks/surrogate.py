"""The surrogate and the recommended model against the finite-element model, per beam and on one core."""

import time
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from shearcast.core import params
from shearcast.core.traceable import columns, in_chunks
from shearcast.fe.inputs import prepare
from shearcast.learn.emulators.surrogate import Surrogate
from shearcast.learn.hybrid.prepared import analysis_inputs
from shearcast.learn.storage import store
from shearcast.learn.storage.archive import load_arrays
from shearcast.models.hybrid import unified_capacity
from shearcast.simulate.campaign import SHIPPED, Campaign
from shearcast.simulate.designs import sample_designs
from shearcast.tables.beams import read_beams

ANALYSED, EMULATED = 64, 65_536


def main() -> None:
    ranges = params.load(params.DesignRanges, "designs", Path(__file__).parent.parent / "params.yaml")
    many, model = read_beams(sample_designs(ranges, EMULATED, 7)), store.load(store.SHIPPED / "hybrid")
    few, seconds = prepare(many.take(np.arange(ANALYSED))), []
    surrogate = load_arrays(Surrogate, next(SHIPPED.glob("surrogate_*.npz")))
    Campaign(workers=1).run(prepare(many.take(np.arange(1))), what="")
    with threadpool_limits(1):
        for work, count in (
            (lambda: Campaign(workers=1).run(few, what=""), ANALYSED),
            (
                lambda: in_chunks(lambda x: surrogate.log_capacity(np, x), columns(analysis_inputs(many))),
                EMULATED,
            ),
            (lambda: unified_capacity(many, model), EMULATED),
        ):
            start = time.perf_counter()
            work()
            seconds.append((time.perf_counter() - start) / count)
    print(
        f"the surrogate is {seconds[0] / seconds[1]:,.0f} times as fast; hybrid, {seconds[0] / seconds[2]:,.0f} times"
    )


if __name__ == "__main__":
    main()
