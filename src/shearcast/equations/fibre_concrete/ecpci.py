"""The eCPCI model of Tadros et al. (2021), as Ross et al. (2024) give it in eqs. 1 to 3."""

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.core.notes import governing
from shearcast.equations import actions
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import section
from shearcast.equations.parts.failure import UNSETTLED, failure_load
from shearcast.equations.scope import not_fibre_uhpc
from shearcast.equations.working import Step, Working, angle, lift
from shearcast.members.beams import Beams
from shearcast.members.units import KSI

RESIDUAL_STRENGTH = 0.75 * KSI
"""f_rr is fixed: the model gives no credit for a mix better than the PCI-UHPC minimum."""


def _resistance(
    V: FloatArray,
    chord: FloatArray,
    prestress: FloatArray,
    steel_stiffness: FloatArray,
    uncracked_stiffness: FloatArray,
    web_tension: FloatArray,
    upright: FloatArray,
) -> FloatArray:
    eps_s = section.steel_strain(chord * V - prestress, steel_stiffness, uncracked_stiffness)
    return web_tension * section.cot_theta(eps_s) + upright


def capacity(beams: Beams, options: Options) -> Capacity:
    at = section.critical_section(beams)
    web = beams.bw * at.dv
    stirrups = beams.rho_v * beams.fyv * np.sin(beams.alpha) * web
    fibres = 1.33 * RESIDUAL_STRENGTH * web
    web_tension = fibres + stirrups
    upright = stirrups * actions.cot_alpha(beams) + beams.Vp
    V = failure_load(
        _resistance,
        (at.chord, at.prestress, at.steel_stiffness, at.uncracked_stiffness, web_tension, upright),
        web_tension * section.cot_theta(np.array(section.STRAIN_LIMITS[:1])) + upright,
    )
    crushing = 0.18 * beams.fc * web + beams.Vp
    weak = (beams.fc < 17.4 * KSI) | (beams.ft_flexural < 2 * KSI) | (beams.ft_loc < RESIDUAL_STRENGTH)
    notes = {
        **section.beyond_ross_tests(beams),
        "the mix is below the PCI-UHPC minimum that the model presumes": weak,
        governing("web crushing governs"): crushing < V,
    }

    def working() -> Working:
        eps_s = section.steel_strain(at.chord * V - at.prestress, at.steel_stiffness, at.uncracked_stiffness)
        cot = section.cot_theta(eps_s)
        of_stirrups = stirrups * cot + upright - beams.Vp
        steps = [
            Step("eq. 2", "d_v", "shear depth", at.dv, "mm"),
            Step(
                "eq. 2", "f_rr", "residual tensile strength, which the model fixes", RESIDUAL_STRENGTH, "MPa"
            ),
            Step("AASHTO 5.7.3.4.2", "ε_s", "strain of the tension steel at failure", eps_s),
            angle("AASHTO 5.7.3.4.2", cot),
            Step("eq. 2", "V_UHPC", "UHPC, through its fibres", fibres * cot, "N"),
            Step("eq. 1", "V_s", "stirrups", of_stirrups, "N", stirrups > 0),
            lift("eq. 1", beams.Vp),
            Step("eq. 3", "V_max", "limit for web crushing", crushing, "N"),
        ]
        return Working(steps, 0.0, fibres * cot, of_stirrups, beams.Vp)

    return Capacity(np.minimum(V, crushing), notes, working=working).refusing({UNSETTLED: np.isnan(V)})


EQUATION = Equation(
    "ecpci",
    "eCPCI",
    "Tadros et al. 2021, as in Ross et al. 2024",
    "PCI-UHPC girders (f'c from 120 MPa, steel fibres), prestressed or not, with or without stirrups",
    capacity,
    not_fibre_uhpc,
    section.USES,
    section.RESISTANCE_FACTOR,
    counts=actions.ALL,
    transfer_diameters=20,
)
