"""Find each model's resistance factor."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.reliability import calibration

with stage():
    calibration.run(
        params.load(params.Calibration, "calibration"), params.load(params.Reliability, "reliability")
    )
