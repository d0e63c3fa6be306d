"""Fit the formulas and estimators that params.yaml lists."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies import own

with stage():
    own.run(params.load(params.Own, "own"))
