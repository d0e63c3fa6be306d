"""A smooth estimate of any section's flexural strength, with bars, strands and fibres."""

from shearcast.core.array_api import Array, Columns, Namespace
from shearcast.core.traceable import at_most

STRAND_YIELD = 1700.0


def yield_force(x: Columns, strand_yield: float = STRAND_YIELD) -> Array:
    """Of the bars and strands together, in N. `x` has a beam table's columns."""
    return x["As_mm2"] * x["fy_MPa"] + strand_yield * x["Aps_mm2"]


def bending(xp: Namespace, x: Columns, strand_yield: float = STRAND_YIELD) -> Array:
    """A rigid-plastic estimate of the moment, in N mm. `xp` is the arrays' namespace."""
    bw, d, tf = x["bw_mm"], x["d_mm"], x["tf_top_mm"]
    most = 0.85 * x["fc_MPa"] * (0.5 * bw * d + (x["bf_top_mm"] - bw) * at_most(xp, tf, 0.5 * d))
    chord = (yield_force(x, strand_yield) ** -4 + most**-4) ** -0.25
    return chord * d * (1 - 0.2 * chord / most) + 0.3 * x["ft_loc_MPa"] * bw * x["h_mm"] ** 2
