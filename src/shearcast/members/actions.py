"""The forces on a section, and the moment arm of a test's point load."""

from dataclasses import dataclass

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.members.beams import Beams


@dataclass(frozen=True)
class Actions:
    M: FloatArray
    """In N mm, positive in sagging."""
    V: FloatArray
    """In N; its sign does not matter."""
    N: FloatArray
    """In N at mid-depth, positive in tension."""


def moment_arm(beams: Beams, from_load: FloatArray) -> FloatArray:
    """M/V at the section that lies `from_load` before a point load; it is at least that distance."""
    return np.maximum(np.where(np.isnan(beams.section_at), beams.a - from_load, beams.section_at), from_load)
