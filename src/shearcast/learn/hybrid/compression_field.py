"""The sectional strength of a beam with stirrups by the simplified compression-field theory, as in AASHTO LRFD."""

import math

from shearcast.core.array_api import Array, Columns, Namespace
from shearcast.core.traceable import at_least, at_most

STEPS = 7
MODULUS, LARGEST_STRAIN, STRONGEST = 200_000.0, 0.006, 100.0


def least_ties(xp: Namespace, fc: Array) -> Array:
    """The rho_v f_yv, in MPa, from which stirrups control the cracks' spacing."""
    return 0.083 * xp.sqrt(at_most(xp, fc, STRONGEST))


def stress(xp: Namespace, c: Columns, ties: Array, steel: Array, lever_arm: float) -> Array:
    """In MPa over b_w d, without prestress, one lever arm from the load. `steel` is the tension steel's ratio."""
    per_stress = (at_least(xp, c["a_mm"] / c["d_mm"] / lever_arm - 1, 1.0) + 1) / (MODULUS * steel)
    root = least_ties(xp, c["fc_MPa"])
    v = lever_arm * (2 * root + 1.4 * ties)
    for _ in range(STEPS):
        strain = at_most(xp, v * per_stress, LARGEST_STRAIN)
        # The cotangent of 29 + 3500 strain degrees, by Padé's form: onnxruntime has no cosine in double precision.
        angle = math.pi / 180 * (29 + 3500 * strain)
        cot = (15 - 6 * angle * angle) / (angle * (15 - angle * angle))
        # The geometric mean with the last value settles in a few steps.
        v = xp.sqrt(v * lever_arm * (4.8 * root / (1 + 750 * strain) + ties * cot))
    return v
