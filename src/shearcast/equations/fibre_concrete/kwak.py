"""Kwak et al.'s equation for steel-fibre concrete, from Bermudez and Hung's (2024) Table 4.

That table garbles f_spfc and prints 0.4 for the 0.41 of v_b. It gives no cube strength; the cylinder strength
stands in for it, which is close for UHPC and on the safe side for ordinary concrete.
"""

import numpy as np

from shearcast.equations import scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import fibres
from shearcast.equations.working import Step, Working
from shearcast.members.beams import Beams


def capacity(beams: Beams, options: Options) -> Capacity:
    a_d, root = beams.a / beams.d, np.sqrt(fibres.fibre_factor(beams))
    splitting = beams.fc / np.maximum(20 - root, 1) + 0.7 + root
    pull_out = 0.8 * fibres.fibre_shear(beams)
    v = 3.7 * fibres.arch_factor(a_d) * np.cbrt(splitting**2 * beams.rho_w / a_d) + pull_out
    assumptions = fibres.borrowed_bond(beams) | {"cube strength assumed f'c": np.ones(len(beams), dtype=bool)}

    def working() -> Working:
        steps = (
            fibres.steel_step(beams, "Table 4"),
            Step("Table 4", "f_spfc", "splitting strength", splitting, "MPa"),
        )
        return fibres.fitted_working(beams, "Table 4", v, pull_out, *fibres.fibre_steps(beams), *steps)

    return Capacity(v * beams.bw * beams.d, scope.beyond_bermudez_tests(beams), assumptions, working=working)


EQUATION = Equation(
    "kwak",
    "Kwak",
    "Kwak et al., as in Bermudez and Hung 2024",
    "fibre-concrete beams without stirrups or prestress",
    capacity,
    scope.not_fibre_concrete,
    ("fibres",),
    unsuited=scope.with_stirrups,
)
