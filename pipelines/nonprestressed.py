"""Score equations and learners on UHPC beams without prestress or stirrups."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies.nonprestressed import comparison

with stage():
    comparison.run(params.load(params.Nonprestressed, "nonprestressed"), params.load(params.Unseen, "unseen"))
