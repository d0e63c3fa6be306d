"""Wang et al.'s plasticity equation for UHPC, from Bermudez and Hung's (2024) Table 4."""

import numpy as np

from shearcast.core.arrays import Notes
from shearcast.equations import scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import fibres
from shearcast.equations.working import Working
from shearcast.members.beams import Beams


def capacity(beams: Beams, options: Options) -> Capacity:
    a_d = beams.a / beams.d
    v = 0.4 * beams.fc * (np.hypot(1, a_d) - a_d)

    def working() -> Working:
        return fibres.fitted_working(beams, "Table 4", v, 0.0)

    return Capacity(v * beams.bw * beams.d, scope.beyond_bermudez_tests(beams), working=working)


def _meaningless(beams: Beams) -> Notes:
    return scope.not_fibre_uhpc(beams) | scope.prestressed(beams)


EQUATION = Equation(
    "wang",
    "Wang",
    "Wang et al., as in Bermudez and Hung 2024",
    "UHPC beams with fibres, without stirrups or prestress",
    capacity,
    _meaningless,
    (),
    unsuited=scope.with_stirrups,
)
