"""Train and score the tension network."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.tension import presets

with stage():
    presets.run(params.load(params.Tension, "tension"), params.load(params.Unseen, "unseen"))
