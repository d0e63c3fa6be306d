"""Score each listed table apart, and beside the database that it joined."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.data import added

with stage():
    added.run(params.load(params.Ingest, "ingest"))
