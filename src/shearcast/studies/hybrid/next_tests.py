"""The beams whose tests would most narrow the hybrid model's interval over a range of designs."""

import numpy as np

from shearcast import params
from shearcast.learn.hybrid.next_tests import most_informative, reducible_covariance
from shearcast.learn.storage import store
from shearcast.prediction.recommended import hybrid_inputs
from shearcast.simulate.designs import sample_designs
from shearcast.studies.outputs import MODELS, outputs
from shearcast.tables.beams import Beams
from shearcast.traceable import columns


def run(settings: params.NextTests, designs: params.DesignRanges) -> None:
    ranges = params.checked(params.DesignRanges, dict(designs) | settings.ranges, "next_tests.ranges")
    table, model = sample_designs(ranges, settings.candidates, settings.seed), store.load(MODELS / "hybrid")
    X = hybrid_inputs(Beams.from_frame(table))
    covariance = reducible_covariance(model.native, columns(X))
    noise = float(np.sum(model.native.uhpc.process.sizes[2:] ** 2))
    chosen, left = most_informative(covariance, noise, settings.count)
    with outputs("hybrid/next_tests", parts=("tables",)) as out:
        proposed = table.iloc[chosen].assign(
            V_hybrid_kN=model.predict(X.iloc[chosen])[:, 0], variance_left=left
        )
        out.table("beams", proposed.assign(note="proposed, not tested"))
        out.metrics = {
            "reducible_sd": np.sqrt(np.diag(covariance).mean()),
            "scatter_sd": np.sqrt(noise),
            "variance_left": left[-1],
        }
