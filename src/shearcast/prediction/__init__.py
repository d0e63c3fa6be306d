"""Answers for a user's table, from the command line or from Python."""

from shearcast.prediction.beams import analyse, predict
from shearcast.prediction.mixes import tension, tension_curves

__all__ = ["analyse", "predict", "tension", "tension_curves"]
