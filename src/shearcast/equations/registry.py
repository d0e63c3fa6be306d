"""Every equation, by the name that `shearcast predict --model` takes."""

from functools import partial

from shearcast.core.arrays import FloatArray
from shearcast.databases.kinds import DEEP, RC, SFRC, UHPC
from shearcast.equations import scope
from shearcast.equations.design_codes import Code, code
from shearcast.equations.equation import Equation
from shearcast.equations.fibre_concrete import arslan, bermudez_hung, kwak, sarveghadi, wang, yang
from shearcast.members.beams import Beams

_slender = partial(code, unsuited=scope.not_ordinary_concrete, beyond=scope.not_slender)

GIRDERS = (
    code("ecpci", scope.not_fibre_uhpc, beyond=scope.beyond_pci_uhpc),
    code("fhwa", scope.not_fibre_uhpc, beyond=scope.beyond_ross_tests),
)
NONPRESTRESSED = (
    bermudez_hung.EQUATION,
    kwak.EQUATION,
    arslan.EQUATION,
    sarveghadi.EQUATION,
    wang.EQUATION,
    yang.EQUATION,
)
GUIDELINES = (
    code("afgc", scope.not_fibre_uhpc, beyond=scope.beyond_afgc),
    code("jsce", scope.not_fibre_uhpc, beyond=scope.beyond_reliability_study),
    code("aci544", scope.not_fibre_uhpc, beyond=scope.beyond_reliability_study),
)
RC_CODES = (
    *map(_slender, ("aci318", "aashto_simplified", "aashto_general", "aashto_tables")),
    code("ec2_2004", unsuited=scope.not_ordinary_concrete),
    *map(_slender, ("ec2_2023", "mc2010_1", "mc2010_2", "mc2010_3", "csa")),
)
FIBRE_CODES = (
    code("ec2_2023_fibres", scope.no_residual_strength, scope.too_strong_for_fibre_codes, scope.not_slender),
    code("mc2010_fibres", scope.no_residual_strength, scope.not_for_model_code_fibres, scope.not_slender),
)
DEEP_CODES = (code("aci318_stm", unsuited=scope.not_for_one_strut),)

_SCORED_ON: dict[str, tuple[Equation, ...]] = {
    UHPC.name: (*GIRDERS, *NONPRESTRESSED, *GUIDELINES),
    RC.name: RC_CODES,
    SFRC.name: FIBRE_CODES,
    DEEP.name: DEEP_CODES,
}
EQUATIONS = {equation.name: equation for group in _SCORED_ON.values() for equation in group}
CODES = {name: equation for name, equation in EQUATIONS.items() if isinstance(equation, Code)}
DATABASE_OF = {equation.name: database for database, group in _SCORED_ON.items() for equation in group}
"""The tests on which each is scored."""


def shear_by_each(beams: Beams) -> dict[str, FloatArray]:
    """In N. NaN where an equation is not meant for the beam."""
    return {name: equation.where_it_applies(beams) for name, equation in EQUATIONS.items()}
