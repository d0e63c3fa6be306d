"""Answers for a user's table, from the command line or from Python."""

from shearcast.prediction.beams import predict
from shearcast.prediction.mixes import tension, tension_curves

__all__ = ["predict", "tension", "tension_curves"]
