"""Train and score the tension network."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies import tension

with stage():
    tension.run(params.load(params.Tension, "tension"), params.load(params.Unseen, "unseen"))
