"""A note for a shear strength that the beam cannot reach, since it bends first."""

from dataclasses import replace

import numpy as np

from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts.flexure import bending
from shearcast.members.beams import Beams
from shearcast.members.gaps.tension import is_bridged, localisation_strength
from shearcast.models.protocol import Model

BENDS_FIRST = "the value is beyond the beam's bending strength, so the beam would fail in bending first"


def with_bending(model: Model, beams: Beams, options: Options) -> Capacity:
    """A model's result. An equation for shear alone gets a note where the beam cannot reach its value."""
    result = model(beams, options)
    if not isinstance(model, Equation) or options.level != "mean":
        return result
    section = {
        "bw_mm": beams.bw,
        "h_mm": beams.h,
        "d_mm": beams.d,
        "bf_top_mm": beams.bf_top,
        "tf_top_mm": beams.tf_top,
        "fc_MPa": beams.fc,
    }
    steel = {"As_mm2": beams.As, "Aps_mm2": beams.Aps, "fy_MPa": np.where(beams.As > 0, beams.fy, 0)}
    with np.errstate(all="ignore"):
        moment = bending(
            np, section | steel | {"ft_loc_MPa": localisation_strength(beams)[0] * is_bridged(beams)}
        )
    # The estimate is smooth, and a few percent low. Compression adds to it.
    most = 1.05 * moment + np.maximum(-beams.N, 0) * beams.h / 2
    return replace(
        result, notes=result.notes | {BENDS_FIRST: result.V * (beams.a - beams.plates[0] / 4) > most}
    )
