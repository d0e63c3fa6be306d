"""Arslan's equation for steel-fibre concrete, from Bermudez and Hung's (2024) Table 4.

The square root covers f'c too, although that table prints it outside.
"""

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.equations import scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import fibres
from shearcast.equations.working import Step, Working
from shearcast.members.beams import Beams


def capacity(beams: Beams, options: Options) -> Capacity:
    m = 600 * beams.rho_w / beams.fc
    c_d = (np.sqrt(m * m + 4 * m) - m) / 2

    def stress(F: FloatArray | float) -> FloatArray:
        tension = np.sqrt(beams.rho_w * (1 + 4 * F) * beams.fc)
        return (0.2 * np.cbrt(beams.fc**2) * c_d + tension) * np.cbrt(3 * beams.d / beams.a)

    v = stress(fibres.fibre_factor(beams))

    def working() -> Working:
        steps = (
            fibres.steel_step(beams, "Table 4"),
            Step("Table 4", "c/d", "depth of the compression zone", c_d),
        )
        return fibres.fitted_working(beams, "Table 4", v, v - stress(0), *steps, fibres.fibre_steps(beams)[0])

    return Capacity(
        v * beams.bw * beams.d,
        scope.beyond_bermudez_tests(beams),
        fibres.borrowed_bond(beams),
        working=working,
    )


EQUATION = Equation(
    "arslan",
    "Arslan",
    "Arslan, as in Bermudez and Hung 2024",
    "fibre-concrete beams without stirrups or prestress",
    capacity,
    scope.not_fibre_concrete,
    ("fibres",),
    unsuited=scope.with_stirrups,
)
