"""Explain the best model of one study."""

import sys

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies import explain

with stage():
    explain.run(sys.argv[1], sys.argv[2], params.load(params.Explain, "explain"))
