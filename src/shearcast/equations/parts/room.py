"""Whether the bars and strands fit into a section."""

from shearcast.core.arrays import FloatArray
from shearcast.members.beams import Beams

ROOM_PER_BAR = 6.0
"""The concrete around a bar over the bar's area: one diameter clear each way takes 5.1, and the rest is cover."""
ROOM_PER_STRAND = 45**2 / 140
"""The same for a strand at three diameters' pitch."""


def room_needed(As: FloatArray, Aps: FloatArray) -> FloatArray:
    """In mm²."""
    return ROOM_PER_BAR * As + ROOM_PER_STRAND * Aps


def room_for_steel(beams: Beams) -> FloatArray:
    """The concrete, in mm², between the soffit and as far above the steel's centre as the soffit is below it."""
    return beams.area_below(2 * (beams.h - beams.d))
