"""Find the guidelines' model factors from a campaign and from the tests."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.reliability import uncertainty
from shearcast.simulate.campaign import Campaign

with stage():
    # A bad distribution should stop the run before the campaign, not after it.
    params.load(params.Reliability, "reliability")
    uncertainty.run(params.load(params.Uncertainty, "uncertainty"), Campaign.of_study())
