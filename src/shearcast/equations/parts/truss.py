"""The truss with a free strut angle that Eurocode 2 and the Model Code share. Stresses are over b_w z, in MPa."""

import numpy as np

from shearcast.core.arrays import FloatArray, Notes
from shearcast.equations.scope import past
from shearcast.equations.working import Step
from shearcast.members.beams import Beams

CONCRETE_FACTOR, STEEL_FACTOR = 1.5, 1.15
"""The partial factors of both codes."""


def ties(beams: Beams, steel_factor: float) -> FloatArray:
    """rho_v f_ywd sin(alpha)."""
    return beams.rho_v * beams.fyv / steel_factor * np.sin(beams.alpha)


def crushing(struts: FloatArray, cot: FloatArray | float, cot_alpha: FloatArray) -> FloatArray:
    """The shear stress that takes the struts to their strength."""
    return struts * (cot + cot_alpha) / (1 + cot * cot)


def balanced_cot(
    ties: FloatArray, struts: FloatArray, flattest: FloatArray | float, steepest: float = 1.0
) -> FloatArray:
    """cot(theta) at which ties and struts fail together, held between its limits."""
    return np.minimum(
        np.maximum(np.sqrt(np.maximum(struts / np.maximum(ties, 1e-12) - 1, 1)), steepest), flattest
    )


def stress(
    ties: FloatArray,
    struts: FloatArray,
    flattest: FloatArray | float,
    cot_alpha: FloatArray,
    steepest: float = 1.0,
) -> FloatArray:
    cot = balanced_cot(ties, struts, flattest, steepest)
    return np.minimum(ties * (cot + cot_alpha), crushing(struts, cot, cot_alpha))


def least_stirrups(beams: Beams) -> FloatArray:
    """Of A_v/(b_w s)."""
    return 0.08 * np.sqrt(beams.fc) * np.sin(beams.alpha) / np.maximum(beams.fyv, 1)


def factor_step(clause: str, symbol: str, material: str, factor: float) -> Step:
    return Step(clause, symbol, f"partial factor on {material}", factor, rows=factor > 1)


def too_few_stirrups(beams: Beams) -> Notes:
    few = (beams.rho_v > 0) & past(least_stirrups(beams), beams.rho_v)
    return {"the stirrups are below the code's minimum": few}
