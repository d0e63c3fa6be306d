"""UHPC's trilinear stress-strain curve in tension, after eq. 19 of Diab and Ferche (2025).

As printed, the third line mirrors the second, so it never falls if the strength equals the cracking stress.
Here it falls to zero when one crack has opened to a share of the fibre length.
"""

import numpy as np

from shearcast.core.arrays import FloatArray

PULL_OUT = 0.25
"""Crack width at zero stress over fibre length: the mean embedded length of a fibre's shorter end."""


def corners(
    ft_cr: FloatArray, ft: FloatArray, eps_t: FloatArray, Ec: FloatArray, lf: FloatArray, gauge: float
) -> tuple[FloatArray, FloatArray]:
    """Strains and stresses (MPa) at the origin, cracking, peak and end, one row per mix; lengths are in mm."""
    cracking, zero = ft_cr / Ec, np.zeros_like(ft)
    peak = np.maximum(eps_t, np.maximum(ft, ft_cr) / Ec)
    strains = np.column_stack([zero, cracking, peak, peak + PULL_OUT * lf / gauge])
    return strains, np.column_stack([zero, ft_cr, ft, zero])
