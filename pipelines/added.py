"""Score each listed table apart, and beside the database that it joined."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies.data import added

with stage():
    added.run(params.load(params.Ingest, "ingest"))
