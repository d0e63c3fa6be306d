"""Validate the finite-element model."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.simulate.campaign import Campaign
from shearcast.studies import fe_validation

with exit_on_bad_input():
    fe_validation.run(
        params.load(params.Fe, "fe"), params.load(params.DesignRanges, "designs"), Campaign.of_study()
    )
