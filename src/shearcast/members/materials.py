"""The properties of bars and strands, and where ordinary concrete ends. Stresses are in MPa."""

from shearcast.members.units import KSI

BAR_MODULUS = 29_000 * KSI
STRAND_MODULUS = 28_500 * KSI
STRAND_STRENGTH = 1860.0
UHPC_MIN_STRENGTH = 80.0
"""Bermudez and Hung's lower limit on f'c; below it no UHPC model is offered."""
UHPC_MIN_RESIDUAL = 14.0
"""The least flexural strength of PCI-UHPC, 2 ksi."""
STRONGEST_ORDINARY = 130.0
"""Above this f'c, a beam is of UHPC even if its table is silent on fibres."""
