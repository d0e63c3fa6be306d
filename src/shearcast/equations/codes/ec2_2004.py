"""EN 1992-1-1:2004, 6.2, with the recommended values. The rules for short spans are from memory, unconfirmed."""

import numpy as np

from shearcast.arrays import FloatArray, Notes
from shearcast.equations import actions, scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import truss
from shearcast.tables.beams import Beams
from shearcast.tables.notes import only


def concrete_stress(beams: Beams, gamma_c: float, fibres: FloatArray | float = 1.0) -> FloatArray:
    """V_Rd,c over b_w d by eq. 6.2, in MPa. The Model Code multiplies f_ck in its first term by `fibres`."""
    k = np.minimum(1 + np.sqrt(200 / beams.d), 2)
    cracked = 0.18 / gamma_c * k * np.cbrt(100 * np.minimum(beams.rho_w, 0.02) * fibres * beams.fc)
    axial = 0.15 * np.minimum(actions.compression(beams), 0.2 * beams.fc / gamma_c)
    return np.maximum(np.maximum(cracked, 0.035 * k**1.5 * np.sqrt(beams.fc)) + axial, 0)


def chord_factor(squeeze: FloatArray) -> FloatArray:
    """alpha_cw of eq. 6.11N, for the axial stress over f_cd."""
    return np.interp(squeeze, [0, 0.25, 0.5, 1], [1, 1.25, 1.25, 0])


def unchecked_web(beams: Beams) -> Notes:
    return {
        "tension in a web that bending has not cracked is not checked": (beams.fpe > 0) & (beams.rho_v == 0)
    }


def capacity(beams: Beams, options: Options) -> Capacity:
    gamma_c = options.factor(truss.CONCRETE_FACTOR)
    fcd, web, cot_alpha = beams.fc / gamma_c, beams.bw * beams.d, actions.cot_alpha(beams)
    strength = 0.6 * (1 - beams.fc / 250) * fcd
    struts = chord_factor(actions.compression(beams) / fcd) * strength
    ties = truss.ties(beams, options.factor(truss.STEEL_FACTOR))

    # A plate that is not given has no length here, which is on the safe side.
    plates = np.nan_to_num(
        beams.plate + np.where(np.isnan(beams.plate_support), beams.plate, beams.plate_support)
    )
    clear = np.maximum(beams.a - plates / 2, 0)
    beta = np.clip(clear / (2 * beams.d), 0.25, 1)
    concrete = np.minimum(concrete_stress(beams, gamma_c) / beta, 0.5 * strength)
    crushing = 0.9 * truss.crushing(struts, 1, cot_alpha)
    direct = np.minimum(ties * 0.75 * clear / beams.d / beta, crushing) * (beta < 1)
    stirrups = np.maximum(0.9 * truss.stress(ties, struts, 2.5, cot_alpha), direct)
    v = np.maximum(concrete, stirrups)
    notes = {
        **scope.above(90, beams),
        **truss.too_few_stirrups(beams),
        **unchecked_web(beams),
        "the load is within 2d of the support, so it counts for less": beta < 1,
        "web crushing governs": np.isclose(v, crushing) | np.isclose(v, 0.5 * strength),
    }
    axial = (beams.N != 0) | (beams.fpe > 0)
    return Capacity(np.where(v > 0, v * web + beams.Vp, 0), notes, only(beams.assumptions(["h"]), axial))


EQUATION = Equation(
    "ec2_2004",
    "Eurocode 2, 2004",
    "EN 1992-1-1:2004, 6.2",
    "beams of ordinary concrete up to 90 MPa, short or slender, prestressed or not, with or without stirrups",
    capacity,
    lambda beams: {},
    ("fpe", "fyv"),
    unsuited=scope.not_ordinary_concrete,
    counts=actions.MEMBER,
    partial_factors=True,
)
