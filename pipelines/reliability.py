"""Find the guidelines' reliability indices."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies.reliability import indices

with stage():
    indices.run(params.load(params.Reliability, "reliability"))
