"""The FHWA model of El-Helou and Graybeal, as Ross et al. (2024) give it in eqs. 4 to 13.

The first term of eq. 8 is negative, although the paper prints it positive.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.core.notes import governing
from shearcast.equations import actions
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import section
from shearcast.equations.parts.chord import STRAND_YIELD, YIELDS, chord_yield, peak_moment_shear
from shearcast.equations.parts.failure import UNSETTLED, failure_load
from shearcast.equations.scope import not_fibre_uhpc
from shearcast.equations.working import Step, Working, angle, lift
from shearcast.members.beams import Beams
from shearcast.members.gaps.tension import tensile_properties
from shearcast.members.materials import BAR_MODULUS

DESIGN_GAMMA_U = 0.85
INCLINED_STEPS = 6
CHORD_LOCALISES = governing(
    "the tension chord passes eps_t_loc before the web fails, so bending governs (try hybrid or fe)"
)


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


def inclined_web_state(
    eps_s: FloatArray,
    ft_loc: FloatArray,
    eps_t_loc: FloatArray,
    Ec: FloatArray,
    rho_v: FloatArray,
    fyv: FloatArray,
    alpha: FloatArray,
) -> Web:
    """Eqs. 7 to 11 for stirrups at `alpha` radians. Their ratio then depends on the angle of the struts."""
    state, sine = web_state(eps_s, ft_loc, eps_t_loc, Ec, rho_v, fyv), np.sin(alpha)
    if (sine == 1).all():
        return state
    for _ in range(INCLINED_STEPS):
        # Eq. 10's stress is that of vertical stirrups over sin(alpha), which cancels the sine in eqs. 7 and 8.
        ratio = rho_v * (1 + np.cos(alpha) / sine / np.maximum(state.cot_theta, 0.1))
        state = web_state(eps_s, ft_loc, eps_t_loc, Ec, ratio, fyv * sine)
    return replace(state, fv=state.fv / sine)


class _Section(NamedTuple):
    eps_s: FloatArray
    web: Web
    uhpc: FloatArray
    stirrups: FloatArray
    """Stresses over b_w d_v, in MPa."""
    V: FloatArray


def _resistance(V: FloatArray, *parts: FloatArray) -> FloatArray:
    return _section(V, *parts).V


def _section(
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
    alpha: FloatArray,
    web: FloatArray,
    fibre_stress: FloatArray,
    fc: FloatArray,
    Vp: FloatArray,
    chord_strength: FloatArray,
    peak: FloatArray,
) -> _Section:
    eps_s = longitudinal_strain(
        chord * V - prestress, steel_stiffness, uncracked_stiffness, fibre_force, eps_t_cr
    )
    state = inclined_web_state(np.minimum(eps_s, eps_t_loc), ft_loc, eps_t_loc, Ec, rho_v, fyv, alpha)
    cot, ties = state.cot_theta, rho_v * state.fv
    uhpc, stirrups = np.minimum(fibre_stress * cot, 0.18 * fc), ties * (cot * np.sin(alpha) + np.cos(alpha))
    shear = web * np.minimum(uhpc + stirrups, 0.25 * fc) + Vp
    if not np.isinf(chord_strength).all():
        most = np.maximum(chord_yield(chord_strength, chord, 0 * web, cot, web * stirrups, Vp), peak)
        shear = np.minimum(shear, most)
    return _Section(eps_s, state, uhpc, stirrups, shear)


def capacity(beams: Beams, options: Options) -> Capacity:
    """gamma_u covers scatter in tensile strength, so it is 1 at mean level."""
    mean = reduced_capacity(beams, 1.0, 1.0)
    if options.level == "mean":
        return mean
    design = reduced_capacity(beams, DESIGN_GAMMA_U, DESIGN_GAMMA_U)
    return design.refusing({CHORD_LOCALISES: np.isnan(mean.V) & ~np.isnan(design.V)})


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
    material = (tensile.ft_loc, limit, beams.Ec, beams.rho_v, beams.fyv, beams.alpha)
    crushing = 0.25 * beams.fc * web + beams.Vp
    parameters = (
        at.chord,
        at.prestress,
        *chord,
        *material,
        web,
        gamma_u * tensile.ft_loc,
        beams.fc,
        beams.Vp,
    )
    unchecked = np.full(len(beams), np.inf)
    of_web = failure_load(_resistance, (*parameters, unchecked, unchecked), crushing)
    eps_s = longitudinal_strain(at.chord * of_web - at.prestress, *chord)
    # The check of the longitudinal steel (AASHTO draft, 1.7.3.5). Its right side is from memory, unconfirmed.
    bars = beams.As * np.fmin(beams.fy, BAR_MODULUS * limit)
    strength = bars + STRAND_YIELD * beams.Aps + chord[2] - beams.N / 2
    checked = (*parameters, strength, peak_moment_shear(beams, strength, at.dv))
    V, short = of_web.copy(), np.flatnonzero(_resistance(of_web, *checked) < of_web * (1 - 1e-8))
    V[short] = failure_load(_resistance, [values[short] for values in checked], crushing[short])
    notes = {
        **section.beyond_ross_tests(beams),
        governing("web crushing governs"): np.isclose(V, crushing, rtol=1e-8)
        | np.isclose(V - beams.Vp, 0.18 * beams.fc * web, rtol=1e-8),
        YIELDS: of_web > V,
        "without fy_MPa, the bars are taken to reach eps_t_loc before they yield": np.isnan(beams.fy)
        & (beams.As > 0),
    }

    def working() -> Working:
        found, some = _section(V, *checked), beams.rho_v > 0
        steps = [
            Step("eq. 4", "d_v", "shear depth", at.dv, "mm"),
            Step("eq. 4", "γ_u", "factor on the tensile strength", gamma_u, rows=gamma_u < 1),
            Step("eq. 4", "f_t,loc", "tensile strength at localisation", tensile.ft_loc, "MPa"),
            Step("eq. 7", "ε_t,loc", "strain at localisation", limit),
            Step("eqs. 12, 13", "ε_s", "strain of the tension steel at failure", found.eps_s),
            angle("eq. 7", found.web.cot_theta),
            Step("eq. 10", "f_v", "stress in the stirrups", found.web.fv, "MPa", some),
            Step("eq. 4", "V_UHPC", "UHPC, through its fibres", found.uhpc * web, "N"),
            Step("eq. 6", "V_s", "stirrups", found.stirrups * web, "N", some),
            lift("eq. 1", beams.Vp),
            Step("eq. 5", "V_max", "limit for web crushing", crushing, "N"),
            Step("draft 1.7.3.5", "V_l", "shear at which the tension steel yields", V, "N", of_web > V),
        ]
        return Working(steps, 0.0, found.uhpc * web, found.stirrups * web, beams.Vp)

    return Capacity(V, notes, tensile.assumptions, working=working).refusing(
        {
            UNSETTLED: np.isnan(V),
            CHORD_LOCALISES: eps_s > limit,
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
    counts=actions.ALL,
)
