"""Validate the finite-element model."""

from shearcast import params
from shearcast.simulate.campaign import Campaign
from shearcast.stage import stage
from shearcast.studies import fe_validation

with stage():
    fe_validation.run(
        params.load(params.Fe, "fe"), params.load(params.DesignRanges, "designs"), Campaign.of_study()
    )
