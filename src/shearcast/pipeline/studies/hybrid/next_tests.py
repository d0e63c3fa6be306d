"""The beams whose tests would most narrow the hybrid model's interval over a range of designs."""

import numpy as np

from shearcast.core import params
from shearcast.core.errors import InputError
from shearcast.core.traceable import columns
from shearcast.learn.hybrid.next_tests import most_informative, unlearned_covariance
from shearcast.learn.hybrid.table import own_table
from shearcast.learn.storage import store
from shearcast.pipeline.studies.outputs import MODELS, outputs
from shearcast.simulate.designs import sample_designs
from shearcast.tables.beams import read_beams


def run(settings: params.NextTests, designs: params.DesignRanges) -> None:
    ranges = params.checked(params.DesignRanges, dict(designs) | settings.ranges, "next_tests.ranges")
    table, model = sample_designs(ranges, settings.candidates, settings.seed), store.load(MODELS / "hybrid")
    X = own_table(read_beams(table))
    in_shear = ~model.native.answer(np, columns(X)).failure.bends
    table, X = table[in_shear], X[in_shear]
    if table.empty:
        raise InputError("params.yaml, next_tests.ranges: every such beam fails in bending")
    covariance, noise = unlearned_covariance(model.native, columns(X))
    chosen, left = most_informative(covariance, noise, settings.count)
    with outputs("hybrid/next_tests", parts=("tables",)) as out:
        proposed = table.iloc[chosen].assign(
            V_hybrid_kN=model.native.predict(X.iloc[chosen])[:, 0], variance_left=left
        )
        out.table("beams", proposed.assign(note="proposed, not tested"))
        out.metrics = {
            "reducible_sd": np.sqrt(np.diag(covariance).mean()),
            "scatter_sd": np.sqrt(noise),
            "variance_left": left[-1],
        }
