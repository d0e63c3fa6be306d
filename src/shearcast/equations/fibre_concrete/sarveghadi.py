"""Sarveghadi et al.'s equation for steel-fibre concrete, from Bermudez and Hung's (2024) Table 4.

Each f'c that the table prints in the formula is the tensile strength 0.79 sqrt(f'c).
"""

import numpy as np

from shearcast.core.arrays import Notes
from shearcast.equations import scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import fibres
from shearcast.equations.working import Step, Working
from shearcast.members.beams import Beams


def capacity(beams: Beams, options: Options) -> Capacity:
    rho, a_d, ft = beams.rho_w, beams.a / beams.d, 0.79 * np.sqrt(beams.fc)
    vb = np.where(beams.has_fibres, fibres.fibre_shear(beams), np.nan)
    v = rho + rho / vb + (rho * ft * (rho + 2) * (ft * a_d - 3 / vb) / a_d + ft) / a_d + vb

    def working() -> Working:
        steps = (
            fibres.steel_step(beams, "Table 4"),
            Step("Table 4", "f_t", "tensile strength of the matrix", ft, "MPa"),
        )
        return fibres.fitted_working(
            beams, "Table 4", v, np.minimum(vb, v), *fibres.fibre_steps(beams), *steps
        )

    return Capacity(
        v * beams.bw * beams.d,
        scope.beyond_bermudez_tests(beams),
        fibres.borrowed_bond(beams),
        working=working,
    )


def _meaningless(beams: Beams) -> Notes:
    return scope.prestressed(beams) | {
        "the formula is singular without steel fibres": beams.steel_fibre_volume == 0
    }


EQUATION = Equation(
    "sarveghadi",
    "Sarveghadi",
    "Sarveghadi et al., as in Bermudez and Hung 2024",
    "beams with steel fibres, without stirrups or prestress",
    capacity,
    _meaningless,
    ("fibres",),
    unsuited=scope.with_stirrups,
)
