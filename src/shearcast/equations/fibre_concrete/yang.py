"""Yang et al.'s equation for UHPC, from Bermudez and Hung's (2024) Table 4."""

import numpy as np

from shearcast.core.arrays import Notes
from shearcast.equations import scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import fibres
from shearcast.equations.working import Step, Working
from shearcast.members.beams import Beams


def capacity(beams: Beams, options: Options) -> Capacity:
    a_d = beams.a / beams.d
    K = np.sum([fibre.index**0.2 for fibre in beams.fibres], axis=0)
    # The formula drops by 40% past a/d = 3, so rounding in a unit conversion must not tip a beam over.
    psi = np.where(a_d > 3 * (1 + scope.ROUNDING), 0.6, 1.0)
    v = psi * (1.4 / a_d + 0.45) * K * np.sqrt(beams.fc)

    def working() -> Working:
        steps = Step("Table 4", "K", "fibre term", K), Step("Table 4", "Ψ", "factor for slender beams", psi)
        return fibres.fitted_working(beams, "Table 4", v, v, *steps)

    return Capacity(v * beams.bw * beams.d, scope.beyond_bermudez_tests(beams), working=working)


def _meaningless(beams: Beams) -> Notes:
    return scope.not_uhpc(beams) | scope.prestressed(beams) | {"the model needs fibres": ~beams.has_fibres}


EQUATION = Equation(
    "yang",
    "Yang",
    "Yang et al., as in Bermudez and Hung 2024",
    "UHPC beams with fibres, without stirrups or prestress",
    capacity,
    _meaningless,
    ("fibres",),
    unsuited=scope.with_stirrups,
)
