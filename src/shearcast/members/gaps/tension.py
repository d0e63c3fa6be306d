"""Tensile properties that were not measured: from another test, or else from the fibres and f'c."""

from dataclasses import dataclass, replace

import numpy as np

from shearcast.core.arrays import BoolArray, FloatArray, Notes
from shearcast.core.notes import assumed, on_column, only
from shearcast.members.beams import Beams
from shearcast.members.gaps.estimates import (
    by_peak_tests,
    composite_strength,
    dose,
    dosed_strength,
    peak_share,
    untested_strength,
)
from shearcast.members.gaps.rules import ROSS_FLEXURAL, RULES, Rules

ROSS = "ross"
LEAN = "an estimate from f'c ignores the fibres, and is likely unsafe with under 1.5% of steel ones (give ft_loc_MPa)"
FEW_FIBRES = assumed(
    "ft_loc_MPa", "less in proportion, since under 1% of steel fibres cannot carry the peak strength on"
)


@dataclass(frozen=True)
class Tensile:
    ft_cr: FloatArray
    ft_loc: FloatArray
    eps_t_loc: FloatArray
    assumptions: Notes


def has_tensile_test(beams: Beams) -> BoolArray:
    strengths = (
        beams.ft_loc,
        beams.ft_direct,
        beams.ft_flexural,
        beams.ft_split,
        np.where(beams.fR3 > 0, beams.fR3, np.nan),
    )
    return np.logical_or.reduce([np.isfinite(strength) for strength in strengths])


def is_bridged(beams: Beams) -> BoolArray:
    """Whether fibres cross a crack. A tensile test stands for them, unless the row says that there are none."""
    return beams.has_fibres | (has_tensile_test(beams) & ~beams.said_plain)


def fibre_dose(beams: Beams, rules: Rules = RULES) -> FloatArray:
    return dose(beams.steel_fibre_volume, beams.fibre_volume - beams.steel_fibre_volume, rules)


def mean_fibre_length(beams: Beams, rules: Rules = RULES) -> FloatArray:
    """By volume, in mm; 0 where nothing bridges a crack."""
    lengths = np.sum([fibre.volume * fibre.length for fibre in beams.fibres], axis=0)
    mean = np.where(beams.has_fibres, lengths / np.maximum(beams.fibre_volume, 1e-12), rules.fibre_length)
    return mean * is_bridged(beams)


def estimated_strength(beams: Beams, rules: Rules = RULES) -> FloatArray:
    """f_t,loc in MPa from the fibres and f'c, whatever was tested; 0 without fibres."""
    index = polymer = np.zeros(len(beams))
    for fibre in beams.fibres:
        index = index + ~fibre.is_polymer * fibre.index * fibre.by_kind(rules.bond) / rules.bond["straight"]
        polymer = polymer + fibre.is_polymer * 100 * fibre.volume
    mixture = composite_strength(index, polymer, rules)
    return untested_strength(np, beams.fc, fibre_dose(beams, rules), mixture, rules)


def is_estimated_from_fibres(beams: Beams) -> BoolArray:
    return beams.has_fibres & ~has_tensile_test(beams) & (beams.ft_by_fc == 0)


def _peak_share(beams: Beams, rules: Rules = RULES) -> FloatArray:
    """1 unless f_t,loc comes from a test's or a mix's peak strength, and the fibres are few."""
    peaks = np.fmax.reduce([beams.ft_direct, beams.ft_flexural, beams.ft_split])
    applies = np.isfinite(peaks) & np.isnan(beams.ft_loc) & beams.has_fibres & (beams.ft_by_fc == 0)
    return np.where(applies, peak_share(np, fibre_dose(beams, rules)), 1.0)


def follows_the_fibres(beams: Beams) -> BoolArray:
    """Whether f_t,loc is an estimate that falls with the fibres' dose."""
    return is_estimated_from_fibres(beams) | (_peak_share(beams) < 1)


def localisation_strength(beams: Beams, rules: Rules = RULES) -> tuple[FloatArray, Notes]:
    """f_t,loc in MPa from the most direct test that each beam has, or else by an estimate."""
    by_fibres = np.where(is_estimated_from_fibres(beams), estimated_strength(beams, rules), np.nan)
    ladder = by_peak_tests(beams.ft_direct, beams.ft_flexural, beams.ft_split, rules) | {
        # The rigid-plastic model of Model Code 2010; this rung is not Ross et al.'s.
        "fR3/3": np.where(beams.fR3 > 0, beams.fR3 / 3, np.nan),
        "from the fibres and f'c": by_fibres,
        # Beams without fibres come here too. No model counts their value, and a 0 would upset the solvers.
        f"{rules.from_compressive} f'c": rules.from_compressive * beams.fc,
    }
    strength = beams.ft_loc
    notes: Notes = {}
    for rule, estimate in ladder.items():
        used = np.isnan(strength) & ~np.isnan(estimate)
        strength = np.where(used, estimate, strength)
        notes[assumed("ft_loc_MPa", rule)] = used
    notes[LEAN] = used & beams.has_fibres & (beams.steel_fibre_volume < 0.015)
    share = _peak_share(beams, rules)
    return share * strength, notes | {FEW_FIBRES: share < 1}


def as_ross_estimates(beams: Beams) -> Beams:
    """Without a tensile test, these beams get Ross et al.'s share of f'c. Their fibres lower no estimate."""
    return replace(beams, ft_by_fc=np.ones(len(beams)))


def as_ross_converts(beams: Beams) -> Beams:
    """With f_t,loc from the flexural strength by Ross et al.'s factor, on record under the field `ROSS`."""
    rows = np.isnan(beams.ft_loc) & np.isnan(beams.ft_direct) & np.isfinite(beams.ft_flexural)
    note: Notes = {assumed("ft_loc_MPa", f"{ROSS_FLEXURAL} ft_flexural"): rows}
    return replace(
        beams,
        ft_loc=np.where(rows, ROSS_FLEXURAL * beams.ft_flexural, beams.ft_loc),
        assumed=beams.assumed | {ROSS: note},
    )


def _around(beams: Beams, ft_loc: FloatArray, notes: Notes, rules: Rules) -> Tensile:
    no_cracking, no_strain = np.isnan(beams.ft_cr), np.isnan(beams.eps_t_loc)
    return Tensile(
        np.where(no_cracking, ft_loc, beams.ft_cr),
        ft_loc,
        np.where(no_strain, rules.localisation_strain, beams.eps_t_loc),
        notes
        | {
            assumed("ft_cr_MPa", "ft_loc"): no_cracking,
            assumed("eps_t_loc", rules.localisation_strain): no_strain,
        },
    )


def tensile_properties(beams: Beams, rules: Rules = RULES) -> Tensile:
    """As the published equations take them."""
    return _around(beams, *localisation_strength(beams, rules), rules)


def dosed_properties(beams: Beams, rules: Rules = RULES) -> Tensile:
    """For an analysis, whose estimate is not capped by the rule of mixtures. Without fibres both stresses are 0."""
    strength, ladder = localisation_strength(beams, rules)
    tested, bridged = has_tensile_test(beams), is_bridged(beams)
    ft = np.where(tested, strength, dosed_strength(np, beams.fc, fibre_dose(beams, rules), rules)) * bridged
    rule = f"{rules.from_compressive} f'c, and less under {100 * rules.full_dose:g}% of steel fibres"
    sources = only(on_column(ladder, "ft_loc_MPa"), tested) | {assumed("ft_loc_MPa", rule): ~tested}
    tensile = _around(beams, ft, sources, rules)
    notes = tensile.assumptions | {assumed("lf_mm", rules.fibre_length): ~beams.has_fibres}
    return Tensile(tensile.ft_cr * bridged, ft, tensile.eps_t_loc, only(notes, bridged))


def held_strength(beams: Beams, ft: FloatArray, rules: Rules = RULES) -> FloatArray:
    """`ft` where a test gave it, and else the estimate."""
    return np.where(has_tensile_test(beams), ft, estimated_strength(beams, rules))
