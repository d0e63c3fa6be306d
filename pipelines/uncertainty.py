"""Find the guidelines' model factors from a campaign and from the tests."""

from shearcast import params
from shearcast.simulate.campaign import Campaign
from shearcast.stage import stage
from shearcast.studies.reliability import uncertainty

with stage():
    # A bad distribution should stop the run before the campaign, not after it.
    params.load(params.Reliability, "reliability")
    uncertainty.run(params.load(params.Uncertainty, "uncertainty"), Campaign.of_study())
