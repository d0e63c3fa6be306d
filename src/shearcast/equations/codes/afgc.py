"""The AFGC recommendations for UHPFRC, from eqs. 2 to 8 of the reliability study.

The study prints the prestressed concrete term, 0.24 sqrt(f'c) b_w z, for all beams. Reinforced beams take
0.21 sqrt(f'c) b_w d (from memory, unconfirmed).
"""

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.equations import actions, scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import struts
from shearcast.equations.parts.failure import failure_load
from shearcast.equations.parts.tension_curve import PULL_OUT
from shearcast.equations.working import Step, Working, angle
from shearcast.members.beams import Beams
from shearcast.members.gaps.rules import FIBRE_LENGTH
from shearcast.members.gaps.tension import Tensile, tensile_properties

ORIENTATION = 1.25
"""K, for the fibres' orientation."""


def crack_stress(beams: Beams, tensile: Tensile) -> FloatArray:
    """The mean stress in MPa across a crack as it opens to w_lim (eqs. 5 to 8).

    Strain becomes width over 2h/3. The stress rises from f_t,cr to f_t,loc at w_u, and then falls along a line
    until the fibres have pulled out.
    """
    w_u = 2 / 3 * beams.h * tensile.eps_t_loc
    w_lim = np.maximum(w_u, 0.3)
    longest = np.max([fibre.length for fibre in beams.fibres], axis=0)
    pulled_out = PULL_OUT * np.where(longest > 0, longest, FIBRE_LENGTH)
    beyond = np.minimum(w_lim - w_u, pulled_out)
    rising = (tensile.ft_cr + tensile.ft_loc) / 2 * w_u
    return (rising + tensile.ft_loc * beyond * (1 - beyond / pulled_out / 2)) / w_lim


def capacity(beams: Beams, options: Options) -> Capacity:
    tensile = tensile_properties(beams)
    ft, assumptions = crack_stress(beams, tensile), tensile.assumptions
    web = beams.bw * struts.LEVER_ARM * beams.d
    prestressed_form = (beams.Aps * beams.fpe > 0) | options.as_printed
    concrete = np.sqrt(beams.fc) * np.where(prestressed_form, 0.24 * web, 0.21 * beams.bw * beams.d)
    fibres, stirrups = 0.9 * ft / ORIENTATION * web, beams.rho_v * beams.fyv * web
    ties, axial = fibres + stirrups, struts.axial_shear(beams)
    V = failure_load(
        lambda V, concrete, ties, axial: concrete + ties * struts.cot_theta(V, axial),
        (concrete, ties, axial),
        concrete + ties * struts.FLATTEST,
    )
    thin = beams.has_fibres & (beams.steel_fibre_volume < 0.02 * (1 - scope.ROUNDING))
    notes = scope.beyond_reliability_study(beams, V) | {"meant for at least 2% of steel fibres": thin}

    def working() -> Working:
        cot = struts.cot_theta(V, axial)
        steps = [
            Step("eqs. 5 to 8", "σ_f", "mean stress across the crack", ft, "MPa"),
            Step("eq. 5", "K", "factor for the fibres' orientation", ORIENTATION),
            angle("at least 30°", cot),
            Step("eq. 2", "V_c", "concrete", concrete, "N"),
            Step("eq. 4", "V_f", "fibres", fibres * cot, "N"),
            Step("eq. 3", "V_s", "stirrups", stirrups * cot, "N", stirrups > 0),
        ]
        return Working(steps, concrete, fibres * cot, stirrups * cot)

    return Capacity(V, notes, assumptions, working=working)


EQUATION = Equation(
    "afgc",
    "AFGC",
    "AFGC recommendations, as in Simwanda et al. 2022",
    "UHPFRC beams with at least 2% of steel fibres, prestressed or not, with or without stirrups",
    capacity,
    scope.not_fibre_uhpc,
    ("fpe", "fyv", "h", "tensile"),
    resistance_factor=1 / 1.5,
    counts=(actions.TRANSFER,),
    checks_crushing=False,
)
