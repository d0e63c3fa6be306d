"""The eCPCI model of Tadros et al. (2021), as Ross et al. (2024) give it in eqs. 1 to 3."""

import numpy as np

from shearcast.arrays import FloatArray
from shearcast.equations import actions
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import section
from shearcast.equations.parts.failure import failure_load
from shearcast.equations.scope import not_fibre_uhpc
from shearcast.tables.beams import Beams
from shearcast.tables.units import KSI

RESIDUAL_STRENGTH = 0.75 * KSI
"""f_rr is fixed: the model gives no credit for a mix better than the PCI-UHPC minimum."""


def _resistance(
    V: FloatArray,
    chord: FloatArray,
    prestress: FloatArray,
    steel_stiffness: FloatArray,
    uncracked_stiffness: FloatArray,
    web_tension: FloatArray,
    lift: FloatArray,
) -> FloatArray:
    eps_s = section.steel_strain(chord * V - prestress, steel_stiffness, uncracked_stiffness)
    return web_tension * section.cot_theta(eps_s) + lift


def capacity(beams: Beams, options: Options) -> Capacity:
    at = section.critical_section(beams)
    web = beams.bw * at.dv
    stirrups = beams.rho_v * beams.fyv * np.sin(beams.alpha) * web
    web_tension = 1.33 * RESIDUAL_STRENGTH * web + stirrups
    lift = stirrups * actions.cot_alpha(beams) + beams.Vp
    V = failure_load(
        _resistance,
        (at.chord, at.prestress, at.steel_stiffness, at.uncracked_stiffness, web_tension, lift),
        web_tension * section.cot_theta(np.array(section.STRAIN_LIMITS[:1])) + lift,
    )
    crushing = 0.18 * beams.fc * web + beams.Vp
    weak = (beams.fc < 17.4 * KSI) | (beams.ft_flexural < 2 * KSI) | (beams.ft_loc < RESIDUAL_STRENGTH)
    notes = {
        **section.beyond_ross_tests(beams),
        "the mix is below the PCI-UHPC minimum that the model presumes": weak,
        "web crushing governs": crushing < V,
    }
    return Capacity(np.minimum(V, crushing), notes).refusing({"the iteration did not settle": np.isnan(V)})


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
