"""Build the databases."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies.data import ingest

with exit_on_bad_input():
    ingest.run(params.load(params.Ingest, "ingest"))
