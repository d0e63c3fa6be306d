"""Shear strength of UHPC and reinforced-concrete beams, by every published method side by side.

`__all__` is the API, and docs/api.md describes it. All else is internal.
"""

import os
import warnings

from shearcast._compat.imports import install

__version__ = "0.2.0"
# onnxruntime starts its telemetry when it is imported, which any of several libraries may do first.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"
# The stage `code` runs as a script a module that the API imports too, which does no harm.
warnings.filterwarnings("ignore", "'shearcast.dependencies' found in sys.modules", RuntimeWarning)
install()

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

__all__ = [
    "Beams",
    "Capacity",
    "Equation",
    "Fit",
    "InputError",
    "Model",
    "Options",
    "__version__",
    "analyse",
    "bending",
    "design",
    "evaluate",
    "fit",
    "get_model",
    "predict",
    "publish",
    "read_beams",
    "simple_span",
    "sweep",
    "tension",
    "tension_curves",
]
