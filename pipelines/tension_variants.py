"""Search the tension network's shape, and add strain rate."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies import tension_variants

with stage():
    tension_variants.run(
        params.load(params.Tension, "tension"),
        params.load(params.Search, "tension_search"),
        params.load(params.Unseen, "unseen"),
    )
