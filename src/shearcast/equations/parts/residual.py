"""The residual flexural strengths of EN 14651, measured or estimated from the fibres."""

from dataclasses import dataclass

import numpy as np

from shearcast.arrays import FloatArray, Notes
from shearcast.tables.beams import Beams
from shearcast.tables.fibres import BOND_FACTORS
from shearcast.tables.notes import only

LATER_OVER_FIRST = 0.9
"""f_R3 over f_R1, where only one of them is given: the median of the built-in steel-fibre mixes, rounded down."""
CHARACTERISTIC = 0.6
"""The share of an estimate, which is a mean, that counts at design level."""


@dataclass(frozen=True)
class Residual:
    fR1: FloatArray
    fR3: FloatArray
    """In MPa, at crack openings of 0.5 and 2.5 mm."""
    assumptions: Notes


def from_fibres(index: FloatArray) -> tuple[FloatArray, FloatArray]:
    """f_R1 and f_R3 for hooked fibres with this V_f l_f/d_f, after Moraes Neto et al. (2013); from memory."""
    return 7.5 * index**0.8, 6.0 * index**0.7


def hooked_index(beams: Beams) -> FloatArray:
    """The V_f l_f/d_f of hooked steel fibres that would bond as well as the beam's steel fibres."""
    bonded = [~fibre.is_polymer * fibre.index * fibre.by_kind(BOND_FACTORS) for fibre in beams.fibres]
    return np.sum(bonded, axis=0) / BOND_FACTORS["hooked"]


def residual_strengths(beams: Beams, characteristic: bool = False) -> Residual:
    no_first, no_later = np.isnan(beams.fR1), np.isnan(beams.fR3)
    neither, share = no_first & no_later, CHARACTERISTIC if characteristic else 1.0
    first, later = from_fibres(hooked_index(beams))
    first = np.where(neither, share * first, beams.fR3 / LATER_OVER_FIRST)
    later = np.where(neither, share * later, beams.fR1 * LATER_OVER_FIRST)
    how = f"at {CHARACTERISTIC} of the estimate " if characteristic else ""
    assumptions = only(beams.assumptions(["fibres"]), neither) | {
        f"fR1_MPa assumed {how}from the steel fibres": neither,
        f"fR3_MPa assumed {how}from the steel fibres": neither,
        f"fR1_MPa assumed fR3/{LATER_OVER_FIRST}": no_first & ~neither,
        f"fR3_MPa assumed {LATER_OVER_FIRST} fR1": no_later & ~neither,
    }
    return Residual(np.where(no_first, first, beams.fR1), np.where(no_later, later, beams.fR3), assumptions)
