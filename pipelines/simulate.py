"""Sample the simulated girders."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies import simulate

with stage():
    simulate.run(params.load(params.Simulate, "simulate"))
