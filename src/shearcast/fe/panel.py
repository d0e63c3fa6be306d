"""Loading a panel under a fixed ratio of in-plane stresses."""

from dataclasses import dataclass

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.fe.laws.concrete import Concrete
from shearcast.fe.laws.membrane import Bars
from shearcast.fe.numerics.solver import Equilibrium, Step, follow
from shearcast.fe.numerics.structure import UniformPanel

GAUGE = 100.0
"""The length, in mm, over which a panel's localised crack is smeared."""
FIRST_STRAIN, LAST_STRAIN = 2e-5, 0.06


@dataclass(frozen=True)
class PanelResponse:
    strain: FloatArray
    """One row of (x, y, shear) per step, like `stress` in MPa."""
    stress: FloatArray
    strength: float
    """The largest of the three stresses at the peak, as a magnitude; NaN if no peak was passed."""


def analyse_panel(
    concrete: Concrete, bars: Bars, ratio: tuple[float, float, float] = (0.0, 0.0, 1.0)
) -> PanelResponse:
    """`ratio` is that of the stresses x, y and shear, with tension positive; the default is pure shear."""
    stresses = np.array(ratio, dtype=float)
    if not (np.isfinite(stresses).all() and stresses.any()):
        raise InputError("a panel's stress ratio needs three numbers, not all 0")
    stresses /= np.abs(stresses).max()
    panel = UniformPanel(concrete, bars, stresses, GAUGE)
    steps, highest = [Step(np.zeros(3), 0.0, 0.0, 0.0)], 0.0
    panel.forces(steps[0].u)
    for step in follow(Equilibrium(panel, 1e-4), steps[0], FIRST_STRAIN, LAST_STRAIN):
        steps.append(step)
        highest = max(highest, step.load)
        if step.load < 0.5 * highest and step.displacement > 0.005:
            break
    loads = np.array([step.load for step in steps])
    passed = loads[-1] < 0.998 * highest
    return PanelResponse(
        np.array([step.u for step in steps]), np.outer(loads, stresses), highest if passed else np.nan
    )
