"""Run the surrogate's campaign, and fit it."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.hybrid import surrogate
from shearcast.simulate.campaign import Campaign

with stage():
    surrogate.run(
        params.load(params.Surrogate, "surrogate"),
        params.load(params.DesignRanges, "designs"),
        Campaign.of_study(),
    )
