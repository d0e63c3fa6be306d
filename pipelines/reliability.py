"""Find the guidelines' reliability indices."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies import reliability

with stage():
    reliability.run(params.load(params.Reliability, "reliability"))
