"""Logging the stages' runs to MLflow; the only package that imports it.

One stage logs for all the others, so that a killed training stage leaves no run open, and a deleted store is
rebuilt without training anything.
"""

import os

os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")


def _load_pyfunc(data_path: str) -> object:
    """Stored MLflow models name this package as their loader, and MLflow calls this function of it."""
    from shearcast.pipeline.tracking.serving import load

    return load(data_path)
