"""What is believed about the recommended model's constants before any test is seen."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np


class Prior(NamedTuple):
    mean: float
    spread: float
    low: float = -np.inf
    high: float = np.inf
    """The bounds keep the physics: no strength falls with web, stirrups or fibres, and no stress rises with size."""


PUBLISHED_COV = {"surrogate": 0.3, "bermudez_hung": 0.21, "aci544": 0.53}
"""Each equation's by its paper. The surrogate has none, and is given a round figure."""


def _weight(name: str, most: float) -> Prior:
    precision = {each: cov**-2 for each, cov in PUBLISHED_COV.items()}
    return Prior(precision[name] / sum(precision.values()), 0.15, 0.0, most)


STRUT = {
    "strut_offset": Prior(0.0, 1.0),
    "strut_strength": Prior(0.7, 0.3, 0.0, 1.0),
    "strut_steel": Prior(0.3, 0.2, 0.0, 0.8),
    "strut_size": Prior(-0.1, 0.2, -0.5, 0.0),
    "strut_span": Prior(-0.8, 0.3, -1.3, -0.4),
    "strut_plate": Prior(0.2, 0.2, 0.0, 1.0),
    "strut_stirrups": Prior(0.2, 0.2, 0.0, 1.0),
    "strut_web_bars": Prior(0.05, 0.1, 0.0, 1.0),
}
"""Round figures that owe nothing to our deep beams."""
PRIORS = {
    "concrete_offset": Prior(0.0, 0.15),
    "concrete_strength": Prior(0.0, 0.03, -0.2, 0.3),
    "concrete_steel": Prior(0.0, 0.03, -0.3, 0.3),
    "concrete_size": Prior(0.0, 0.03, -0.25, 0.3),
    "concrete_span": Prior(0.0, 0.15),
    "stirrups_offset": Prior(-0.05, 0.05, -0.3, 0.0),
    "crushing_offset": Prior(0.0, 0.1),
    "fibres_offset": Prior(0.0, 0.15),
    "fibres_size": Prior(-0.15, 0.15, -0.5, 0.0),
    **STRUT,
    "uhpc_offset": Prior(0.0, 0.05),
    "uhpc_bermudez_hung": _weight("bermudez_hung", 0.9),
    "uhpc_aci544": _weight("aci544", 0.1),
    "uhpc_size": Prior(0.0, 0.07, -0.4, 0.0),
    "uhpc_span": Prior(0.0, 0.1),
    "uhpc_prestress": Prior(0.0, 0.1, 0.0),
}
SCATTER: Mapping[str, tuple[float, float]] = {
    "concrete": (0.08, 0.1),
    "brittle": (0.12, 0.12),
    "stirrups": (0.15, 0.15),
    "prestress": (0.2, 0.2),
    "fibres": (0.15, 0.2),
    "strut": (0.12, 0.12),
    "valley": (0.1, 0.1),
    "uhpc": (0.12, 0.12),
}
"""For a beam that one share carries alone: the deviation of the logarithm between programmes, and within one."""
SCATTER_DOUBT = 0.35
"""The deviation of the logarithms of those figures."""


SELECTED = {"sarkhosh2014": 0.06, "megahed2024": 0.06}
"""By how much the logarithm of a compilation's tests is thought to lie above that of all beams.

The first was screened, and the second holds the short beams whose strut survived. These are judgements.
"""
