"""Shear strength of UHPC and reinforced-concrete beams, by every published method side by side.

`__all__` is the API, and docs/api.md describes it. All else is internal.
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from shearcast.api import *
    from shearcast.fe.laws.materials import uhpc
    from shearcast.fe.laws.membrane import Bars
    from shearcast.fe.panel import analyse_panel
    from shearcast.research.fits import Fit, fit
    from shearcast.research.training import train
    from shearcast.research.training_result import Training

__all__ = [
    "Bars",
    "Beams",
    "Capacity",
    "Equation",
    "Fit",
    "InputError",
    "Model",
    "Options",
    "Training",
    "__version__",
    "analyse",
    "analyse_panel",
    "bending",
    "design",
    "evaluate",
    "fit",
    "get_model",
    "hybrid_inputs",
    "predict",
    "publish",
    "read_beams",
    "simple_span",
    "sweep",
    "tension",
    "tension_curves",
    "train",
    "uhpc",
]
__version__ = "0.3.0"
_APART = {
    "Bars": "fe.laws.membrane",
    "analyse_panel": "fe.panel",
    "uhpc": "fe.laws.materials",
    **dict.fromkeys(("Fit", "fit"), "research.fits"),
    "Training": "research.training_result",
    "train": "research.training",
}
"""These load Numba or pydantic, which are slow to start."""
# onnxruntime starts its telemetry when it is imported, which any of several libraries may do first.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"


def __getattr__(name: str) -> Any:
    """The API is loaded on first use, so that a command or a stage imports only its own part of the package."""
    if name not in __all__:
        raise AttributeError(f"module 'shearcast' has no attribute {name!r}")
    return getattr(import_module(f"shearcast.{_APART.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
