"""How much of a model's miss on a test may come of the inputs that were guessed."""

from dataclasses import replace

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.members.beams import Beams
from shearcast.members.gaps.cells import GUESSED
from shearcast.members.gaps.rules import SPREADS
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
    guessed = beams.assumptions([GUESSED])

    def lower(name: str) -> FloatArray:
        return np.exp(-SPREADS[name] * guessed[name])

    weaker = [
        replace(beams, **{field: getattr(beams, field) * lower(name)})
        for name, field in FIELDS.items()
        if name in guessed
    ]
    if "Vf_pct" in guessed:
        fibres = tuple(replace(fibre, volume=fibre.volume * lower("Vf_pct")) for fibre in beams.fibres)
        weaker.append(replace(beams, fibres=fibres))
    strength = resistance(beams)
    changes = [np.log(resistance(other) / strength) for other in weaker]
    return np.sqrt(np.nansum(np.square([np.zeros(len(beams)), *changes]), axis=0))
