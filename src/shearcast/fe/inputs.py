"""From the rows of a beam table to what the analysis needs, with a note for every gap that is filled."""

from dataclasses import dataclass

import numpy as np

from shearcast.core.arrays import FloatArray, Notes
from shearcast.core.notes import assumed
from shearcast.equations.actions import uncounted
from shearcast.equations.scope import not_uhpc
from shearcast.members.beams import Beams
from shearcast.members.gaps.cells import PLATE
from shearcast.members.gaps.rules import RULES, Rules
from shearcast.members.gaps.tension import (
    dosed_properties,
    fibre_dose,
    has_tensile_test,
    is_bridged,
    mean_fibre_length,
)
from shearcast.members.materials import BAR_MODULUS, STRAND_MODULUS

USES = ("h", "fpe", "fyv", "Ec", "fibres", "tensile")
OVERLAP = "the plates overlap, which leaves no shear span (check plate_mm and a_mm)"
TOP_BAR_STRESS = 210.0
"""In MPa; it sizes the bars that hold the top of a beam together under prestress alone."""


@dataclass(frozen=True)
class Inputs:
    member: dict[str, FloatArray]
    """The fields of every beam's `Member`."""
    material: dict[str, FloatArray]
    """The arguments of `uhpc`."""
    assumptions: Notes
    notes: Notes
    refusals: Notes

    def __len__(self) -> int:
        return len(self.member["bw"])


def matrix_strength(fc: FloatArray) -> FloatArray:
    return 0.65 * np.cbrt(fc)


def _tension(beams: Beams, rules: Rules) -> tuple[dict[str, FloatArray], Notes, Notes]:
    found, bridged = dosed_properties(beams, rules), is_bridged(beams)
    lowered = bridged & ~has_tensile_test(beams) & (fibre_dose(beams, rules) < 1)
    notes = {
        "the tensile strength was not given, and is estimated lower for under 2% of fibres (give ft_loc_MPa)": lowered,
        "without fibres the model is crude (prefer hybrid)": ~bridged,
        "tensile properties as measured": bridged & np.isfinite(beams.ft_loc),
    }
    material = {
        "fc": beams.fc,
        "Ec": beams.Ec,
        "ft_cr": found.ft_cr,
        "ft": found.ft_loc,
        "eps_t": found.eps_t_loc,
    }
    return material | {"lf": mean_fibre_length(beams, rules)}, found.assumptions, notes


def _prestrain(beams: Beams) -> FloatArray:
    """The strands' strain over the concrete's, such that they are left with f_pe once the beam has shortened."""
    eccentricity = beams.centroid - (beams.h - beams.d)
    flexibility = (1 / beams.area + eccentricity**2 / beams.inertia) / beams.Ec
    shortening = beams.Aps * beams.fpe / (1 / flexibility + BAR_MODULUS * beams.As)
    return beams.fpe / STRAND_MODULUS + shortening


def _top_bars(beams: Beams) -> FloatArray:
    """Tables have no top steel. A top that the prestress would crack gets enough to take its elastic tension."""
    force, eccentricity = beams.Aps * beams.fpe, beams.centroid - (beams.h - beams.d)
    levels = np.linspace(0, 1, 41)[:, None] * beams.h
    stress = force * (eccentricity * (levels - beams.centroid) / beams.inertia - 1 / beams.area)
    tension = np.sum(
        np.maximum(stress[1:] + stress[:-1], 0) / 2 * np.diff(beams.area_below(levels), axis=0), axis=0
    )
    return np.where(stress[-1] > matrix_strength(beams.fc), tension / TOP_BAR_STRESS, 0.0)


def prepare(beams: Beams, rules: Rules = RULES) -> Inputs:
    material, assumptions, notes = _tension(beams, rules)
    plate, support = beams.plates
    shape = ("bw", "h", "d", "a", "bf_top", "tf_top", "bf_bot", "tf_bot", "As", "Aps", "rho_v", "fyv")
    member = {name: getattr(beams, name) for name in shape} | {
        "plate": plate,
        "plate_support": support,
        "fy": np.nan_to_num(beams.fy, nan=rules.bar_yield),
        "As_top": _top_bars(beams),
        "prestrain": _prestrain(beams),
    }
    notes |= {
        PLATE: np.isnan(beams.plate),
        "top bars assumed, since the prestress alone would crack the top": member["As_top"] > 0,
        assumed("fy_MPa", rules.bar_yield): np.isnan(beams.fy) & (beams.As > 0),
        "horizontal web steel is not counted": beams.rho_h > 0,
    }
    passed_over, unsafe = uncounted(beams)
    refusals = not_uhpc(beams) | {OVERLAP: plate + support >= 2 * beams.a} | unsafe
    return Inputs(member, material, beams.assumptions(USES) | assumptions, notes | passed_over, refusals)
