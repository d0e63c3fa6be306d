"""Validate the finite-element model."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.fe import validation
from shearcast.simulate.campaign import Campaign

with stage():
    validation.run(
        params.load(params.Fe, "fe"), params.load(params.DesignRanges, "designs"), Campaign.of_study()
    )
