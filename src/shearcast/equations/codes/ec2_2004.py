"""EN 1992-1-1:2004, 6.2, by default with the recommended values.

The rules for short spans are from memory, unconfirmed.
"""

from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import FloatArray, Notes
from shearcast.core.notes import governing, only
from shearcast.equations import actions, scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import truss
from shearcast.equations.working import Step, Working, angle, lift
from shearcast.members.beams import Beams


class Unreinforced(NamedTuple):
    """The terms of eq. 6.2; the stresses are in MPa."""

    k: FloatArray
    rho: FloatArray
    cracked: FloatArray
    least: FloatArray
    axial: FloatArray

    @classmethod
    def of(cls, beams: Beams, gamma_c: float, fibres: FloatArray | float = 1.0) -> "Unreinforced":
        """The Model Code multiplies f_ck in the first term by `fibres`."""
        k, rho = np.minimum(1 + np.sqrt(200 / beams.d), 2), np.minimum(beams.rho_w, 0.02)
        cracked = 0.18 / gamma_c * k * np.cbrt(100 * rho * fibres * beams.fc)
        axial = 0.15 * np.minimum(actions.compression(beams), 0.2 * beams.fc / gamma_c)
        return cls(k, rho, cracked, 0.035 * k**1.5 * np.sqrt(beams.fc), axial)

    @property
    def stress(self) -> FloatArray:
        """V_Rd,c over b_w d."""
        return np.maximum(np.maximum(self.cracked, self.least) + self.axial, 0)

    def steps(self, clause: str) -> list[Step]:
        return [
            Step(clause, "k", "size factor", self.k),
            Step(clause, "ρ_l", "ratio of tension steel, at most 0.02", self.rho),
            Step(clause, "v_c", "stress that the cracked section carries", self.cracked, "MPa"),
            Step(clause, "v_min", "the least such stress", self.least, "MPa"),
            Step(clause, "k_1·σ_cp", "gain from axial compression", self.axial, "MPa", self.axial != 0),
        ]


def chord_factor(squeeze: FloatArray) -> FloatArray:
    """alpha_cw of eq. 6.11N, for the axial stress over f_cd."""
    return np.interp(squeeze, [0, 0.25, 0.5, 1], [1, 1.25, 1.25, 0])


def unchecked_web(beams: Beams) -> Notes:
    return {
        "tension in a web that bending has not cracked is not checked": (beams.fpe > 0) & (beams.rho_v == 0)
    }


def capacity(beams: Beams, options: Options) -> Capacity:
    gamma_c = options.factor(truss.CONCRETE_FACTOR, "gamma_c")
    fcd = options.factor(1.0, "alpha_cc") * beams.fc / gamma_c
    steepest, flattest = max(options.choices.get("cot_min", 1), 1), options.choices.get("cot_max", 2.5)
    web, cot_alpha = beams.bw * beams.d, actions.cot_alpha(beams)
    strength = (options.choices.get("nu", 0) or 0.6 * (1 - beams.fc / 250)) * fcd
    struts = chord_factor(actions.compression(beams) / fcd) * strength
    ties = truss.ties(beams, options.factor(truss.STEEL_FACTOR, "gamma_s"))

    # A plate that is not given has no length here, which is on the safe side.
    plates = np.nan_to_num(
        beams.plate + np.where(np.isnan(beams.plate_support), beams.plate, beams.plate_support)
    )
    clear = np.maximum(beams.a - plates / 2, 0)
    beta = np.clip(clear / (2 * beams.d), 0.25, 1)
    alone = Unreinforced.of(beams, gamma_c)
    concrete = np.minimum(alone.stress / beta, 0.5 * strength)
    crushing = 0.9 * truss.crushing(struts, steepest, cot_alpha)
    direct = np.minimum(ties * 0.75 * clear / beams.d / beta, crushing) * (beta < 1)
    stirrups = np.maximum(0.9 * truss.stress(ties, struts, flattest, cot_alpha, steepest), direct)
    v = np.maximum(concrete, stirrups)
    notes = {
        **scope.above(90, beams),
        **truss.too_few_stirrups(beams),
        **unchecked_web(beams),
        "the load is within 2d of the support, so it counts for less": beta < 1,
        governing("web crushing governs"): np.isclose(v, crushing) | np.isclose(v, 0.5 * strength),
    }
    axial = (beams.N != 0) | (beams.fpe > 0)

    def working() -> Working:
        by_truss, some = stirrups > concrete, ties > 0
        squeeze = np.clip(alone.axial / beta, 0, concrete) * ~by_truss
        steps = [
            truss.factor_step("2.4.2.4", "γ_c", "concrete", gamma_c),
            *alone.steps("6.2.2 (1)"),
            Step("6.2.2 (6)", "β", "share of a load near the support that counts", beta, rows=beta < 1),
            Step("6.2.2", "V_Rd,c", "strength without stirrups", concrete * web, "N"),
            Step("6.2.3 (3)", "α_cw·ν·f_cd", "strength of the struts", struts, "MPa", some),
            Step("6.2.3 (3)", "ρ_w·f_ywd", "stress that the stirrups supply", ties, "MPa", some),
            angle(
                "6.2.3 (2)",
                truss.balanced_cot(ties, struts, flattest, steepest),
                by_truss & (direct < stirrups),
            ),
            Step(
                "6.2.3", "V_Rd,s", "strength with stirrups; the larger one counts", stirrups * web, "N", some
            ),
            lift("6.2.1", beams.Vp),
        ]
        shares = (v * ~by_truss - squeeze) * web, 0.0, v * by_truss * web, squeeze * web + beams.Vp
        return Working(steps, *shares)

    V = np.where(v > 0, v * web + beams.Vp, 0)
    return Capacity(V, notes, only(beams.assumptions(["h"]), axial), working=working)


EQUATION = Equation(
    "ec2_2004",
    "Eurocode 2, 2004",
    "EN 1992-1-1:2004, 6.2",
    "beams of ordinary concrete up to 90 MPa, short or slender, prestressed or not, with or without stirrups",
    capacity,
    lambda beams: {},
    ("fpe", "fyv"),
    unsuited=scope.not_ordinary_concrete,
    counts=(*actions.MEMBER, actions.NO_STEEL),
    transfer_diameters=actions.EC2_2004_TRANSFER,
    partial_factors=True,
    least_stirrups=truss.least_stirrups,
)
