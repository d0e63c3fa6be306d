"""The strut angle that AFGC and JSCE share.

The reliability study says only that it is at least 30 degrees. Here it is the direction of principal
compression at the centroid under the failure shear, which is 45 degrees without prestress.
"""

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.members.beams import Beams

LEVER_ARM = 0.9
"""z over d."""
FLATTEST = np.sqrt(3)
"""cot(30 degrees)."""


def axial_shear(beams: Beams) -> FloatArray:
    """Half the mean prestress times b_w z, in N: cot(2 theta) is this over V."""
    return beams.Aps * beams.fpe / beams.area * beams.bw * LEVER_ARM * beams.d / 2


def cot_theta(V: FloatArray, axial: FloatArray) -> FloatArray:
    slope = axial / np.maximum(V, 1e-9)
    return np.minimum(slope + np.sqrt(1 + slope * slope), FLATTEST)
