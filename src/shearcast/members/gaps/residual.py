"""The residual flexural strengths of EN 14651, measured or estimated from the fibres."""

from dataclasses import dataclass

import numpy as np

from shearcast.core.arrays import FloatArray, Notes
from shearcast.core.notes import assumed, only
from shearcast.members.beams import Beams
from shearcast.members.fibres import BOND_FACTORS
from shearcast.members.gaps.estimates import from_fibres
from shearcast.members.gaps.rules import LATER_OVER_FIRST

CHARACTERISTIC = 0.6
"""The share of an estimate, which is a mean, that counts at design level."""


@dataclass(frozen=True)
class Residual:
    fR1: FloatArray
    fR3: FloatArray
    """In MPa, at crack openings of 0.5 and 2.5 mm."""
    assumptions: Notes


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
        assumed("fR1_MPa", f"{how}from the steel fibres"): neither,
        assumed("fR3_MPa", f"{how}from the steel fibres"): neither,
        assumed("fR1_MPa", f"fR3/{LATER_OVER_FIRST}"): no_first & ~neither,
        assumed("fR3_MPa", f"{LATER_OVER_FIRST} fR1"): no_later & ~neither,
    }
    return Residual(np.where(no_first, first, beams.fR1), np.where(no_later, later, beams.fR3), assumptions)
