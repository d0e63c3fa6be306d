"""The AFGC recommendations for UHPFRC, from eqs. 2 to 8 of the reliability study.

The study prints the prestressed concrete term, 0.24 sqrt(f'c) b_w z, for all beams. Reinforced beams take
0.21 sqrt(f'c) b_w d (from memory, unconfirmed). The mean stress across a crack is taken as f_t,loc.
"""

import numpy as np

from shearcast.equations import scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import struts
from shearcast.equations.parts.failure import failure_load
from shearcast.equations.parts.tensile import localisation_strength
from shearcast.tables.beams import Beams

ORIENTATION = 1.25
"""K, for the fibres' orientation."""


def capacity(beams: Beams, options: Options) -> Capacity:
    ft, assumptions = localisation_strength(beams)
    web = beams.bw * struts.LEVER_ARM * beams.d
    prestressed_form = (beams.Aps * beams.fpe > 0) | options.as_printed
    concrete = np.sqrt(beams.fc) * np.where(prestressed_form, 0.24 * web, 0.21 * beams.bw * beams.d)
    ties = (0.9 * ft / ORIENTATION + beams.rho_v * beams.fyv) * web
    V = failure_load(
        lambda V, concrete, ties, axial: concrete + ties * struts.cot_theta(V, axial),
        (concrete, ties, struts.axial_shear(beams)),
        concrete + ties * struts.FLATTEST,
    )
    thin = beams.has_fibres & (beams.steel_fibre_volume < 0.02 * (1 - scope.ROUNDING))
    notes = scope.beyond_reliability_study(beams, V) | {"meant for at least 2% of steel fibres": thin}
    return Capacity(V, notes, assumptions)


EQUATION = Equation(
    "afgc",
    "AFGC",
    "AFGC recommendations, as in the UHPFRC reliability study",
    "UHPFRC beams with at least 2% of steel fibres, prestressed or not, with or without stirrups",
    capacity,
    scope.not_fibre_uhpc,
    ("fpe", "fyv", "h", "tensile"),
    resistance_factor=1 / 1.5,
)
