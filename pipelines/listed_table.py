"""Record the digest of one table that params.yaml lists."""

import sys

from shearcast.core import params
from shearcast.core.errors import exit_on_bad_input
from shearcast.pipeline.studies.data import listed

with exit_on_bad_input():
    listed.run(sys.argv[1], params.load(params.Ingest, "ingest"))
