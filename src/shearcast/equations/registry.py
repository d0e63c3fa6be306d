"""Every equation, by the name that `shearcast predict --model` takes."""

from shearcast.databases.kinds import DEEP, RC, SFRC, UHPC
from shearcast.equations.codes import (
    aashto,
    aashto_tables,
    aci318,
    aci318_stm,
    aci544,
    afgc,
    csa,
    ec2_2004,
    ec2_2023,
    jsce,
    mc2010,
)
from shearcast.equations.fibre_concrete import (
    arslan,
    bermudez_hung,
    ecpci,
    fhwa,
    kwak,
    sarveghadi,
    wang,
    yang,
)

GIRDERS = (ecpci.EQUATION, fhwa.EQUATION)
NONPRESTRESSED = (
    bermudez_hung.EQUATION,
    kwak.EQUATION,
    arslan.EQUATION,
    sarveghadi.EQUATION,
    wang.EQUATION,
    yang.EQUATION,
)
GUIDELINES = (afgc.EQUATION, jsce.EQUATION, aci544.EQUATION)
RC_CODES = (
    aci318.EQUATION,
    aashto.SIMPLIFIED,
    aashto.GENERAL,
    aashto_tables.EQUATION,
    ec2_2004.EQUATION,
    ec2_2023.EQUATION,
    *mc2010.LEVELS,
    csa.EQUATION,
)
FIBRE_CODES = (ec2_2023.FIBRES, mc2010.FIBRES)
DEEP_CODES = (aci318_stm.EQUATION,)

_SCORED_ON = {
    UHPC.name: (*GIRDERS, *NONPRESTRESSED, *GUIDELINES),
    RC.name: RC_CODES,
    SFRC.name: FIBRE_CODES,
    DEEP.name: DEEP_CODES,
}
EQUATIONS = {equation.name: equation for group in _SCORED_ON.values() for equation in group}
DATABASE_OF = {equation.name: database for database, group in _SCORED_ON.items() for equation in group}
"""The tests on which each is scored."""
