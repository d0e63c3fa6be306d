"""Score equations and learners on UHPC beams without prestress or stirrups."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies import nonprestressed

with exit_on_bad_input():
    nonprestressed.run(
        params.load(params.Nonprestressed, "nonprestressed"), params.load(params.Unseen, "unseen")
    )
