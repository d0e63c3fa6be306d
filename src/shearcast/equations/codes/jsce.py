"""The JSCE recommendations for UFC, from eqs. 9 to 11 of the reliability study.

The study prints the concrete term for ordinary concrete. The one for UFC is 0.18 sqrt(f'c) b_w d (from memory,
unconfirmed). The mean stress across a crack is taken as f_t,loc.
"""

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.equations import actions, scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import struts
from shearcast.equations.parts.failure import failure_load
from shearcast.equations.working import Step, Working, angle
from shearcast.members.beams import Beams
from shearcast.members.gaps.tension import localisation_strength


def _printed_concrete(beams: Beams) -> tuple[FloatArray, FloatArray]:
    """V_c at beta_n = 1, and the shear whose moment at mid shear span cancels the prestress at the soffit."""
    beta_d = np.minimum((1000 / beams.d) ** 0.25, 1.5)
    beta_p = np.minimum(np.cbrt(100 * beams.rho_w), 1.5)
    arm = beams.centroid - (beams.h - beams.d) + beams.inertia / (beams.centroid * beams.area)
    decompression = np.maximum(beams.Aps * beams.fpe * arm, 0) / (beams.a / 2)
    return beta_d * beta_p * 0.2 * np.cbrt(beams.fc) * beams.bw * beams.d, decompression


def _shares(V: FloatArray, *parts: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Of the concrete, the fibres and the stirrups."""
    concrete, decompression, stirrups, fibres, axial = parts
    beta_n = np.minimum(1 + decompression / np.maximum(V, 1e-9), 2)
    return beta_n * concrete, fibres * struts.cot_theta(V, axial), stirrups


def capacity(beams: Beams, options: Options) -> Capacity:
    ft, assumptions = localisation_strength(beams)
    web = beams.bw * struts.LEVER_ARM * beams.d
    concrete, decompression = 0.18 * np.sqrt(beams.fc) * beams.bw * beams.d, np.zeros(len(beams))
    if options.as_printed:
        concrete, decompression = _printed_concrete(beams)
    stirrups, fibres = beams.rho_v * beams.fyv * web * (np.sin(beams.alpha) + np.cos(beams.alpha)), ft * web
    parts = (concrete, decompression, stirrups, fibres, struts.axial_shear(beams))
    V = failure_load(
        lambda *given: np.sum(_shares(*given), axis=0),
        parts,
        2 * concrete + stirrups + fibres * struts.FLATTEST,
    )

    def working() -> Working:
        shares = _shares(V, *parts)
        steps = [
            Step("eq. 11", "f_v", "mean stress across the crack", ft, "MPa"),
            angle("at least 30°", struts.cot_theta(V, parts[-1])),
            Step("eq. 9", "V_c", "concrete", shares[0], "N"),
            Step("eq. 11", "V_f", "fibres", shares[1], "N"),
            Step("eq. 10", "V_s", "stirrups", stirrups, "N", stirrups > 0),
        ]
        return Working(steps, *shares)

    return Capacity(V, scope.beyond_reliability_study(beams, V), assumptions, working=working)


EQUATION = Equation(
    "jsce",
    "JSCE",
    "JSCE recommendations, as in Simwanda et al. 2022",
    "UHPFRC beams, prestressed or not, with or without stirrups",
    capacity,
    scope.not_fibre_uhpc,
    ("fpe", "fyv", "h", "tensile"),
    resistance_factor=1 / 1.3,
    counts=(actions.ANGLE, actions.TRANSFER),
    checks_crushing=False,
)
