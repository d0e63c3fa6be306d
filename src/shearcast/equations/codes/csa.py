"""The general method of CSA A23.3-04 (11.3.3 to 11.3.6.4, 11.3.9). A strain below 0 counts as 0, as the code allows.

The steel's factors, d_v, the least amount of stirrups, the crack spacing and the largest strain are from memory.
"""

import numpy as np

from shearcast.arrays import FloatArray
from shearcast.equations import actions, scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import chord as tension_chord
from shearcast.equations.parts import section
from shearcast.equations.parts.failure import failure_load
from shearcast.tables.beams import Beams
from shearcast.tables.notes import only

CONCRETE_FACTOR, BAR_FACTOR, STRAND_FACTOR = 0.65, 0.85, 0.9
LARGEST_STRAIN = 0.003


def _limits(V: FloatArray, *parts: FloatArray) -> tuple[FloatArray, FloatArray]:
    """What the web carries under the shear V, and what the tension chord allows."""
    chord, relief, stiffness, concrete, stirrups, inclined, crushing, Vp, strength, peak = parts
    ex = np.clip((chord * V - relief) / (2 * stiffness), 0, LARGEST_STRAIN)
    cot = 1 / np.tan(np.radians(29 + 7000 * ex))
    web = np.minimum(concrete * 0.4 / (1 + 1500 * ex) + stirrups * cot + inclined, crushing) + Vp
    return web, np.maximum(tension_chord.chord_yield(strength, chord, stirrups, cot, inclined, Vp), peak)


def capacity(beams: Beams, options: Options) -> Capacity:
    phi_c, phi_s, phi_p = map(options.factor, (CONCRETE_FACTOR, BAR_FACTOR, STRAND_FACTOR))
    at, root = section.critical_section(beams), np.sqrt(beams.fc)
    web, reinforced = beams.bw * at.dv, beams.rho_v * beams.fyv >= 0.06 * root
    ag = beams.ag * np.clip((70 - beams.fc) / 10, 0, 1)
    spacing = np.where(reinforced, 300, at.dv * np.maximum(35 / (15 + ag), 0.85))
    concrete = phi_c * np.minimum(root, 8) * 1300 / (1000 + spacing) * web
    stirrups = phi_s * beams.rho_v * beams.fyv * np.sin(beams.alpha) * web
    crushing, Vp = 0.25 * phi_c * beams.fc * web, phi_p * beams.Vp
    strength = tension_chord.strength(beams, phi_s, phi_p)
    parts = (
        *(at.chord, at.prestress, at.steel_stiffness),
        *(concrete, stirrups, stirrups * actions.cot_alpha(beams), crushing, Vp),
        *(strength, tension_chord.peak_moment_shear(beams, strength, at.dv)),
    )
    V = failure_load(lambda *given: np.minimum(*_limits(*given)), parts, crushing + Vp)
    notes = scope.not_slender(beams) | tension_chord.notes(V, _limits(V, *parts)[1], strength)
    notes["web crushing governs"] = np.isclose(V, crushing + Vp, rtol=1e-7)
    assumptions = only(beams.assumptions(["ag"]), ~reinforced)
    return Capacity(V, notes, assumptions).refusing({"the iteration did not settle": np.isnan(V)})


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
)
