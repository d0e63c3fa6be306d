"""Beams as arrays in N, mm, MPa and plain ratios, with every assumed value on record."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray, FloatArray, IntArray, Notes
from shearcast.members.fibres import Fibre
from shearcast.members.gaps.cells import filled_fields
from shearcast.members.gaps.estimates import usual_plate
from shearcast.members.gaps.rules import STRAND_DIAMETER
from shearcast.members.outline import Outline

_USUAL = {
    **dict.fromkeys(("N", "Vp", "in_slab", "ft_by_fc"), 0.0),
    **dict.fromkeys(("end", "fR1", "fR3", "fpo"), np.nan),
    **{"alpha": np.pi / 2, "strand_dia": STRAND_DIAMETER},
}
"""What the fields hold that a caller leaves out."""
USER = "user:"
"""Among a table's values, this stands before the header of a column of the user's own."""


def user_values(values: pd.DataFrame) -> dict[str, np.ndarray]:
    """The user's own columns by their headers: numbers, or categories as text, and NaN in a gap."""
    return {
        name.removeprefix(USER): values[name].to_numpy() for name in values.columns if name.startswith(USER)
    }


def _absent() -> FloatArray:
    return np.empty(0)


@dataclass(frozen=True)
class Beams(Outline):
    """Fields are named after the table's columns. Only `fy`, the plates, `end` and what tests measure can be NaN."""

    bw: FloatArray
    h: FloatArray
    d: FloatArray
    a: FloatArray
    bf_top: FloatArray
    tf_top: FloatArray
    bf_bot: FloatArray
    tf_bot: FloatArray
    As: FloatArray
    fy: FloatArray
    Aps: FloatArray
    fpe: FloatArray
    rho_v: FloatArray
    fyv: FloatArray
    rho_h: FloatArray
    fyh: FloatArray
    fc: FloatArray
    Ec: FloatArray
    ag: FloatArray
    plate: FloatArray
    plate_support: FloatArray
    fibres: tuple[Fibre, ...]
    said_plain: BoolArray
    """Rows that state that there are no fibres, as against rows that are silent on them."""
    ft_cr: FloatArray
    ft_loc: FloatArray
    eps_t_loc: FloatArray
    ft_direct: FloatArray
    ft_flexural: FloatArray
    ft_split: FloatArray
    ft_spread: FloatArray
    """The deviation of the tensile strength's logarithm, where a model predicted it from the mix; else 0."""
    V_test: FloatArray
    assumed: dict[str, Notes]
    """For each field, what was assumed and in which rows."""
    N: FloatArray = field(default_factory=_absent)
    """Axial force at mid-depth, positive in tension."""
    Vp: FloatArray = field(default_factory=_absent)
    alpha: FloatArray = field(default_factory=_absent)
    """The stirrups' angle to the beam's axis, in radians."""
    end: FloatArray = field(default_factory=_absent)
    """From the beam's end to the middle of the support."""
    strand_dia: FloatArray = field(default_factory=_absent)
    fR1: FloatArray = field(default_factory=_absent)
    fR3: FloatArray = field(default_factory=_absent)
    in_slab: FloatArray = field(default_factory=_absent)
    """1 where the top flange is part of a slab."""
    fpo: FloatArray = field(default_factory=_absent)
    """The strands' stress where the concrete around them has none."""
    ft_by_fc: FloatArray = field(default_factory=_absent)
    """1 where an estimate of the tensile strength is to ignore the fibres, as in the papers."""
    user_columns: dict[str, np.ndarray] = field(default_factory=dict)
    """Columns of the user's own that a model has asked for."""

    def __post_init__(self) -> None:
        for name, usual in _USUAL.items():
            if len(getattr(self, name)) != len(self):
                object.__setattr__(self, name, np.full(len(self), usual))

    def __len__(self) -> int:
        return len(self.bw)

    @property
    def rho_w(self) -> FloatArray:
        """Bars and strands over b_w d."""
        return (self.As + self.Aps) / (self.bw * self.d)

    @property
    def has_fibres(self) -> BoolArray:
        return np.logical_or.reduce([fibre.volume > 0 for fibre in self.fibres])

    @property
    def has_residual_strength(self) -> BoolArray:
        return (np.fmax(self.fR1, self.fR3) > 0) & ~self.said_plain

    @property
    def plates(self) -> tuple[FloatArray, FloatArray]:
        """The lengths of the loading and the support plate, with the gaps filled."""
        load = np.where(np.isnan(self.plate), usual_plate(self.h, self.a), self.plate)
        return load, np.where(np.isnan(self.plate_support), load, self.plate_support)

    @property
    def fibre_volume(self) -> FloatArray:
        return np.sum([fibre.volume for fibre in self.fibres], axis=0)

    @property
    def steel_fibre_volume(self) -> FloatArray:
        return np.sum([fibre.volume * ~fibre.is_polymer for fibre in self.fibres], axis=0)

    def take(self, rows: IntArray) -> "Beams":
        arrays = {name: values[rows] for name, values in vars(self).items() if isinstance(values, np.ndarray)}
        fibres = tuple(Fibre(*(values[rows] for values in vars(fibre).values())) for fibre in self.fibres)
        assumed = {
            name: {text: at[rows] for text, at in notes.items()} for name, notes in self.assumed.items()
        }
        user_columns = {header: cells[rows] for header, cells in self.user_columns.items()}
        return Beams(**arrays, fibres=fibres, assumed=assumed, user_columns=user_columns)

    def assumptions(self, fields: Iterable[str]) -> Notes:
        return {text: rows for name in fields for text, rows in self.assumed.get(name, {}).items()}

    @classmethod
    def from_values(cls, values: pd.DataFrame) -> "Beams":
        """From the checked values of a beam table."""
        return cls(**filled_fields(values), user_columns=user_values(values))
