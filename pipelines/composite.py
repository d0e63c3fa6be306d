"""Fit and score the fibre-composite tension model."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.hybrid import composite

with stage():
    composite.run(
        params.load(params.Tension, "tension"),
        params.load(params.Hybrid, "hybrid"),
        params.load(params.Unseen, "unseen"),
    )
