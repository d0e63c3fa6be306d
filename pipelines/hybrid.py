"""Fit and score the hybrid model."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies import hybrid

with exit_on_bad_input():
    hybrid.run(params.load(params.Hybrid, "hybrid"), params.load(params.Unseen, "unseen"))
