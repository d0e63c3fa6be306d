"""The general method of CSA A23.3-04 (11.3.3 to 11.3.6.4, 11.3.9). A strain below 0 counts as 0, as the code allows.

The steel's factors, d_v, the least amount of stirrups, the crack spacing and the largest strain are from memory.
"""

from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.core.notes import governing, only
from shearcast.equations import actions, scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import chord as tension_chord
from shearcast.equations.parts import section
from shearcast.equations.parts.failure import UNSETTLED, failure_load
from shearcast.equations.working import Step, Working, angle, lift
from shearcast.members.beams import Beams

CONCRETE_FACTOR, BAR_FACTOR, STRAND_FACTOR = 0.65, 0.85, 0.9
LARGEST_STRAIN = 0.003


class _State(NamedTuple):
    ex: FloatArray
    cot: FloatArray
    beta: FloatArray
    concrete: FloatArray
    stirrups: FloatArray
    chord: FloatArray
    """The shear that the tension chord allows."""
    V: FloatArray


def _state(V: FloatArray, *parts: FloatArray) -> _State:
    """What the section carries under the shear V."""
    chord, relief, stiffness, size, unit, stirrups, inclined, crushing, Vp, strength, peak = parts
    ex = np.clip((chord * V - relief) / (2 * stiffness), 0, LARGEST_STRAIN)
    cot, beta = 1 / np.tan(np.radians(29 + 7000 * ex)), size * 0.4 / (1 + 1500 * ex)
    Vc, Vs = beta * unit, stirrups * cot + inclined
    most = np.maximum(tension_chord.chord_yield(strength, chord, stirrups, cot, inclined, Vp), peak)
    return _State(ex, cot, beta, Vc, Vs, most, np.minimum(np.minimum(Vc + Vs, crushing) + Vp, most))


def _least_ties(beams: Beams) -> FloatArray:
    return 0.06 * np.sqrt(beams.fc)


def capacity(beams: Beams, options: Options) -> Capacity:
    phi_c, phi_s, phi_p = map(options.factor, (CONCRETE_FACTOR, BAR_FACTOR, STRAND_FACTOR))
    at, root = section.critical_section(beams), np.sqrt(beams.fc)
    web, reinforced = beams.bw * at.dv, ~scope.past(_least_ties(beams), beams.rho_v * beams.fyv)
    ag = beams.ag * np.clip((70 - beams.fc) / 10, 0, 1)
    spacing = np.where(reinforced, 300, at.dv * np.maximum(35 / (15 + ag), 0.85))
    size, unit = 1300 / (1000 + spacing), phi_c * np.minimum(root, 8) * web
    stirrups = phi_s * beams.rho_v * beams.fyv * np.sin(beams.alpha) * web
    crushing, Vp = 0.25 * phi_c * beams.fc * web, phi_p * beams.Vp
    strength = tension_chord.strength(beams, phi_s, phi_p)
    parts = (
        *(at.chord, at.prestress, at.steel_stiffness),
        *(size, unit, stirrups, stirrups * actions.cot_alpha(beams), crushing, Vp),
        *(strength, tension_chord.peak_moment_shear(beams, strength, at.dv)),
    )
    V = failure_load(lambda *given: _state(*given).V, parts, crushing + Vp)
    state = _state(V, *parts)
    notes = (
        scope.not_slender(beams)
        | scope.short_of_minimum(beams, reinforced)
        | tension_chord.notes(V, state.chord, strength)
    )
    notes[governing("web crushing governs")] = np.isclose(V, crushing + Vp, rtol=1e-7)
    assumptions = only(beams.assumptions(["ag"]), ~reinforced)

    def working() -> Working:
        steps = [
            Step("2.3", "d_v", "shear depth", at.dv, "mm"),
            Step("8.4.2", "φ_c", "factor on concrete", phi_c, rows=phi_c < 1),
            Step("8.4.3", "φ_s", "factor on bars", phi_s, rows=phi_s < 1),
            Step("11.3.6.4", "ε_x", "strain at mid-depth at failure", state.ex),
            Step("11.3.6.4", "s_ze", "crack spacing", spacing, "mm"),
            Step("11.3.6.4", "β", "factor on the concrete", state.beta),
            angle("11.3.6.4", state.cot),
            Step("11.3.4", "V_c", "concrete", state.concrete, "N"),
            Step("11.3.5", "V_s", "stirrups", state.stirrups, "N", stirrups > 0),
            lift("11.3.3", Vp),
            Step("11.3.3", "V_max", "limit for web crushing", crushing + Vp, "N"),
            tension_chord.step("11.3.9", state.chord),
        ]
        return Working(steps, state.concrete, stirrups=state.stirrups, prestress=Vp)

    return Capacity(V, notes, assumptions, working=working).refusing({UNSETTLED: np.isnan(V)})


EQUATION = Equation(
    "csa",
    "CSA general",
    "CSA A23.3-04, 11.3.6.4",
    "slender beams of ordinary concrete, prestressed or not, with or without stirrups",
    capacity,
    lambda beams: {},
    ("h", "fpe", "fyv"),
    unsuited=scope.not_ordinary_concrete,
    counts=actions.ALL,
    partial_factors=True,
    least_stirrups=lambda beams: _least_ties(beams) / beams.fyv,
)
