"""Propose the most informative beam tests."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies import next_tests

with exit_on_bad_input():
    next_tests.run(params.load(params.NextTests, "next_tests"), params.load(params.DesignRanges, "designs"))
