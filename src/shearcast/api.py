"""Where the names in `shearcast.__all__` come from, but for those that are slow to load."""

from shearcast.checks.spans import simple_span
from shearcast.core.errors import InputError
from shearcast.documents.publishing import publish
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.learn.hybrid.prepared import hybrid_inputs
from shearcast.materials.bending_tests import bending
from shearcast.materials.curves import tension_curves
from shearcast.materials.mixes import tension
from shearcast.members.beams import Beams
from shearcast.models.protocol import Model
from shearcast.prediction.analysed_frame import analyse
from shearcast.prediction.beams import predict
from shearcast.research.estimator import get_model
from shearcast.research.evaluation import evaluate
from shearcast.research.sweeps import sweep
from shearcast.tables.beams import read_beams
from shearcast.verdicts.members import design
