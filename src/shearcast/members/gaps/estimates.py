"""Each formula that stands in for an input. They take NumPy's arrays and traced ones alike, in mm and MPa."""

from typing import TypeVar, cast

import numpy as np

from shearcast.core.array_api import Array, Namespace, Operand
from shearcast.core.arrays import FloatArray
from shearcast.core.traceable import at_most
from shearcast.members.gaps.rules import RULES, Rules
from shearcast.members.materials import STRAND_STRENGTH
from shearcast.members.units import KSI

Values = TypeVar("Values", FloatArray, Array)


def usual_height(d: Values, rules: Rules = RULES) -> Values:
    return cast(Values, d / rules.depth_over_height)


def usual_plate(h: Values, a: Values, xp: Namespace = np, rules: Rules = RULES) -> Values:
    return cast(Values, at_most(xp, h / rules.plate_divisors[0], a / rules.plate_divisors[1]))


def elastic_modulus(fc: Values, rules: Rules = RULES) -> Values:
    return cast(Values, rules.modulus[0] * KSI * (fc / KSI) ** rules.modulus[1])


def by_peak_tests(direct: Values, flexural: Values, split: Values, rules: Rules = RULES) -> dict[str, Values]:
    """f_t,loc by each test, under the rule's words; the most direct comes first."""
    tests = {
        "direct": (rules.from_direct, direct),
        "flexural": (rules.from_flexural, flexural),
        "split": (rules.from_split, split),
    }
    return {f"{factor} ft_{name}": cast(Values, factor * found) for name, (factor, found) in tests.items()}


def dose(steel: Values, polymer: Values, rules: Rules = RULES) -> Values:
    """Fibre volumes, as plain ratios, over the usual UHPC's."""
    return cast(Values, (steel + rules.polymer_share * polymer) / rules.full_dose)


def composite_strength(index: Values, polymer_pct: Operand, rules: Rules = RULES) -> Values:
    """A rule of mixtures for UHPC's tensile strength.

    `index` is the steel fibres' V_f l_f / d_f, weighted by their bond over a straight fibre's.
    """
    matrix, steel, polymer = rules.mixture
    return cast(Values, matrix + steel * index + polymer * polymer_pct)


def peak_share(xp: Namespace, fibre_dose: Values) -> Values:
    """How much of a peak tensile strength the fibres carry on. With under half the usual `dose`, it is the matrix's."""
    return cast(Values, at_most(xp, 2 * fibre_dose, 1.0))


def dosed_strength(xp: Namespace, fc: Values, fibre_dose: Values, rules: Rules = RULES) -> Values:
    """Ross et al.'s share of f'c, in proportion to a `dose` that is below the usual one."""
    return cast(Values, rules.from_compressive * fc * at_most(xp, fibre_dose, 1.0))


def untested_strength(
    xp: Namespace, fc: Values, fibre_dose: Values, mixture: Values, rules: Rules = RULES
) -> Values:
    """f_t,loc without a tensile test. A share of f'c is too high for strong mixes, so `composite_strength` caps it."""
    return cast(Values, at_most(xp, dosed_strength(xp, fc, fibre_dose, rules), rules.from_direct * mixture))


def from_fibres(index: Values, rules: Rules = RULES) -> tuple[Values, Values]:
    """f_R1 and f_R3 for hooked fibres with this V_f l_f/d_f."""
    first, later = (
        cast(Values, k * index**power) for k, power in (rules.first_residual, rules.later_residual)
    )
    return first, later


def locked_in_stress(fpe: FloatArray) -> FloatArray:
    """AASHTO's f_po of 0.7 f_pu. Strands that keep little prestress were stressed less, so theirs is lower."""
    return np.maximum(np.minimum(0.7 * STRAND_STRENGTH, fpe / 0.75), fpe)
