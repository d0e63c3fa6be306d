"""The FHWA model of El-Helou and Graybeal, as Ross et al. (2024) give it in eqs. 4 to 13.

Stirrups are vertical. The first term of eq. 8 is negative, although the paper prints it positive.
"""

from dataclasses import dataclass

import numpy as np

from shearcast.arrays import FloatArray
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import section
from shearcast.equations.parts.failure import failure_load
from shearcast.equations.parts.tensile import tensile_properties
from shearcast.equations.scope import not_fibre_uhpc
from shearcast.tables.beams import Beams
from shearcast.tables.steel import BAR_MODULUS

DESIGN_GAMMA_U = 0.85


@dataclass(frozen=True)
class Web:
    """The state of the web when its cracks localise."""

    cot_theta: FloatArray
    eps_2: FloatArray
    eps_v: FloatArray
    fv: FloatArray


def longitudinal_strain(
    force: FloatArray,
    steel_stiffness: FloatArray,
    uncracked_stiffness: FloatArray,
    fibre_force: FloatArray,
    eps_t_cr: FloatArray,
) -> FloatArray:
    """eps_s by eq. 12, or by eq. 13 if that leaves the chord uncracked.

    `force` is M/d_v + V - A_ps f_po and `fibre_force` is gamma_u f_t,cr A_ct, both in N.
    """
    cracked = (force - fibre_force) / steel_stiffness
    return np.where(cracked < eps_t_cr, force / uncracked_stiffness, cracked)


def _positive_root(a: FloatArray, b: FloatArray, c: FloatArray) -> FloatArray:
    """Of a x² + b x = c, for positive a and c."""
    return 2 * c / (b + np.sqrt(b * b + 4 * a * c))


def web_state(
    eps_s: FloatArray,
    ft_loc: FloatArray,
    eps_t_loc: FloatArray,
    Ec: FloatArray,
    rho_v: FloatArray,
    fyv: FloatArray,
) -> Web:
    """Eqs. 7 to 10, for eps_s up to eps_t_loc. Stresses are in MPa.

    The paper iterates on the stirrup stress. With elastic stirrups, putting eqs. 8 to 10 into eq. 7 cancels
    its cubic terms and leaves a quadratic in cot²(theta), so no iteration is needed.
    """
    eps_x = eps_s / 2
    room = eps_t_loc - eps_x
    strut, steel = 2 * ft_loc / Ec, 2 * rho_v / Ec
    n = steel * BAR_MODULUS
    x = _positive_root((n * eps_t_loc + strut) / (1 + n), eps_x, room)
    fv = np.clip(BAR_MODULUS * (room - strut * x) / (1 + n * (1 + x)), 0, fyv)
    tie = steel * fv
    x = _positive_root(strut + tie, eps_x + tie, room)
    eps_2 = -strut * x - tie * (1 + x)
    return Web(np.sqrt(x), eps_2, room + eps_2, fv)


def _resistance(
    V: FloatArray,
    chord: FloatArray,
    prestress: FloatArray,
    steel_stiffness: FloatArray,
    uncracked_stiffness: FloatArray,
    fibre_force: FloatArray,
    eps_t_cr: FloatArray,
    ft_loc: FloatArray,
    eps_t_loc: FloatArray,
    Ec: FloatArray,
    rho_v: FloatArray,
    fyv: FloatArray,
    web: FloatArray,
    fibre_stress: FloatArray,
    fc: FloatArray,
) -> FloatArray:
    eps_s = longitudinal_strain(
        chord * V - prestress, steel_stiffness, uncracked_stiffness, fibre_force, eps_t_cr
    )
    state = web_state(np.minimum(eps_s, eps_t_loc), ft_loc, eps_t_loc, Ec, rho_v, fyv)
    uhpc = np.minimum(fibre_stress * state.cot_theta, 0.18 * fc)
    return web * np.minimum(uhpc + rho_v * state.fv * state.cot_theta, 0.25 * fc)


def capacity(beams: Beams, options: Options) -> Capacity:
    """gamma_u covers scatter in tensile strength, so it is 1 at mean level."""
    gamma_u = DESIGN_GAMMA_U if options.level == "design" else 1.0
    return reduced_capacity(beams, gamma_u, gamma_u)


def reduced_capacity(beams: Beams, gamma_u: float, strain_factor: float) -> Capacity:
    """With `gamma_u` on the fibres' stresses, and `strain_factor` on the localisation strain.

    The AASHTO draft puts gamma_u on both; the paper leaves the strain as measured, which gives more.
    """
    at, tensile = section.critical_section(beams), tensile_properties(beams)
    limit = strain_factor * tensile.eps_t_loc
    web = beams.bw * at.dv
    chord = (
        at.steel_stiffness,
        at.uncracked_stiffness,
        gamma_u * tensile.ft_cr * at.Act,
        tensile.ft_cr / beams.Ec,
    )
    material = (tensile.ft_loc, limit, beams.Ec, beams.rho_v, beams.fyv)
    crushing = 0.25 * beams.fc * web
    parameters = (at.chord, at.prestress, *chord, *material, web, gamma_u * tensile.ft_loc, beams.fc)
    V = failure_load(_resistance, parameters, crushing)
    eps_s = longitudinal_strain(at.chord * V - at.prestress, *chord)
    notes = {
        **section.beyond_ross_tests(beams),
        "web crushing governs": np.isclose(V, crushing, rtol=1e-8)
        | np.isclose(V, 0.72 * crushing, rtol=1e-8),
    }
    return Capacity(V, notes, tensile.assumptions).refusing(
        {
            "the iteration did not settle": np.isnan(V),
            "the tension chord passes eps_t_loc before the web fails": eps_s > limit,
        }
    )


EQUATION = Equation(
    "fhwa",
    "FHWA",
    "El-Helou and Graybeal 2023, as in Ross et al. 2024",
    "strain-hardening UHPC girders with steel fibres, prestressed or not, with or without stirrups",
    capacity,
    not_fibre_uhpc,
    (*section.USES, "tensile"),
    section.RESISTANCE_FACTOR,
)
