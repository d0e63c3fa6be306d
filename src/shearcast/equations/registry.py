"""Every equation, by the name that `shearcast predict --model` takes."""

from shearcast.equations.codes import aashto, aashto_tables, aci318, aci544, afgc, jsce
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
RC_CODES = (aci318.EQUATION, aashto.SIMPLIFIED, aashto.GENERAL, aashto_tables.EQUATION)

EQUATIONS = {equation.name: equation for equation in (*GIRDERS, *NONPRESTRESSED, *GUIDELINES, *RC_CODES)}
DATABASE_OF = {name: "rc" if equation in RC_CODES else "uhpc" for name, equation in EQUATIONS.items()}
"""The tests on which each is scored."""
