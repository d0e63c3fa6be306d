"""Train and score the suite on the RC database that is named."""

import sys

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies import suite

with exit_on_bad_input():
    suite.run(sys.argv[1], params.load(params.Suite, sys.argv[1]), params.load(params.Unseen, "unseen"))
