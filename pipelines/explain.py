"""Explain the best model of one study."""

import sys

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies import explain

with exit_on_bad_input():
    explain.run(sys.argv[1], sys.argv[2], params.load(params.Explain, "explain"))
