"""Run the surrogate's campaign, and fit it."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.simulate.campaign import Campaign
from shearcast.studies import surrogate

with exit_on_bad_input():
    surrogate.run(
        params.load(params.Surrogate, "surrogate"),
        params.load(params.DesignRanges, "designs"),
        Campaign.of_study(),
    )
