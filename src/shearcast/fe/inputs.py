"""From the rows of a beam table to what the analysis needs, with a note for every gap that is filled."""

from dataclasses import dataclass

import numpy as np

from shearcast.arrays import FloatArray, Notes
from shearcast.equations.actions import uncounted
from shearcast.equations.parts.tensile import LOCALISATION_STRAIN, localisation_strength
from shearcast.equations.scope import has_tensile_test, not_uhpc
from shearcast.tables.beams import Beams
from shearcast.tables.fibres import FIBRE_LENGTH
from shearcast.tables.notes import only
from shearcast.tables.steel import BAR_MODULUS, STRAND_MODULUS

USES = ("h", "fpe", "fyv", "Ec", "fibres", "tensile")
ORDINARY_YIELD = 500.0
OVERLAP = "the plates overlap, which leaves no shear span (check plate_mm and a_mm)"
TOP_BAR_STRESS = 210.0
"""In MPa; it sizes the bars that hold the top of a beam together under prestress alone."""
FULL_DOSE = 0.02
"""The steel fibre volume of the UHPC for which the ladder's last rung, 0.077 f'c, was set."""
POLYMER_SHARE = 0.5
"""What a polymer fibre counts for beside a steel one: the ratio of Bermudez and Hung's bond factors."""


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


def _tension(beams: Beams) -> tuple[dict[str, FloatArray], Notes, Notes]:
    tested = has_tensile_test(beams)
    bridged = beams.has_fibres | (tested & ~beams.said_plain)
    volume = np.sum([fibre.volume for fibre in beams.fibres], axis=0)
    lengths = np.sum([fibre.volume * fibre.length for fibre in beams.fibres], axis=0)
    lf = np.where(beams.has_fibres, lengths / np.maximum(volume, 1e-12), FIBRE_LENGTH)
    dose = (beams.steel_fibre_volume + POLYMER_SHARE * (volume - beams.steel_fibre_volume)) / FULL_DOSE
    strength, ladder = localisation_strength(beams)
    ft = np.where(tested, strength, strength * np.minimum(dose, 1)) * bridged
    assumptions = {text: rows for text, rows in ladder.items() if text.startswith("ft_loc_MPa")} | {
        "ft_cr_MPa assumed ft_loc": np.isnan(beams.ft_cr),
        f"eps_t_loc assumed {LOCALISATION_STRAIN}": np.isnan(beams.eps_t_loc),
        f"lf_mm assumed {FIBRE_LENGTH:g}": ~beams.has_fibres,
    }
    notes = {
        "the tensile strength was not given, and is estimated lower for under 2% of fibres (give ft_loc_MPa)": bridged
        & ~tested
        & (dose < 1),
        "without fibres the model is crude (prefer hybrid)": ~bridged,
        "tensile properties as measured": bridged & np.isfinite(beams.ft_loc),
    }
    ft_cr = np.where(np.isnan(beams.ft_cr), ft, beams.ft_cr) * bridged
    eps_t = np.nan_to_num(beams.eps_t_loc, nan=LOCALISATION_STRAIN)
    material = {"fc": beams.fc, "Ec": beams.Ec, "ft_cr": ft_cr, "ft": ft, "eps_t": eps_t, "lf": lf * bridged}
    return material, only(assumptions, bridged), notes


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


def prepare(beams: Beams) -> Inputs:
    material, assumptions, notes = _tension(beams)
    plate, support = beams.plates
    shape = ("bw", "h", "d", "a", "bf_top", "tf_top", "bf_bot", "tf_bot", "As", "Aps", "rho_v", "fyv")
    member = {name: getattr(beams, name) for name in shape} | {
        "plate": plate,
        "plate_support": support,
        "fy": np.nan_to_num(beams.fy, nan=ORDINARY_YIELD),
        "As_top": _top_bars(beams),
        "prestrain": _prestrain(beams),
    }
    notes |= {
        "plate_mm assumed h/3": np.isnan(beams.plate),
        "top bars assumed, since the prestress alone would crack the top": member["As_top"] > 0,
        "fy_MPa assumed 500": np.isnan(beams.fy) & (beams.As > 0),
        "horizontal web steel is not counted": beams.rho_h > 0,
    }
    passed_over, unsafe = uncounted(beams)
    refusals = not_uhpc(beams) | {OVERLAP: plate + support >= 2 * beams.a} | unsafe
    return Inputs(member, material, beams.assumptions(USES) | assumptions, notes | passed_over, refusals)
