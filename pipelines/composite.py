"""Fit and score the fibre-composite tension model."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies.hybrid import composite

with stage():
    composite.run(
        params.load(params.Tension, "tension"),
        params.load(params.Hybrid, "hybrid"),
        params.load(params.Unseen, "unseen"),
    )
