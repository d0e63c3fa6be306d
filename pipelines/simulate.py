"""Sample the simulated girders."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.prestressed import simulate

with stage():
    simulate.run(params.load(params.Simulate, "simulate"))
