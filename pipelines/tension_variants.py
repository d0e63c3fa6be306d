"""Search the tension network's shape, and add strain rate."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.tension import variants

with stage():
    variants.run(
        params.load(params.Tension, "tension"),
        params.load(params.Search, "tension_search"),
        params.load(params.Unseen, "unseen"),
    )
