"""What is believed about the recommended model's constants and scatter, before and after some tests are seen."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.learn.hybrid.scatter import Scatter


class Prior(NamedTuple):
    spread: float
    low: float = -np.inf
    high: float = np.inf
    """The bounds keep the physics: no strength falls with web, steel or prestress, and no stress rises with size."""


PRIORS = {
    "concrete": Prior(0.15),
    "stirrups": Prior(0.15),
    "fibres": Prior(0.15),
    "strut": Prior(0.1),
    "strut_strength": Prior(0.1),
    "strut_size": Prior(0.1, high=0.0),
    "strut_span": Prior(0.1),
    "strut_plates": Prior(0.2, -1.0),
    "strut_stirrups": Prior(0.2, 0.0),
    "strut_web_bars": Prior(0.1, 0.0),
    "uhpc": Prior(0.5),
    "uhpc_size": Prior(0.5, -1.0),
    "uhpc_prestress": Prior(0.3, 0.0),
}
"""Each constant starts at 0, which leaves its formula as it was published."""
REGIONS = {
    **dict.fromkeys(("concrete", "brittle", "reinforced", "short", "uhpc"), Scatter(0.08, 0.12, 0.12)),
    "prestress": Scatter(0.08, 0.2, 0.2),
}
"""Where each region's scatter starts. No built-in test is of prestressed ordinary concrete, so that one stays."""
SCATTER_DOUBT = 0.35
"""The deviation of the logarithms of those figures."""
LEVELS = {
    "concrete": "concrete",
    "brittle": "concrete",
    "reinforced": "stirrups",
    "short": "strut",
    "uhpc": "uhpc",
}
"""The constant that sets each region's level."""


@dataclass(frozen=True)
class Belief:
    constants: FloatArray
    covariance: FloatArray
    """In the order of `PRIORS`."""
    scatter: FloatArray
    """A `Scatter` for each of the `REGIONS`."""
    scatter_doubt: FloatArray

    @property
    def by_name(self) -> dict[str, float]:
        return dict(zip(PRIORS, self.constants.tolist(), strict=True))

    @property
    def of_levels(self) -> dict[str, float]:
        """The variance that is left in each region's level."""
        variances = dict(zip(PRIORS, np.diag(self.covariance).tolist(), strict=True))
        return {region: variances[constant] for region, constant in LEVELS.items()}

    @property
    def by_region(self) -> dict[str, Scatter]:
        return {region: Scatter(*sizes) for region, sizes in zip(REGIONS, self.scatter.tolist(), strict=True)}


UNINFORMED = Belief(
    np.zeros(len(PRIORS)),
    np.diag([prior.spread**2 for prior in PRIORS.values()]),
    np.array(list(REGIONS.values())),
    np.full((len(REGIONS), len(Scatter._fields)), SCATTER_DOUBT),
)
