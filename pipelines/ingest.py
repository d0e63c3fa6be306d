"""Build the databases."""

from shearcast.core import params
from shearcast.core.errors import exit_on_bad_input
from shearcast.pipeline.studies.data import ingest

with exit_on_bad_input():
    ingest.run(params.load(params.Ingest, "ingest"))
