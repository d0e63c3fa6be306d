"""Fit and score the hybrid model."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies import hybrid

with stage():
    hybrid.run(params.load(params.Hybrid, "hybrid"), params.load(params.Unseen, "unseen"))
