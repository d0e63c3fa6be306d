"""Answers for a user's table, from the command line or from Python."""

from shearcast.prediction.beams import analyse, predict
from shearcast.prediction.curves import tension_curves
from shearcast.prediction.evaluation import evaluate
from shearcast.prediction.mixes import tension

__all__ = ["analyse", "evaluate", "predict", "tension", "tension_curves"]
