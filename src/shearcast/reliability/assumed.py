"""How much of a model's miss on a test may come of the inputs that were guessed."""

from dataclasses import replace
from typing import Any

import numpy as np

from shearcast.core.arrays import BoolArray, FloatArray
from shearcast.members.beams import Beams
from shearcast.members.gaps.cells import GUESSED
from shearcast.members.gaps.rules import SPREADS
from shearcast.members.gaps.tension import has_tensile_test, localisation_strength
from shearcast.reliability.limit_state import Resistance

FIELDS = {
    "d_mm": "d",
    "a_mm": "a",
    "fc_MPa": "fc",
    "As_mm2": "As",
    "Aps_mm2": "Aps",
    "rho_v_pct": "rho_v",
    "fpe_MPa": "fpe",
    "fyv_MPa": "fyv",
}


def input_deviation(resistance: Resistance, beams: Beams) -> FloatArray:
    """Of the logarithm of each beam's strength, from lowering each guessed input by one deviation in turn."""
    guessed, none = beams.assumptions([GUESSED]), np.zeros(len(beams), dtype=bool)

    def lower(name: str, rows: BoolArray | None = None) -> FloatArray:
        return np.exp(-SPREADS[name] * (guessed.get(name, none) if rows is None else rows))

    pairs = [
        (beams, replace(beams, **{field: getattr(beams, field) * lower(name)}))
        for name, field in FIELDS.items()
        if name in guessed
    ]
    if "Vf_pct" in guessed:
        # Where the fibres are a guess, so is a tensile strength that nobody measured.
        untested = guessed["Vf_pct"] & beams.has_fibres & ~has_tensile_test(beams)
        stated = replace(beams, ft_loc=np.where(untested, localisation_strength(beams)[0], beams.ft_loc))
        fibres = tuple(replace(each, volume=each.volume * lower("Vf_pct")) for each in beams.fibres)
        weaker: Any = stated.ft_loc * lower("Vf_pct", untested)
        pairs.append((stated, replace(stated, fibres=fibres, ft_loc=weaker)))
    changes = [np.log(resistance(other) / resistance(one)) for one, other in pairs]
    return np.sqrt(np.nansum(np.square([0.0 * none, *changes]), axis=0))
