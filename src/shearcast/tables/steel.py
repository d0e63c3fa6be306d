"""The properties of bars and strands, in MPa, that a table does not give."""

from shearcast.tables.units import KSI

BAR_MODULUS = 29_000 * KSI
STRAND_MODULUS = 28_500 * KSI
STRAND_STRENGTH = 1860.0
PRESTRESS, WEB_YIELD = 0.6 * STRAND_STRENGTH, 420.0
