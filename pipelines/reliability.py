"""Find the guidelines' reliability indices."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.reliability import indices

with stage():
    indices.run(params.load(params.Reliability, "reliability"))
