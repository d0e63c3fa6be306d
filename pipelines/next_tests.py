"""Propose the most informative beam tests."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies.hybrid import next_tests

with stage():
    next_tests.run(params.load(params.NextTests, "next_tests"), params.load(params.DesignRanges, "designs"))
