"""Bermudez and Hung's (2024) eq. 9, for UHPC beams without stirrups or prestress."""

from typing import NamedTuple

import numpy as np

from shearcast.core.array_api import Array, Namespace
from shearcast.core.arrays import FloatArray, Notes
from shearcast.equations import scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import fibres
from shearcast.equations.working import Step, Working
from shearcast.members.beams import Beams


class Coefficients(NamedTuple):
    A: float = 2.25
    B: float = 1.80
    matrix_exponent: float = 0.57
    fibre_exponent: float = 1.3
    shape_exponent: float = 0.35


PUBLISHED = Coefficients()


def size_factor(d: Array) -> FloatArray:
    """For `d` in mm. Unlike ACI 318's, it is not capped at 1."""
    return (2 / (1 + d / 254)) ** 0.5


def shear_stress(
    fc: Array,
    vb: Array,
    a_d: Array,
    b_bw: Array,
    rho_w: Array,
    size: Array,
    c: Coefficients = PUBLISHED,
    xp: Namespace = np,
) -> FloatArray:
    """v_u in MPa; `rho_w` is a plain ratio, and `b_bw` the compressed flange's width over the web's."""
    matrix = c.A * fibres.arch_factor(a_d, xp) * (fc * rho_w / a_d) ** c.matrix_exponent
    return size * (matrix + (c.B * vb) ** c.fibre_exponent) * b_bw**c.shape_exponent


def flange_width(beams: Beams) -> FloatArray:
    """The compressed flange of an isolated beam; of a T-beam in a slab, b_w plus twice the slab's thickness."""
    return np.where(beams.in_slab > 0, np.minimum(beams.bw + 2 * beams.tf_top, beams.bf_top), beams.bf_top)


def capacity(beams: Beams, options: Options) -> Capacity:
    b_bw = flange_width(beams) / beams.bw
    others = beams.a / beams.d, b_bw, beams.rho_w, size_factor(beams.d)
    v = shear_stress(beams.fc, fibres.fibre_shear(beams), *others)
    notes = scope.beyond_bermudez_tests(beams) | scope.outside("bf_top/bw", b_bw, 1, 10)
    wide_tee = (beams.bf_bot == beams.bw) & (flange_width(beams) > beams.bw + 2 * beams.tf_top)
    notes["the whole flange counts, as for an isolated T-beam (in a slab, give top_flange as slab)"] = (
        wide_tee
    )

    def working() -> Working:
        steps = (
            *fibres.fibre_steps(beams),
            fibres.steel_step(beams, "eq. 9"),
            Step("eq. 9", "e", "factor for arch action", fibres.arch_factor(others[0])),
            Step("eq. 9", "b/b_w", "flange over web", b_bw),
            Step("eq. 9", "λ", "size factor", others[-1]),
        )
        return fibres.fitted_working(beams, "eq. 9", v, v - shear_stress(beams.fc, 0 * v, *others), *steps)

    return Capacity(v * beams.bw * beams.d, notes, fibres.borrowed_bond(beams), working=working)


def _meaningless(beams: Beams) -> Notes:
    return scope.not_uhpc(beams) | scope.prestressed(beams)


def _unsuited(beams: Beams) -> Notes:
    return scope.with_stirrups(beams) | {"meant for concrete with fibres": ~beams.has_fibres}


EQUATION = Equation(
    "bermudez_hung",
    "Bermudez and Hung",
    "Bermudez and Hung 2024, eq. 9",
    "UHPC beams (f'c 80 to 208 MPa) with one or two fibres, without stirrups or prestress",
    capacity,
    _meaningless,
    ("fibres",),
    unsuited=_unsuited,
)
