"""The kinds of fibre, their columns in a table, and how well each bonds."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shearcast.core.arrays import BoolArray, FloatArray, IntArray

POLYMER_FIBRES = ("pva", "pe")
FIBRE_TYPES = ("none", "straight", "hooked", "twisted", "crimped", "indented", *POLYMER_FIBRES)
FIBRE_COLUMNS = (
    ("fibre_type", "Vf_pct", "lf_mm", "df_mm"),
    ("fibre_type_2", "Vf_2_pct", "lf_2_mm", "df_2_mm"),
)
KG_PER_PERCENT = {"steel": 78.0, "pe": 9.7, "pva": 13.0}
"""The mass of fibres in a cubic metre of concrete that is 1% of its volume."""
BOND_FACTORS = {
    "straight": 0.5,
    "crimped": 0.75,
    "hooked": 0.75,
    "indented": 1.0,
    "pva": 0.25,
    # Bermudez and Hung give none for these two; they take the factor of the nearest kind.
    "twisted": 0.75,
    "pe": 0.25,
}
STEEL_BOND, PVA_BOND = 4.15, 0.04
"""Bond strength tau between fibre and matrix, in MPa."""


@dataclass(frozen=True)
class Fibre:
    kind: IntArray
    """Position in `FIBRE_TYPES`."""
    volume: FloatArray
    length: FloatArray
    diameter: FloatArray

    @property
    def index(self) -> FloatArray:
        """The reinforcing index V_f l_f / d_f."""
        return self.volume * self.length / self.diameter

    @property
    def is_polymer(self) -> BoolArray:
        return self.is_of(*POLYMER_FIBRES)

    def is_of(self, *kinds: str) -> BoolArray:
        return np.isin(FIBRE_TYPES, kinds)[self.kind]

    def by_kind(self, values: Mapping[str, float]) -> FloatArray:
        return np.array([values.get(kind, 0.0) for kind in FIBRE_TYPES])[self.kind]
