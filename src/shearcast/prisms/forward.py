"""The curve of a prism under third-point loading, from its tensile law.

Sections stay plane, and compression stays elastic. The middle third is one hinge, over which the crack that
localises is smeared. The outer thirds follow the same law, and unload elastically. Shear adds its elastic part.
"""

from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.prisms.strengths import Prism

POISSON, STEPS = 0.2, 120


class Law(NamedTuple):
    Ec: float
    ft_cr: float
    ft_loc: float
    eps_t_loc: float
    opening: float
    """The crack's width, in mm, at which the line that falls from `ft_loc` reaches 0."""

    def corners(self, band: float) -> tuple[FloatArray, FloatArray]:
        """Strains and stresses, with the crack smeared over `band`."""
        strains = [0, self.ft_cr / self.Ec, self.eps_t_loc, self.eps_t_loc + self.opening / band]
        return np.array(strains), np.array([0, self.ft_cr, self.ft_loc, 0])


def curve(law: Law, prism: Prism) -> tuple[FloatArray, FloatArray]:
    """The deflections at midspan, and the total loads."""
    b, h, span, third = prism.b, prism.h, prism.span, prism.span / 3
    corners, stresses = law.corners(third)
    legs = (
        np.geomspace(low, high, STEPS)
        for low, high in zip(corners[1:], [*corners[2:], 20 * corners[-1]], strict=True)
    )
    strain = np.concatenate([[0], *legs])
    stress, steps = np.interp(strain, corners, stresses), np.diff(strain)
    force = np.cumsum(steps * (stress[1:] + stress[:-1]) / 2)
    turning = np.cumsum(
        steps
        * ((2 * stress[1:] + stress[:-1]) * strain[1:] + (stress[1:] + 2 * stress[:-1]) * strain[:-1])
        / 6
    )
    top = np.sqrt(2 * force / law.Ec)
    curvature = (strain[1:] + top) / h
    moment = b * (law.Ec * top**3 / 3 + turning) / curvature**2

    highest = np.maximum.accumulate(moment)
    k, m = np.append(0, curvature), np.append(0, highest)
    outer = (
        np.cumsum(np.diff(m) * ((2 * k[1:] + k[:-1]) * m[1:] + (k[1:] + 2 * k[:-1]) * m[:-1]) / 6)
        / highest**2
    )
    outer -= (highest - moment) / (3 * law.Ec * b * h**3 / 12)
    load = 2 * moment / third
    shear = load * span * 2 * (1 + POISSON) / (5 * law.Ec * b * h)
    deflection = third**2 * outer + curvature * (span**2 / 8 - third**2 / 2) + shear
    return np.append(0, np.maximum.accumulate(deflection)), np.append(0, load)
