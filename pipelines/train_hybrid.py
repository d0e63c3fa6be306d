"""Fit and score the hybrid model."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies.hybrid import corrections

with stage():
    corrections.run(params.load(params.Hybrid, "hybrid"), params.load(params.Unseen, "unseen"))
