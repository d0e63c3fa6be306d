"""Search the tension network's shape, and add strain rate."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies import tension_variants

with exit_on_bad_input():
    tension_variants.run(
        params.load(params.Tension, "tension"),
        params.load(params.Search, "tension_search"),
        params.load(params.Unseen, "unseen"),
    )
