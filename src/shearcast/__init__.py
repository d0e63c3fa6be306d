"""Shear strength of UHPC and reinforced-concrete beams, by every published method side by side.

`__all__` is the API, and docs/api.md describes it. All else is internal.
"""

import os
import warnings
from importlib import import_module
from typing import TYPE_CHECKING, Any

from shearcast._compat import imports

if TYPE_CHECKING:
    from shearcast.api import *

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
__version__ = "0.2.0"
# onnxruntime starts its telemetry when it is imported, which any of several libraries may do first.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"
# The stage `code` runs as a script a module that is imported here too, which does no harm.
warnings.filterwarnings("ignore", "'shearcast.dependencies' found in sys.modules", RuntimeWarning)
imports.install()
import_module("shearcast.dependencies")


def __getattr__(name: str) -> Any:
    """The API is loaded on first use, so that a command or a stage imports only its own part of the package."""
    api = vars(import_module("shearcast.api"))
    globals().update({each: api[each] for each in __all__ if each in api and each not in globals()})
    return globals()[name] if name in globals() else imports.moved("", name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
