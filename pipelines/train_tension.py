"""Train and score the tension network."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies.tension import presets

with stage():
    presets.run(params.load(params.Tension, "tension"), params.load(params.Unseen, "unseen"))
