"""Shear strength of UHPC and reinforced-concrete beams, by every published method side by side."""

from shearcast import old_names as old_names
from shearcast.errors import InputError
from shearcast.prediction import analyse, evaluate, predict, tension, tension_curves

__all__ = ["InputError", "analyse", "evaluate", "predict", "tension", "tension_curves"]
