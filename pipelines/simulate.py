"""Sample the simulated girders."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies.prestressed import simulate

with stage():
    simulate.run(params.load(params.Simulate, "simulate"))
