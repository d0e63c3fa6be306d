"""ACI 318-19 for beams without prestress: one-way shear (22.5) and nominal flexural strength (22.2)."""

import numpy as np

from shearcast.arrays import FloatArray
from shearcast.equations import actions, scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.tables.beams import Beams
from shearcast.tables.notes import only
from shearcast.tables.steel import BAR_MODULUS

CRUSHING_STRAIN = 0.003


def size_effect(d: FloatArray) -> FloatArray:
    """Size-effect factor of eq. 22.5.5.1.3, for an effective depth `d` in mm."""
    return np.minimum(np.sqrt(2 / (1 + 0.004 * d)), 1.0)


def capacity(beams: Beams, options: Options) -> Capacity:
    """V_c of Table 22.5.5.1 plus V_s. The limits are those on sqrt(f'c), V_c, V_s and the stirrups' strength."""
    root = np.sqrt(beams.fc)
    fyv = np.minimum(beams.fyv, 420) if options.code_limits else beams.fyv
    vs = beams.rho_v * fyv * (np.sin(beams.alpha) + np.cos(beams.alpha))
    reinforced = beams.rho_v * fyv >= np.maximum(0.062 * root, 0.35)
    axial = np.minimum(-beams.N / (6 * beams.area), 0.05 * beams.fc)
    factor = 0.66 * np.cbrt(beams.rho_w)
    factor = np.where(reinforced, np.maximum(factor, 0.17), factor * size_effect(beams.d))
    v = np.maximum(factor * root + axial, 0) + vs
    notes = scope.not_slender(beams)
    if options.code_limits:
        held = np.where(reinforced, root, np.minimum(root, 8.3))
        limited = np.clip(factor * held + axial, 0, 0.42 * held) + np.minimum(vs, 0.66 * root)
        notes["a code limit governs"] = (limited < v) | (fyv < beams.fyv)
        v = limited
    return Capacity(v * beams.bw * beams.d, notes, only(beams.assumptions(["h"]), beams.N != 0))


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
    counts=(actions.AXIAL, actions.ANGLE),
)
