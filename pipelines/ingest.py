"""Build the databases."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.data import ingest

with stage():
    ingest.run(params.load(params.Ingest, "ingest"))
