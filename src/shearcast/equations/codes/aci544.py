"""ACI 544 (Sharma's equation), from eqs. 12 and 13 of the reliability study, with struts at 45 degrees."""

import numpy as np

from shearcast.core.array_api import Array
from shearcast.core.arrays import FloatArray
from shearcast.core.notes import assumed, only
from shearcast.equations import actions, scope
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import struts
from shearcast.equations.working import Step, Working, angle
from shearcast.members.beams import Beams
from shearcast.members.gaps.rules import SPLIT_TO_LOCALISATION
from shearcast.members.gaps.tension import localisation_strength


def concrete_stress(splitting: Array, a_d: Array) -> FloatArray:
    """The concrete's share in MPa, from the splitting strength."""
    return 2 / 3 * splitting / a_d**0.25


def capacity(beams: Beams, options: Options) -> Capacity:
    ft_loc, ladder = localisation_strength(beams)
    estimated = np.isnan(beams.ft_split)
    splitting = np.where(estimated, ft_loc / SPLIT_TO_LOCALISATION, beams.ft_split)
    concrete = concrete_stress(splitting, beams.a / beams.d) * beams.bw * beams.d
    stirrups = struts.LEVER_ARM * beams.rho_v * beams.fyv * beams.bw * beams.d
    V = concrete + stirrups

    def working() -> Working:
        steps = [
            Step("eq. 12", "f_split", "splitting strength", splitting, "MPa"),
            Step("eq. 12", "V_c", "concrete with its fibres", concrete, "N"),
            Step("eq. 13", "V_s", "stirrups", stirrups, "N", stirrups > 0),
            angle("eq. 13", 1.0, stirrups > 0),
        ]
        return Working(steps, concrete, stirrups=stirrups)

    assumptions = only(ladder, estimated) | {
        assumed("ft_split_MPa", f"ft_loc/{SPLIT_TO_LOCALISATION}"): estimated
    }
    notes = scope.beyond_reliability_study(beams, V) | {"prestress is not counted": beams.Aps > 0}
    return Capacity(V, notes, assumptions, working=working)


EQUATION = Equation(
    "aci544",
    "ACI 544",
    "ACI 544, as in Simwanda et al. 2022",
    "UHPFRC beams without prestress, with or without stirrups",
    capacity,
    scope.not_fibre_uhpc,
    ("fyv", "tensile"),
    resistance_factor=1 / 1.3,
    counts=(actions.TRANSFER_HARMLESS,),
    checks_crushing=False,
)
