"""AASHTO LRFD's simplified procedure (5.7.3.4.1), its general one (5.7.3.4.2), and what they share.

The slender-beam study prints b_w d where the code has b_v d_v; the code is followed. The minimum of stirrups,
the limits on f'c and f_y and the check of the tension chord are from memory of the code, unconfirmed.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shearcast.core.arrays import BoolArray, FloatArray, Notes
from shearcast.core.notes import governing
from shearcast.equations import actions, scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import chord, section
from shearcast.equations.parts.chord import chord_yield as chord_yield
from shearcast.equations.parts.failure import UNSETTLED, failure_load
from shearcast.equations.working import Step, Values, Working, angle, lift
from shearcast.members.beams import Beams
from shearcast.members.units import INCH, KSI

USES = (*section.USES, "ag", "fpo")
CRUSHING = 0.25
STRONGEST_CONCRETE, STRONGEST_STEEL = 15 * KSI, 100 * KSI


@dataclass(frozen=True)
class Web:
    at: section.Section
    concrete: FloatArray
    """V_c at beta = 1, in N."""
    stirrups: FloatArray
    """V_s over cot(theta) + cot(alpha), in N."""
    squash: FloatArray
    """f'c b_v d_v, in N."""
    reinforced: BoolArray
    """Whether there is at least the minimum of stirrups."""
    sxe: FloatArray
    """Crack spacing in inches."""
    chord_strength: FloatArray
    """Yield force of bars and strands, less half of the axial force; infinite if f_y is not known."""
    notes: Notes
    inclined: FloatArray | float = 0.0
    """The part of V_s that goes with cot(alpha), in N."""
    Vp: FloatArray | float = 0.0
    peak: FloatArray | float = 0.0
    """The shear whose moment under the load yields the chord; the check of the chord allows at least that."""
    factor: float = 1.0
    """The resistance factor. Strains are taken under the factored shear, which is this share of the nominal one."""


def _unit_stress(fc: FloatArray) -> FloatArray:
    return 0.0316 * np.sqrt(fc * KSI)


def web(beams: Beams, options: Options) -> Web:
    at = section.critical_section(beams, locked_in=True)
    fc, fyv = beams.fc, beams.fyv
    if options.code_limits:
        fc, fyv = np.minimum(fc, STRONGEST_CONCRETE), np.minimum(fyv, STRONGEST_STEEL)
    area, unit_stress = beams.bw * at.dv, _unit_stress(fc)
    stirrups = beams.rho_v * fyv * area * np.sin(beams.alpha)
    reinforced, strength = ~scope.past(unit_stress, beams.rho_v * fyv), chord.strength(beams)
    return Web(
        at=at,
        concrete=unit_stress * area,
        stirrups=stirrups,
        squash=fc * area,
        reinforced=reinforced,
        sxe=1.38 * at.dv / (beams.ag + 0.63 * INCH),
        chord_strength=strength,
        notes=scope.not_slender(beams) | {scope.CODE_LIMIT: (fc < beams.fc) | (fyv < beams.fyv)},
        inclined=stirrups * actions.cot_alpha(beams),
        Vp=beams.Vp,
        peak=chord.peak_moment_shear(beams, strength, at.dv),
        factor=options.factor(section.RESISTANCE_FACTOR),
    )


def least_stirrups(beams: Beams) -> FloatArray:
    """5.7.2.5."""
    return _unit_stress(np.minimum(beams.fc, STRONGEST_CONCRETE)) / np.minimum(beams.fyv, STRONGEST_STEEL)


def working(parts: Web, clause: str, factor: Values, cot: Values, *before: Step) -> Working:
    """For `factor`, which is beta, and struts at `cot`."""
    concrete, stirrups = factor * parts.concrete, parts.stirrups * cot + parts.inclined
    steps = [
        Step("5.7.2.8", "d_v", "shear depth", parts.at.dv, "mm"),
        *before,
        Step(clause, "β", "factor on the concrete", factor),
        angle(clause, cot),
        Step("5.7.3.3-3", "V_c", "concrete", concrete, "N"),
        Step("5.7.3.3-4", "V_s", "stirrups", stirrups, "N", stirrups > 0),
        lift("5.7.3.3-1", np.asarray(parts.Vp)),
        Step("5.7.3.3-2", "V_max", "limit for web crushing", CRUSHING * parts.squash + parts.Vp, "N"),
    ]
    return Working(steps, concrete, stirrups=stirrups, prestress=parts.Vp)


def solved(
    V: FloatArray, cot: FloatArray, parts: Web, notes: Notes, own: Callable[[], Working] | None = None
) -> Capacity:
    """The result of an iteration, with the notes on the tension chord."""
    most = chord_yield(parts.chord_strength, parts.at.chord, parts.stirrups, cot, parts.inclined, parts.Vp)
    most = np.maximum(most, parts.peak)
    shown = own and (lambda: own().then(chord.step("5.7.3.5", most)))
    notes = parts.notes | notes | chord.notes(V, most, parts.chord_strength)
    return Capacity(V, notes, working=shown).refusing({UNSETTLED: np.isnan(V)})


def _crushing_limited(V: FloatArray, parts: Web, options: Options) -> tuple[FloatArray, Notes]:
    crushing = CRUSHING * parts.squash + parts.Vp if options.code_limits else np.inf
    return np.minimum(V, crushing), {governing("web crushing governs"): crushing < V}


def simplified(beams: Beams, options: Options) -> Capacity:
    """beta = 2 and theta = 45 degrees."""
    parts = web(beams, options)
    V, notes = _crushing_limited(2 * parts.concrete + parts.stirrups + parts.inclined, parts, options)
    notes["not permitted from 16 in (406 mm) deep without minimum stirrups"] = ~parts.reinforced & (
        beams.h >= 16 * INCH
    )
    return Capacity(V, parts.notes | notes, working=lambda: working(parts, "5.7.3.4.1", 2.0, 1.0))


def beta(eps_s: FloatArray) -> FloatArray:
    """For a section with at least the minimum of stirrups."""
    return 4.8 / (1 + 750 * eps_s)


def _resistance(
    V: FloatArray,
    chord: FloatArray,
    prestress: FloatArray,
    steel_stiffness: FloatArray,
    uncracked_stiffness: FloatArray,
    concrete: FloatArray,
    stirrups: FloatArray,
    chord_strength: FloatArray,
    inclined: FloatArray,
    Vp: FloatArray,
    peak: FloatArray,
    strained: FloatArray,
) -> FloatArray:
    eps_s = section.steel_strain(strained * V - prestress, steel_stiffness, uncracked_stiffness)
    cot = section.cot_theta(eps_s)
    return np.minimum(
        beta(eps_s) * concrete + stirrups * cot + inclined + Vp,
        np.maximum(chord_yield(chord_strength, chord, stirrups, cot, inclined, Vp), peak),
    )


def general(beams: Beams, options: Options) -> Capacity:
    parts = web(beams, options)
    at = parts.at
    size = np.where(parts.reinforced, 1, 51 / (39 + np.clip(parts.sxe, 12, 80)))
    concrete = parts.concrete * size
    stiffness = (at.steel_stiffness, at.uncracked_stiffness)
    parameters = (at.chord, at.prestress, *stiffness, concrete, parts.stirrups, parts.chord_strength)
    ceiling = 7 * concrete + 2 * parts.stirrups + parts.inclined + beams.Vp
    more = np.asarray(parts.inclined), beams.Vp, np.asarray(parts.peak), parts.factor * at.chord
    V = failure_load(_resistance, (*parameters, *more), ceiling)
    V, notes = _crushing_limited(V, parts, options)
    eps_s = section.steel_strain(parts.factor * at.chord * V - at.prestress, *stiffness)
    cot = section.cot_theta(eps_s)

    def own() -> Working:
        strain = Step("5.7.3.4.2-4", "ε_s", "strain of the tension steel at failure", eps_s)
        spacing = Step("5.7.3.4.2-7", "s_xe", "crack spacing", parts.sxe * INCH, "mm", ~parts.reinforced)
        return working(parts, "5.7.3.4.2", size * beta(eps_s), cot, strain, spacing)

    return solved(V, cot, parts, notes | scope.short_of_minimum(beams, parts.reinforced), own)


SIMPLIFIED = Equation(
    "aashto_simplified",
    "AASHTO simplified",
    "AASHTO LRFD, 5.7.3.4.1",
    "slender beams of ordinary concrete without prestress, under 406 mm deep or with minimum stirrups",
    simplified,
    scope.prestressed,
    ("h", "fyv"),
    section.RESISTANCE_FACTOR,
    scope.not_ordinary_concrete,
    (actions.ANGLE, actions.NO_STEEL),
    least_stirrups=least_stirrups,
)
GENERAL = Equation(
    "aashto_general",
    "AASHTO general",
    "AASHTO LRFD, 5.7.3.4.2",
    "slender beams of ordinary concrete, prestressed or not, with or without stirrups",
    general,
    lambda beams: {},
    USES,
    section.RESISTANCE_FACTOR,
    scope.not_ordinary_concrete,
    actions.ALL,
    least_stirrups=least_stirrups,
)
