"""Which kinds of beam a family of equations is about, and notes for inputs beyond its tests."""

import numpy as np

from shearcast.codes.guards import is_within
from shearcast.core.array_api import Array
from shearcast.core.arrays import Notes
from shearcast.core.notes import Kind, Note
from shearcast.members.beams import Beams
from shearcast.members.gaps.tension import estimated_strength, has_tensile_test, is_estimated_from_fibres
from shearcast.members.materials import UHPC_MIN_RESIDUAL, UHPC_MIN_STRENGTH
from shearcast.members.units import KSI

ROUNDING = 1e-6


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


def no_residual_strength(beams: Beams) -> Notes:
    """For the codes of steel-fibre concrete."""
    lacks = (beams.steel_fibre_volume == 0) & ~beams.has_residual_strength
    return {"the model needs steel fibres (give Vf_pct or fR3_MPa)": lacks}


def too_strong_for_fibre_codes(beams: Beams) -> Notes:
    return {"f'c is above 100 MPa, and the code is not for UHPC": ~is_within(beams.fc, 100)}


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


def not_for_model_code_fibres(beams: Beams) -> Notes:
    return too_strong_for_fibre_codes(beams) | with_stirrups(beams)


def not_for_one_strut(beams: Beams) -> Notes:
    long = beams.a > 2 * beams.d * (1 + ROUNDING)
    return not_ordinary_concrete(beams) | {"above a/d = 2, one strut leaves little room for its node": long}


def _not_steel(beams: Beams) -> Notes:
    return {"meant for steel fibres": beams.has_fibres & (beams.steel_fibre_volume == 0)}


def beyond_ross_tests(beams: Beams) -> Notes:
    """Beams unlike the girders of Ross et al.'s (2024) Table 1."""
    return {
        **outside("a/d", beams.a / beams.d, 1.1, 8.5),
        **outside("fc_MPa", beams.fc, 104, 212),
        **outside("d_mm", beams.d, 260, 1325),
        **_not_steel(beams),
        "less than 0.8% of steel fibres": (beams.steel_fibre_volume > 0) & (beams.steel_fibre_volume < 0.008),
    }


def beyond_pci_uhpc(beams: Beams) -> Notes:
    ft_loc = np.where(is_estimated_from_fibres(beams), estimated_strength(beams), beams.ft_loc)
    weak = (beams.fc < 17.4 * KSI) | (beams.ft_flexural < 2 * KSI) | (ft_loc < 0.75 * KSI)
    return beyond_ross_tests(beams) | {"the mix is below the PCI-UHPC minimum that the model presumes": weak}


def beyond_reliability_study(beams: Beams) -> Notes:
    return outside("fc_MPa", beams.fc, 120, 250) | outside("a/d", beams.a / beams.d, 1, 6) | _not_steel(beams)


def beyond_afgc(beams: Beams) -> Notes:
    thin = beams.has_fibres & (beams.steel_fibre_volume < 0.02 * (1 - ROUNDING))
    return beyond_reliability_study(beams) | {"meant for at least 2% of steel fibres": thin}
