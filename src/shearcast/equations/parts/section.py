"""The critical section of a shear span, as AASHTO's sectional models see it."""

from dataclasses import dataclass

import numpy as np

from shearcast.core.arrays import FloatArray, Notes
from shearcast.core.notes import anywhere
from shearcast.equations.actions import shear_depth
from shearcast.equations.scope import outside
from shearcast.members.actions import moment_arm
from shearcast.members.beams import Beams
from shearcast.members.materials import BAR_MODULUS, STRAND_MODULUS

USES = ("h", "Ec", "fpe", "fyv")
RESISTANCE_FACTOR = 0.9
STRAIN_LIMITS = (-0.0004, 0.006)


@dataclass(frozen=True)
class Section:
    dv: FloatArray
    chord: FloatArray
    """Force in the tension chord per unit of shear, M/(V d_v) + 1."""
    prestress: FloatArray
    """What relieves the chord, in N: A_ps f_po, less half of the axial force, plus V_p."""
    steel_stiffness: FloatArray
    """E_s A_s + E_p A_ps, in N."""
    uncracked_stiffness: FloatArray
    """The same plus E_c A_ct."""
    Act: FloatArray


def critical_section(beams: Beams, locked_in: bool = False) -> Section:
    """The section d_v from a point load, with M at least V d_v.

    f_po is AASHTO's with `locked_in`. Otherwise, unless it is given, it is the effective prestress, on the safe side.
    """
    given = ~anywhere(beams.assumptions(["fpo"]), len(beams))
    fpo = np.where((given | locked_in) & (beams.fpo > 0), beams.fpo, beams.fpe)
    dv = shear_depth(beams)
    steel, Act = BAR_MODULUS * beams.As + STRAND_MODULUS * beams.Aps, beams.area_below(beams.h / 2)
    return Section(
        dv=dv,
        chord=moment_arm(beams, dv) / dv + 1,
        prestress=beams.Aps * fpo - beams.N / 2 + beams.Vp,
        steel_stiffness=steel / beams.strain_factor,
        uncracked_stiffness=steel + beams.Ec * Act,
        Act=Act,
    )


def steel_strain(
    force: FloatArray, steel_stiffness: FloatArray, uncracked_stiffness: FloatArray
) -> FloatArray:
    """AASHTO's eps_s for a net chord force in N: concrete helps only in compression."""
    return np.clip(np.maximum(force / steel_stiffness, force / uncracked_stiffness), *STRAIN_LIMITS)


def cot_theta(eps_s: FloatArray) -> FloatArray:
    """For AASHTO's strut angle of 29 + 3500 eps_s degrees."""
    return 1 / np.tan(np.radians(29) + np.radians(3500) * eps_s)


def beyond_ross_tests(beams: Beams) -> Notes:
    """Beams unlike the girders of Ross et al.'s (2024) Table 1."""
    return {
        **outside("a/d", beams.a / beams.d, 1.1, 8.5),
        **outside("fc_MPa", beams.fc, 104, 212),
        **outside("d_mm", beams.d, 260, 1325),
        "meant for steel fibres": beams.has_fibres & (beams.steel_fibre_volume == 0),
        "less than 0.8% of steel fibres": (beams.steel_fibre_volume > 0) & (beams.steel_fibre_volume < 0.008),
    }
