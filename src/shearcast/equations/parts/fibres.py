"""Fibre terms that several equations and learners share."""

import numpy as np

from shearcast.core.array_api import Array, Namespace
from shearcast.core.arrays import FloatArray, Notes
from shearcast.equations.working import Step, Working
from shearcast.members.beams import Beams
from shearcast.members.fibres import BOND_FACTORS, PVA_BOND, STEEL_BOND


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


def borrowed_bond(beams: Beams) -> Notes:
    return {
        f"{kind} fibres assumed to bond like {other}": np.any(
            [fibre.is_of(kind) for fibre in beams.fibres], axis=0
        )
        for kind, other in (("twisted", "hooked"), ("pe", "pva"))
    }


def arch_factor(a_d: Array, xp: Namespace = np) -> Array:
    """Zsutty's e, with the limit of a/d = 3.4 that Kwak et al. give it. `xp` is the arrays' namespace."""
    return xp.where(a_d > 3.4, 1.0, 3.4 / a_d)


def fitted_working(
    beams: Beams, clause: str, v: FloatArray, of_fibres: Array | float, *before: Step
) -> Working:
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
