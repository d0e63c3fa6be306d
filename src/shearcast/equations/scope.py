"""Which kinds of beam a family of equations is about, and notes for inputs beyond its tests."""

import numpy as np

from shearcast.arrays import BoolArray, FloatArray, Notes
from shearcast.tables.beams import UHPC_MIN_STRENGTH, Beams

ROUNDING = 1e-6


def outside(name: str, values: FloatArray, low: float, high: float) -> Notes:
    beyond = (values < low - ROUNDING * abs(low)) | (values > high + ROUNDING * abs(high))
    return {f"{name} outside {low:.4g} to {high:.4g}": beyond}


def has_tensile_test(beams: Beams) -> BoolArray:
    strengths = (beams.ft_loc, beams.ft_direct, beams.ft_flexural, beams.ft_split)
    return np.logical_or.reduce([np.isfinite(strength) for strength in strengths])


def not_uhpc(beams: Beams) -> Notes:
    return {f"f'c is below {UHPC_MIN_STRENGTH:g} MPa, so this is not UHPC": beams.fc < UHPC_MIN_STRENGTH}


def not_fibre_uhpc(beams: Beams) -> Notes:
    """These models carry shear by tension across cracks, which concrete without fibres does not have."""
    plain = ~beams.has_fibres & (beams.said_plain | ~has_tensile_test(beams))
    return not_uhpc(beams) | {"the model needs fibres (give Vf_pct or a tensile strength)": plain}
