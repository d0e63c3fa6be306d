"""Find the guidelines' reliability indices."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies import reliability

with exit_on_bad_input():
    reliability.run(params.load(params.Reliability, "reliability"))
