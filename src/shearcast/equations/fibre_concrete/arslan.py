"""Arslan's equation for steel-fibre concrete, from Bermudez and Hung's (2024) Table 4.

The square root covers f'c too, although that table prints it outside.
"""

import numpy as np

from shearcast.equations import scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import fibres
from shearcast.tables.beams import Beams


def capacity(beams: Beams, options: Options) -> Capacity:
    m = 600 * beams.rho_w / beams.fc
    c_d = (np.sqrt(m * m + 4 * m) - m) / 2
    tension = np.sqrt(beams.rho_w * (1 + 4 * fibres.fibre_factor(beams)) * beams.fc)
    v = (0.2 * np.cbrt(beams.fc**2) * c_d + tension) * np.cbrt(3 * beams.d / beams.a)
    return Capacity(v * beams.bw * beams.d, scope.beyond_bermudez_tests(beams), fibres.borrowed_bond(beams))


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
