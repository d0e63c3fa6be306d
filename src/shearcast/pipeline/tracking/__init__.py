"""Logging the stages' runs to MLflow; the only package that imports it.

One stage logs for all the others, so that a killed training stage leaves no run open, and a deleted store is
rebuilt without training anything.
"""

import os

os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")

import mlflow

from shearcast.pipeline.tracking.log import ALIAS, ARTIFACTS, CURRENT, FINGERPRINT, STORE, track
from shearcast.pipeline.tracking.models import _load_pyfunc

__all__ = ["ALIAS", "ARTIFACTS", "CURRENT", "FINGERPRINT", "STORE", "_load_pyfunc", "mlflow", "track"]
