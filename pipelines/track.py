"""Log every stage's runs to MLflow."""

from shearcast.pipeline.stage import stage
from shearcast.pipeline.tracking import track

with stage():
    track()
