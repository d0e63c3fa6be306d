"""Score equations and learners on UHPC beams without prestress or stirrups."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.nonprestressed import comparison

with stage():
    comparison.run(params.load(params.Nonprestressed, "nonprestressed"), params.load(params.Unseen, "unseen"))
