"""Validate the finite-element model."""

from shearcast import params
from shearcast.simulate.campaign import Campaign
from shearcast.stage import stage
from shearcast.studies.fe import validation

with stage():
    validation.run(
        params.load(params.Fe, "fe"), params.load(params.DesignRanges, "designs"), Campaign.of_study()
    )
