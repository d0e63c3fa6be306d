"""Compare ACI 318 and AASHTO with the best learners."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies import rc_codes

with stage():
    rc_codes.run(params.load(params.RcCodes, "rc_codes"))
