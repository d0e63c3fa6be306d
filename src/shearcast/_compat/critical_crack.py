"""Muttoni's critical shear crack theory, for slender beams without stirrups."""

import numpy as np

from shearcast.core.array_api import Array, Namespace
from shearcast.core.arrays import FloatArray
from shearcast.core.traceable import at_least, at_most
from shearcast.members.materials import BAR_MODULUS


def shear_stress(
    d: Array,
    a_d: Array,
    rho: Array,
    fc: Array,
    Ec: Array,
    ag: Array,
    xp: Namespace = np,
) -> FloatArray:
    """V / (b_w d) at failure, in MPa, for lengths in mm and stresses in MPa. `xp` is the arrays' namespace.

    v = sqrt(f'c) / 3 / (1 + 120 eps d / d_g), with the elastic strain at 0.6 d, d/2 from the load. Above 60 MPa
    cracks run through the aggregate, which then counts less. Both rules are from memory, unconfirmed.
    """
    stiffness = BAR_MODULUS / Ec * rho
    axis = at_most(xp, stiffness * (xp.sqrt(1 + 2 / stiffness) - 1), 0.5)
    strain = at_least(xp, a_d - 0.5, 1.5) * (0.6 - axis) / (1 - axis) / (rho * BAR_MODULUS * (1 - axis / 3))
    opening = 120 * strain * d / (16 + at_most(xp, ag, 24.0) * at_most(xp, 60 / fc, 1.0) ** 2)
    return (xp.sqrt(1 + 4 * opening * xp.sqrt(fc) / 3) - 1) / (2 * opening)
