"""Compare ACI 318 and AASHTO with the best learners."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.rc import codes

with stage():
    codes.run(params.load(params.RcCodes, "rc_codes"))
