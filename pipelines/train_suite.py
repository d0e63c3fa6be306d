"""Train and score the suite on the database that is named."""

import sys

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.rc import suite

with stage():
    suite.run(sys.argv[1], params.load(params.Suite, sys.argv[1]), params.load(params.Unseen, "unseen"))
