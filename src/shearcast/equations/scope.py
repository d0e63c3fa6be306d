"""Which kinds of beam a family of equations is about, and notes for inputs beyond its tests."""

import numpy as np

from shearcast.core.array_api import Array
from shearcast.core.arrays import BoolArray, FloatArray, Notes
from shearcast.core.notes import Kind, Note, governing
from shearcast.members.beams import Beams
from shearcast.members.gaps.tension import has_tensile_test
from shearcast.members.materials import UHPC_MIN_RESIDUAL, UHPC_MIN_STRENGTH

ROUNDING = 1e-6
TYPING = 0.005
"""A value that passes a code's step by less than this share was rounded, as 70 MPa is in 10.2 ksi."""
CODE_LIMIT = governing("a code limit governs, on a material's strength or a share")


def outside(name: str, values: Array, low: float, high: float) -> Notes:
    beyond = (values < low - ROUNDING * abs(low)) | (values > high + ROUNDING * abs(high))
    tested = f"{low:.4g} to {high:.4g}" if low < high else f"the tests, which all have {low:.4g}"
    return {Note(f"{name} outside {tested}, so the value is extrapolated", Kind.OUTSIDE, name): beyond}


def not_uhpc(beams: Beams) -> Notes:
    brittle = (np.fmax(beams.fR1, beams.fR3) < UHPC_MIN_RESIDUAL) & beams.has_residual_strength
    return {
        f"f'c is below {UHPC_MIN_STRENGTH:g} MPa, so this is not UHPC": beams.fc < UHPC_MIN_STRENGTH,
        f"fR1_MPa and fR3_MPa are below {UHPC_MIN_RESIDUAL:g}, so this is not UHPC": brittle,
    }


def not_fibre_uhpc(beams: Beams) -> Notes:
    """These models carry shear by tension across cracks, which concrete without fibres does not have."""
    plain = ~beams.has_fibres & (beams.said_plain | ~has_tensile_test(beams))
    return not_uhpc(beams) | {"the model needs fibres (give Vf_pct or a tensile strength)": plain}


def prestressed(beams: Beams) -> Notes:
    return {"the model is for beams without strands": beams.Aps > 0}


def with_stirrups(beams: Beams) -> Notes:
    return {"stirrups are not counted": beams.rho_v > 0}


def not_fibre_concrete(beams: Beams) -> Notes:
    """For the equations that were fitted to fibre concrete of any strength, without prestress."""
    ordinary = ~beams.has_fibres & (beams.fc < UHPC_MIN_STRENGTH)
    return prestressed(beams) | {
        "the model needs Vf_pct, and cannot use fR3_MPa": ~beams.has_fibres & beams.has_residual_strength,
        "the model is for fibre concrete": ordinary,
    }


def not_ordinary_concrete(beams: Beams) -> Notes:
    return {
        "fibres are not counted": beams.has_fibres | beams.has_residual_strength,
        "f'c is beyond ordinary concrete (130 MPa)": beams.fc > 130,
    }


def past(values: FloatArray | float, step: FloatArray | float) -> BoolArray:
    return np.asarray(values > step * (1 + TYPING))


def short_of_minimum(beams: Beams, reinforced: BoolArray) -> Notes:
    return {
        "the stirrups are below the code's minimum, so the concrete counts for less": (beams.rho_v > 0)
        & ~reinforced
    }


def above(limit: float, beams: Beams) -> Notes:
    return {f"f'c is above the code's {limit:g} MPa": past(beams.fc, limit)}


def no_residual_strength(beams: Beams) -> Notes:
    """For the codes of steel-fibre concrete."""
    lacks = (beams.steel_fibre_volume == 0) & ~beams.has_residual_strength
    return {"the model needs steel fibres (give Vf_pct or fR3_MPa)": lacks}


def too_strong_for_fibre_codes(beams: Beams) -> Notes:
    return {"f'c is above 100 MPa, and the code is not for UHPC": past(beams.fc, 100)}


def beyond_bermudez_tests(beams: Beams) -> Notes:
    """Beams unlike those of Bermudez and Hung's (2024) Table 2, on which they compare six equations."""
    return {
        **outside("d_mm", beams.d, 124, 920),
        **outside("a/d", beams.a / beams.d, 1, 4.5),
        **outside("rho_w_pct", 100 * beams.rho_w, 1.9, 22.3),
        **outside("fc_MPa", beams.fc, 80, 208),
        **outside("Vf_pct", 100 * beams.fibre_volume, 0.4, 3),
    }


def not_slender(beams: Beams) -> Notes:
    return {"a/d is below 2.4, where a sectional model leaves out arch action": beams.a < 2.4 * beams.d}


def beyond_reliability_study(beams: Beams, V: FloatArray) -> Notes:
    """For the three guidelines, which as that study gives them have no limit for web crushing."""
    return {
        **outside("fc_MPa", beams.fc, 120, 250),
        **outside("a/d", beams.a / beams.d, 1, 6),
        "meant for steel fibres": beams.has_fibres & (beams.steel_fibre_volume == 0),
        "above 0.25 f'c bw z: the web may crush first, which is not checked": 0.225
        * beams.fc
        * beams.bw
        * beams.d
        < V,
    }
