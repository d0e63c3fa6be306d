"""Fit and score the hybrid model."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.hybrid import corrections

with stage():
    corrections.run(params.load(params.Hybrid, "hybrid"), params.load(params.Unseen, "unseen"))
