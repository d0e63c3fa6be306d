"""Train and score the tension network."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies import tension

with exit_on_bad_input():
    tension.run(params.load(params.Tension, "tension"), params.load(params.Unseen, "unseen"))
