"""Run the surrogate's campaign, and fit it."""

from shearcast import params
from shearcast.simulate.campaign import Campaign
from shearcast.stage import stage
from shearcast.studies.hybrid import surrogate

with stage():
    surrogate.run(
        params.load(params.Surrogate, "surrogate"),
        params.load(params.DesignRanges, "designs"),
        Campaign.of_study(),
    )
