"""Fibre terms that several equations and learners share."""

from typing import Any

import numpy as np

from shearcast.arrays import FloatArray, Notes
from shearcast.equations.working import Step, Working
from shearcast.tables.beams import Beams
from shearcast.tables.fibres import BOND_FACTORS

STEEL_BOND, PVA_BOND = 4.15, 0.04
"""Bond strength tau between fibre and matrix, in MPa."""


def reinforcing_index(beams: Beams) -> FloatArray:
    """The sum of V_f l_f / d_f over a beam's fibres."""
    return np.sum([fibre.index for fibre in beams.fibres], axis=0)


def fibre_factor(beams: Beams) -> FloatArray:
    """F of Bermudez and Hung's eq. 8: the reinforcing index weighted by bond."""
    return np.sum([fibre.index * fibre.by_kind(BOND_FACTORS) for fibre in beams.fibres], axis=0)


def fibre_shear(beams: Beams) -> FloatArray:
    """v_b of Bermudez and Hung's eq. 7, in MPa."""
    pull_out = [
        fibre.index * fibre.by_kind(BOND_FACTORS) * np.where(fibre.is_polymer, PVA_BOND, STEEL_BOND)
        for fibre in beams.fibres
    ]
    return 0.41 * np.sum(pull_out, axis=0)


def composite_strength(index: Any, polymer_pct: Any) -> Any:
    """A rule of mixtures for UHPC's tensile strength in MPa, in round figures of our own: matrix, steel, polymer.

    `index` is the steel fibres' V_f l_f / d_f, weighted by their bond over a straight fibre's.
    """
    return 5.0 + 3.5 * index + 2.0 * polymer_pct


def borrowed_bond(beams: Beams) -> Notes:
    return {
        f"{kind} fibres assumed to bond like {other}": np.any(
            [fibre.is_of(kind) for fibre in beams.fibres], axis=0
        )
        for kind, other in (("twisted", "hooked"), ("pe", "pva"))
    }


def arch_factor(a_d: Any, xp: Any = np) -> Any:
    """Zsutty's e, with the limit of a/d = 3.4 that Kwak et al. give it. `xp` is the arrays' namespace."""
    return xp.where(a_d > 3.4, 1.0, 3.4 / a_d)


def fitted_working(beams: Beams, clause: str, v: FloatArray, of_fibres: Any, *before: Step) -> Working:
    """For an equation that gives the stress `v` over b_w d, with the part `of_fibres`."""
    steps = [
        Step(clause, "a/d", "shear span over depth", beams.a / beams.d),
        *before,
        Step(clause, "v", "stress over b_w d", v, "MPa"),
    ]
    return Working(steps, (v - of_fibres) * beams.bw * beams.d, of_fibres * beams.bw * beams.d)


def steel_step(beams: Beams, clause: str) -> Step:
    return Step(clause, "ρ", "ratio of tension steel", beams.rho_w)


def fibre_steps(beams: Beams) -> list[Step]:
    return [
        Step("eq. 8", "F", "fibre factor", fibre_factor(beams)),
        Step("eq. 7", "v_b", "stress that pulls the fibres out", fibre_shear(beams), "MPa"),
    ]
