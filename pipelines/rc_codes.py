"""Compare ACI 318 and AASHTO with the best learners."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies import rc_codes

with exit_on_bad_input():
    rc_codes.run(params.load(params.RcCodes, "rc_codes"))
