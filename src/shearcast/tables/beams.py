"""Beams as arrays in N, mm, MPa and plain ratios, with every assumed value on record."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from shearcast.arrays import BoolArray, FloatArray, IntArray, Notes
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.fibres import ASPECT_RATIO, FIBRE_COLUMNS, FIBRE_LENGTH, FIBRE_TYPES, POLYMER_FIBRES
from shearcast.tables.steel import PRESTRESS, WEB_YIELD
from shearcast.tables.table import frame_sheet, parse
from shearcast.tables.units import KSI

UHPC_MIN_STRENGTH = 80.0
"""Bermudez and Hung's lower limit on f'c, in MPa; below it no UHPC model is offered."""
UHPC_MIN_RESIDUAL = 14.0
"""In MPa: the least flexural strength of PCI-UHPC, 2 ksi."""
STRAND_DIAMETER = 15.2
GUESSED = "cells"
"""The key in `Beams.assumed` of the cells that the table itself marks as assumed, by their columns' names."""
_USUAL = {
    **dict.fromkeys(("N", "Vp", "in_slab"), 0.0),
    **dict.fromkeys(("end", "fR1", "fR3", "section_at"), np.nan),
    **{"alpha": np.pi / 2, "strand_dia": STRAND_DIAMETER, "strain_factor": 1.0},
}
"""What the fields hold that a caller leaves out."""


def _absent() -> FloatArray:
    return np.empty(0)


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

    def by_kind(self, values: dict[str, float]) -> FloatArray:
        return np.array([values.get(kind, 0.0) for kind in FIBRE_TYPES])[self.kind]


@dataclass(frozen=True)
class Beams:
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
    section_at: FloatArray = field(default_factory=_absent)
    """How far from the support a sectional model looks; NaN for its own section near the load."""
    strain_factor: FloatArray = field(default_factory=_absent)
    """2 where axial tension has cracked the compression chord too."""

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
    def area(self) -> FloatArray:
        return self.area_below(self.h)

    def area_below(self, level: FloatArray) -> FloatArray:
        """Concrete area between the soffit and a height `level` above it."""
        bottom = (self.bf_bot - self.bw) * np.minimum(self.tf_bot, level)
        top = (self.bf_top - self.bw) * np.maximum(level - (self.h - self.tf_top), 0)
        return self.bw * level + bottom + top

    def _rectangles(self) -> list[tuple[FloatArray, FloatArray, FloatArray]]:
        """Area, depth and height of centre of the web and of each flange's overhangs."""
        return [
            (self.bw * self.h, self.h, self.h / 2),
            ((self.bf_bot - self.bw) * self.tf_bot, self.tf_bot, self.tf_bot / 2),
            ((self.bf_top - self.bw) * self.tf_top, self.tf_top, self.h - self.tf_top / 2),
        ]

    @property
    def centroid(self) -> FloatArray:
        """Height of the gross section's centroid above the soffit."""
        return np.sum([area * centre for area, _, centre in self._rectangles()], axis=0) / self.area

    @property
    def inertia(self) -> FloatArray:
        centroid = self.centroid
        return np.sum(
            [area * (depth**2 / 12 + (y - centroid) ** 2) for area, depth, y in self._rectangles()], axis=0
        )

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
    def steel_fibre_volume(self) -> FloatArray:
        return np.sum([fibre.volume * ~fibre.is_polymer for fibre in self.fibres], axis=0)

    def take(self, rows: IntArray) -> "Beams":
        arrays = {name: values[rows] for name, values in vars(self).items() if isinstance(values, np.ndarray)}
        fibres = tuple(Fibre(*(values[rows] for values in vars(fibre).values())) for fibre in self.fibres)
        assumed = {
            name: {text: at[rows] for text, at in notes.items()} for name, notes in self.assumed.items()
        }
        return Beams(**arrays, fibres=fibres, assumed=assumed)

    def assumptions(self, fields: Iterable[str]) -> Notes:
        return {text: rows for name in fields for text, rows in self.assumed.get(name, {}).items()}

    @classmethod
    def from_frame(cls, frame: pd.DataFrame) -> "Beams":
        """From a beam table in any of its units; a faulty row, or one that no model covers, is an `InputError`."""
        table = parse(frame_sheet(frame), BEAM)
        table.refuse_problems()
        if table.caveats.uncovered:
            table.refuse_caveats()
        return cls.from_values(table.values)

    @classmethod
    def from_values(cls, values: pd.DataFrame) -> "Beams":
        """From the checked values of a beam table."""
        cells = _Cells(values)
        bw, d, fc = cells.given("bw_mm"), cells.given("d_mm"), cells.given("fc_MPa")
        Aps, end = cells.amount("Aps_mm2"), cells.given("end_mm")
        rho_v, rho_h = cells.amount("rho_v_pct") / 100, cells.amount("rho_h_pct") / 100
        flanges = cells.amount("tf_top_mm") + cells.amount("tf_bot_mm")
        cells.assumed[GUESSED] = _guessed(values)
        return cls(
            bw=bw,
            h=cells.assume("h", "h_mm", np.maximum(d / 0.9, flanges), "d/0.9"),
            d=d,
            a=cells.given("a_mm"),
            bf_top=np.maximum(cells.amount("bf_top_mm"), bw),
            tf_top=cells.amount("tf_top_mm"),
            bf_bot=np.maximum(cells.amount("bf_bot_mm"), bw),
            tf_bot=cells.amount("tf_bot_mm"),
            As=cells.amount("As_mm2"),
            fy=cells.positive("fy_MPa"),
            Aps=Aps,
            fpe=cells.assume("fpe", "fpe_MPa", PRESTRESS, where=Aps > 0, zero=True),
            rho_v=rho_v,
            fyv=cells.assume("fyv", "fyv_MPa", WEB_YIELD, where=rho_v > 0),
            rho_h=rho_h,
            fyh=cells.assume("fyh", "fyh_MPa", WEB_YIELD, where=rho_h > 0),
            fc=fc,
            Ec=cells.assume("Ec", "Ec_MPa", elastic_modulus(fc), "from f'c"),
            ag=cells.assume("ag", "ag_mm", 19.0, zero=True),
            plate=cells.positive("plate_mm"),
            plate_support=cells.positive("plate_support_mm"),
            fibres=tuple(cells.fibre(*columns) for columns in FIBRE_COLUMNS),
            said_plain=(cells.given("Vf_pct") == 0) | (values["fibre_type"] == "none").to_numpy(),
            ft_cr=cells.given("ft_cr_MPa"),
            ft_loc=cells.given("ft_loc_MPa"),
            eps_t_loc=cells.given("eps_t_loc"),
            ft_direct=cells.given("ft_direct_MPa"),
            ft_flexural=cells.given("ft_flexural_MPa"),
            ft_split=cells.given("ft_split_MPa"),
            ft_spread=np.zeros(len(bw)),
            V_test=cells.given("V_test_kN") * 1000,
            assumed=cells.assumed,
            N=1000 * cells.amount("N_kN"),
            Vp=1000 * cells.amount("Vp_kN"),
            alpha=np.radians(
                np.where(rho_v > 0, np.nan_to_num(cells.positive("stirrup_angle_deg"), nan=90), 90)
            ),
            end=end,
            strand_dia=cells.assume(
                "strand_dia", "strand_dia_mm", STRAND_DIAMETER, where=(Aps > 0) & np.isfinite(end)
            ),
            fR1=cells.given("fR1_MPa"),
            fR3=cells.given("fR3_MPa"),
            in_slab=np.zeros(len(bw)) + np.asarray(values.get("top_flange") == "slab"),
        )


def _guessed(values: pd.DataFrame) -> Notes:
    if "assumed" not in values:
        return {}
    codes, texts = pd.factorize(values["assumed"], use_na_sentinel=False)
    ratios = {ratio.column.name: ratio.target for ratio in BEAM.ratios}
    named = [{ratios.get(word, word) for word in re.findall(r"\w+", str(text))} for text in texts]
    return {
        column.name: np.array([column.name in each for each in named])[codes]
        for column in BEAM.columns
        if any(column.name in each for each in named)
    }


def usual_plate(h: FloatArray, a: FloatArray) -> FloatArray:
    return np.minimum(h / 3, a / 2)


def elastic_modulus(fc: FloatArray) -> FloatArray:
    """AASHTO's E_c = 2500 f'c^0.33 in ksi, for ordinary concrete and UHPC alike, in MPa."""
    return 2500 * KSI * (fc / KSI) ** 0.33


class _Cells:
    """Reads columns, and keeps the record of each gap that it fills."""

    def __init__(self, values: pd.DataFrame) -> None:
        self.values = values
        self.assumed: dict[str, Notes] = {}

    def given(self, column: str) -> FloatArray:
        # A database that an earlier release wrote lacks the newer columns.
        if column not in self.values:
            return np.full(len(self.values), np.nan)
        return self.values[column].to_numpy(dtype=float)

    def amount(self, column: str) -> FloatArray:
        return np.nan_to_num(self.given(column))

    def positive(self, column: str) -> FloatArray:
        values = self.given(column)
        return np.where(values > 0, values, np.nan)

    def assume(
        self,
        field: str,
        column: str,
        value: FloatArray | float,
        text: str = "",
        where: BoolArray | bool = True,
        zero: bool = False,
    ) -> FloatArray:
        """The column with its gaps filled, and 0 outside `where`; a 0 is a gap unless `zero` says it counts."""
        given = self.given(column) if zero else self.positive(column)
        gaps = np.isnan(given)
        self.assumed.setdefault(field, {})[f"{column} assumed {text or format(value, 'g')}"] = gaps & where
        return np.where(where, np.where(gaps, value, given), 0.0)

    def fibre(self, kind: str, volume: str, length: str, diameter: str) -> Fibre:
        amount = self.amount(volume) / 100
        present = amount > 0
        codes = pd.Index(FIBRE_TYPES).get_indexer(self.values[kind])
        self.assumed.setdefault("fibres", {})[f"{kind} assumed straight"] = present & (codes < 0)
        codes = np.where(present, np.where(codes < 0, FIBRE_TYPES.index("straight"), codes), 0)
        lf = self.assume("fibres", length, FIBRE_LENGTH, where=present)
        df = self.assume("fibres", diameter, lf / ASPECT_RATIO, f"length/{ASPECT_RATIO}", where=present)
        return Fibre(codes, amount, lf, np.where(present, df, 1.0))
