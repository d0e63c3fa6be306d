"""Log every stage's runs to MLflow."""

from shearcast.errors import exit_on_bad_input
from shearcast.tracking import track

with exit_on_bad_input():
    track()
