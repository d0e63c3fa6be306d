"""How much of a measured deflection is the prism's own, and how much may be the testing machine's."""

import numpy as np

from shearcast.prisms.forward import POISSON
from shearcast.prisms.strengths import Prism

STIFFEST, IMPOSSIBLE = 60_000.0, 75_000.0
"""Moduli in MPa: of the stiffest usual UHPC, and one that no concrete has."""
MIDSPAN_OVER_LOADS = 1.25
"""A hinge over the middle third deflects this much more at midspan than under the loads, where a crosshead bears."""


def least_modulus(flexural: float) -> float:
    """In MPa, for a concrete of this flexural strength: an ordinary one at 7 MPa, and a UHPC from 15. A judgement."""
    return float(np.interp(flexural, [7, 15], [25_000, 37_000]))


def flexibility(prism: Prism) -> float:
    """The elastic deflection at midspan, times the modulus, over the load; by bending and shear."""
    b, h, span, notch = prism
    shear = 2 * (1 + POISSON) * span / (b * h)
    if not notch:
        return 23 * span**3 / (108 * b * h**3) + shear / 5
    # The notch's part is that of Tada, Paris and Irwin's handbook, from memory.
    depth = notch / h
    shape = (depth / (1 - depth)) ** 2 * np.polyval([12.77, -34.94, 36.82, -19.57, 5.58], depth)
    return float(span**3 / (4 * b * h**3) + 0.3 * shear + 1.5 * span**2 / (b * h**2) * shape)


def compliance(prism: Prism, apparent: float, modulus: float) -> float:
    """In mm/N: of the frame that makes a prism of this `modulus` seem to have the `apparent` one."""
    return flexibility(prism) * max(1 / apparent - 1 / modulus, 0)
