"""Fit and score the fibre-composite tension model."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies import composite

with exit_on_bad_input():
    composite.run(
        params.load(params.Tension, "tension"),
        params.load(params.Hybrid, "hybrid"),
        params.load(params.Unseen, "unseen"),
    )
