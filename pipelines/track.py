"""Log every stage's runs to MLflow."""

from shearcast.core.errors import exit_on_bad_input
from shearcast.pipeline.tracking import track

with exit_on_bad_input():
    track()
