"""ACI 318-19 for beams without prestress: one-way shear (22.5) and nominal flexural strength (22.2)."""

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.core.notes import only
from shearcast.equations import actions, scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.working import Step, Working, angle
from shearcast.members.beams import Beams
from shearcast.members.materials import BAR_MODULUS

CRUSHING_STRAIN = 0.003
STRONGEST_STIRRUPS = 420.0


def size_effect(d: FloatArray) -> FloatArray:
    """Size-effect factor of eq. 22.5.5.1.3, for an effective depth `d` in mm."""
    return np.minimum(np.sqrt(2 / (1 + 0.004 * d)), 1.0)


def _least_ties(beams: Beams) -> FloatArray:
    """rho_v f_yt of 9.6.3.4, in MPa."""
    return np.maximum(0.062 * np.sqrt(beams.fc), 0.35)


def capacity(beams: Beams, options: Options) -> Capacity:
    """V_c of Table 22.5.5.1 plus V_s. The limits are those on sqrt(f'c), V_c, V_s and the stirrups' strength."""
    root = held = np.sqrt(beams.fc)
    fyv = np.minimum(beams.fyv, STRONGEST_STIRRUPS) if options.code_limits else beams.fyv
    vs = beams.rho_v * fyv * (np.sin(beams.alpha) + np.cos(beams.alpha))
    reinforced = ~scope.past(_least_ties(beams), beams.rho_v * fyv)
    axial = np.minimum(-beams.N / (6 * beams.area), 0.05 * beams.fc)
    factor, size = 0.66 * np.cbrt(beams.rho_w), size_effect(beams.d)
    factor = np.where(reinforced, np.maximum(factor, 0.17), factor * size)
    vc = np.maximum(factor * root + axial, 0)
    notes, web = scope.not_slender(beams) | scope.short_of_minimum(beams, reinforced), beams.bw * beams.d
    if options.code_limits:
        free, held = vc + vs, np.where(reinforced, root, np.minimum(root, 8.3))
        vc, vs = np.clip(factor * held + axial, 0, 0.42 * held), np.minimum(vs, 0.66 * root)
        notes[scope.CODE_LIMIT] = (vc + vs < free) | (fyv < beams.fyv)

    def working() -> Working:
        steps = [
            Step("22.5.5.1", "ρ_w", "ratio of tension steel", beams.rho_w),
            Step("22.5.5.1.3", "λ_s", "size factor", size, rows=~reinforced),
            Step("22.5.3.1", "√f'c", "root of the concrete's strength", held, "MPa"),
            Step("22.5.5.1.2", "N_u/6A_g", "axial compression", axial, "MPa", beams.N != 0),
            Step("22.5.5.1", "V_c", "concrete", vc * web, "N"),
            Step("20.2.2.4", "f_yt", "strength of the stirrups", fyv, "MPa", vs > 0),
            Step("22.5.8.5", "V_s", "stirrups", vs * web, "N", vs > 0),
            angle("22.5.8.5", 1.0, vs > 0),
        ]
        return Working(steps, vc * web, stirrups=vs * web)

    return Capacity((vc + vs) * web, notes, only(beams.assumptions(["h"]), beams.N != 0), working=working)


def flexural_strength(beams: Beams) -> FloatArray:
    """M_n in N mm from the bars and the rectangular stress block; NaN without f_y. Fibres are not counted."""
    beta_1 = np.clip(0.85 - 0.05 * (beams.fc - 28) / 7, 0.65, 0.85)
    overhang = beams.bf_top - beams.bw
    low, high = np.zeros(len(beams)), beams.d
    for _ in range(50):
        c = (low + high) / 2
        block, in_flange = beta_1 * c, np.minimum(beta_1 * c, beams.tf_top)
        tension = beams.As * np.minimum(BAR_MODULUS * CRUSHING_STRAIN * (beams.d - c) / c, beams.fy)
        too_deep = 0.85 * beams.fc * (beams.bw * block + overhang * in_flange) > tension
        low, high = np.where(too_deep, low, c), np.where(too_deep, c, high)
    first_moment = beams.bw * block * (beams.d - block / 2) + overhang * in_flange * (beams.d - in_flange / 2)
    return np.where(np.isnan(beams.fy), np.nan, 0.85 * beams.fc * first_moment)


EQUATION = Equation(
    "aci318",
    "ACI 318-19",
    "ACI 318-19, 22.5",
    "slender beams of ordinary concrete without prestress, with or without stirrups",
    capacity,
    scope.prestressed,
    ("fyv",),
    resistance_factor=0.75,
    unsuited=scope.not_ordinary_concrete,
    counts=(actions.AXIAL, actions.ANGLE, actions.NO_STEEL),
    least_stirrups=lambda beams: _least_ties(beams) / np.minimum(beams.fyv, STRONGEST_STIRRUPS),
)
