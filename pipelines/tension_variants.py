"""Search the tension network's shape, and add strain rate."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies.tension import variants

with stage():
    variants.run(
        params.load(params.Tension, "tension"),
        params.load(params.Search, "tension_search"),
        params.load(params.Unseen, "unseen"),
    )
