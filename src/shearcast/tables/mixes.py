"""The mix table: its columns and rules, and the inputs that the tension network takes from it."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from shearcast.tables.schema import PROVENANCE, Column, Schema, Violation
from shearcast.tables.stand_ins import mix_stand_ins

MATRIX = ("w_c", "fa_c", "sand_c", "sf_c", "ggbfs_c", "sp_b")
STEEL_FIBRES = ("straight", "hooked", "twisted")
FIBRE_AMOUNTS = (*(f"{shape}_pct" for shape in STEEL_FIBRES), "pe_pct")
INPUTS = (
    *MATRIX,
    *(f"{shape}_{part}" for shape in STEEL_FIBRES for part in ("pct", "l_mm", "d_mm")),
    "pe_pct",
)
OUTPUTS = ("ft_cr_MPa", "ft_MPa", "eps_t")
PREDICTED = ("ft_cr_{}_MPa", "ft_{}_MPa", "eps_t_{}")
"""The outputs' result columns, with `pred`, `lo` or `hi` to go in."""
RATE = "strain_rate_per_s"
DYNAMIC_RATE = 0.1
"""The strain rate, per second, from which Diab and Ferche (2024) find rate effects pronounced."""


def _fibre_columns() -> Iterator[Column]:
    for shape in STEEL_FIBRES:
        yield Column(f"{shape}_pct", 0.1, 15, zero=True)
        yield Column(f"{shape}_l_mm", 2, 100, zero=True)
        yield Column(f"{shape}_d_mm", 0.02, 2, zero=True)


def _rules(table: pd.DataFrame) -> Iterator[Violation]:
    for shape in STEEL_FIBRES:
        for size in (f"{shape}_l_mm", f"{shape}_d_mm"):
            without_size = (table[f"{shape}_pct"] > 0) & (table[size] == 0)
            yield size, "fibres that are present cannot have size 0; leave it empty if unknown", without_size
    above = table["ft_cr_MPa"] > table["ft_MPa"]
    yield "ft_cr_MPa", "the cracking stress is above the tensile strength ft_MPa", above


MIX = Schema(
    "mix",
    (
        *PROVENANCE,
        Column("w_c", 0.08, 1.5),
        *(Column(name, 0, 6) for name in ("fa_c", "sand_c", "sf_c", "ggbfs_c")),
        Column("sp_b", 0, 0.2),
        *_fibre_columns(),
        Column("pe_pct", 0.1, 15, zero=True),
        Column(RATE, 1e-9, 1e4),
        Column("fc_MPa", 5, 400),
        Column("ft_cr_MPa", 0.5, 80, result=True),
        Column("ft_MPa", 0.5, 80, result=True),
        Column("eps_t", 2e-5, 0.15, result=True),
    ),
    (("w_c",),),
    _rules,
    none_if_absent=("fa_c", "sf_c", "ggbfs_c", *FIBRE_AMOUNTS),
    stand_ins=mix_stand_ins.STAND_INS,
    derive=mix_stand_ins.derive,
)

TO_PREDICT = replace(
    MIX,
    columns=(*MIX.columns, Column("ft_flexural_MPa", 0.5, 80), Column("ft_split_MPa", 0.5, 45)),
    required=(("w_c", *FIBRE_AMOUNTS),),
)
"""A mix whose tensile properties are asked for. Its fibres are enough, and other tests of it help."""
ANY_MIX = replace(MIX, required=())
"""A model of the user's own needs only the inputs that she chose."""


def network_inputs(table: pd.DataFrame) -> pd.DataFrame:
    """The 16 inputs of each mix, NaN where unknown; a fibre that is not in the mix has size 0."""
    inputs = table[list(INPUTS)].copy()
    for shape in STEEL_FIBRES:
        inputs.loc[inputs[f"{shape}_pct"] == 0, [f"{shape}_l_mm", f"{shape}_d_mm"]] = 0.0
    return inputs


def is_dynamic(table: pd.DataFrame) -> pd.Series:
    """A test with no stated rate counts as quasi-static."""
    return table[RATE] >= DYNAMIC_RATE
