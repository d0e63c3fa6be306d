"""Where each name in `shearcast.__all__` comes from."""

from shearcast.checks.spans import simple_span
from shearcast.core.errors import InputError
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.handover import publish
from shearcast.members.beams import Beams
from shearcast.prediction import analyse, evaluate, predict, tension, tension_curves
from shearcast.prediction.fits import Fit, fit
from shearcast.prediction.members import design
from shearcast.prediction.model import Model
from shearcast.prediction.registry import get_model
from shearcast.prediction.specimens import bending
from shearcast.prediction.sweeps import sweep
from shearcast.tables.beams import read_beams
