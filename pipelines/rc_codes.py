"""Compare ACI 318 and AASHTO with the best learners."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies.rc import codes

with stage():
    codes.run(params.load(params.RcCodes, "rc_codes"))
