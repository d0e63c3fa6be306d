"""The moment arm of a test's point load."""

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.members.beams import Beams


def moment_arm(beams: Beams, from_load: FloatArray) -> FloatArray:
    """M/V at the section that lies `from_load` before a point load; it is at least that distance."""
    return np.maximum(np.where(np.isnan(beams.section_at), beams.a - from_load, beams.section_at), from_load)
