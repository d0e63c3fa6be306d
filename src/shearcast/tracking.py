"""The MLflow models of the first two releases name this module as their loader, so it has to stay at this path."""

from shearcast.pipeline.tracking import _load_pyfunc

__all__ = ["_load_pyfunc"]
