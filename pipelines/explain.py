"""Explain the best model of one study."""

import sys

from shearcast import params
from shearcast.stage import stage
from shearcast.studies import explain

with stage():
    explain.run(sys.argv[1], sys.argv[2], params.load(params.Explain, "explain"))
