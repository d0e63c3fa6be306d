"""Propose the most informative beam tests."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.hybrid import next_tests

with stage():
    next_tests.run(params.load(params.NextTests, "next_tests"), params.load(params.DesignRanges, "designs"))
