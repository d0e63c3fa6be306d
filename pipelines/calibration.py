"""Find each model's resistance factor."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies.reliability import calibration

with stage():
    calibration.run(
        params.load(params.Calibration, "calibration"), params.load(params.Reliability, "reliability")
    )
