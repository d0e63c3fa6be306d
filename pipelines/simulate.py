"""Sample the simulated girders."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies import simulate

with exit_on_bad_input():
    simulate.run(params.load(params.Simulate, "simulate"))
