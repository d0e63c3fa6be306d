"""Find each model's resistance factor."""

from shearcast import params
from shearcast.errors import exit_on_bad_input
from shearcast.studies import calibration

with exit_on_bad_input():
    calibration.run(
        params.load(params.Calibration, "calibration"), params.load(params.Reliability, "reliability")
    )
