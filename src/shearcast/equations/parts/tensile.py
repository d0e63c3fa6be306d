"""Ross et al.'s (2024) estimates for tensile properties that were not measured."""

from dataclasses import dataclass

import numpy as np

from shearcast.arrays import FloatArray, Notes
from shearcast.tables.beams import Beams

LOCALISATION_STRAIN = 0.003
LEAN = "an estimate from f'c ignores the fibres, and is likely unsafe with under 1.5% of steel ones (give ft_loc_MPa)"
SPLIT_TO_LOCALISATION = 0.6783


@dataclass(frozen=True)
class Tensile:
    ft_cr: FloatArray
    ft_loc: FloatArray
    eps_t_loc: FloatArray
    assumptions: Notes


def localisation_strength(beams: Beams) -> tuple[FloatArray, Notes]:
    """f_t,loc in MPa from the most direct test that each beam has."""
    ladder = {
        "0.95 ft_direct": 0.95 * beams.ft_direct,
        "0.7125 ft_flexural": 0.7125 * beams.ft_flexural,
        f"{SPLIT_TO_LOCALISATION} ft_split": SPLIT_TO_LOCALISATION * beams.ft_split,
        # The rigid-plastic model of Model Code 2010; this rung is not Ross et al.'s.
        "fR3/3": np.where(beams.fR3 > 0, beams.fR3 / 3, np.nan),
        "0.077 f'c": 0.077 * beams.fc,
    }
    strength, notes = beams.ft_loc, {}
    for rule, estimate in ladder.items():
        used = np.isnan(strength) & ~np.isnan(estimate)
        strength = np.where(used, estimate, strength)
        notes[f"ft_loc_MPa assumed {rule}"] = used
    lean = used & beams.has_fibres & (beams.steel_fibre_volume < 0.015)
    notes[LEAN] = lean
    return strength, notes


def tensile_properties(beams: Beams) -> Tensile:
    ft_loc, notes = localisation_strength(beams)
    no_cracking, no_strain = np.isnan(beams.ft_cr), np.isnan(beams.eps_t_loc)
    notes["ft_cr_MPa assumed ft_loc"] = no_cracking
    notes[f"eps_t_loc assumed {LOCALISATION_STRAIN}"] = no_strain
    return Tensile(
        np.where(no_cracking, ft_loc, beams.ft_cr),
        ft_loc,
        np.where(no_strain, LOCALISATION_STRAIN, beams.eps_t_loc),
        notes,
    )
