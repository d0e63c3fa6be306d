"""Fibres by their mass, aspect ratio, index or factor, in a beam table or a mix table."""

from collections.abc import Iterator

import pandas as pd

from shearcast.members.fibres import BOND_FACTORS, FIBRE_COLUMNS, FIBRE_TYPES, KG_PER_PERCENT
from shearcast.members.gaps.rules import ASPECT_RATIO, FIBRE_LENGTH
from shearcast.tables.columns import names
from shearcast.tables.schema import Column, StandIn
from shearcast.tables.stand_ins.filling import Filling

COARSE_LENGTH, FINE_FROM = 35.0, 80.0
"""Fibres of unknown size are taken as this long, in mm, below this f'c in MPa, and as UHPC's fine ones above it."""
BY_MASS_AND_ASPECT = (("fibre_kg_m3", "lf_df"), ("fibre_2_kg_m3", "lf_df_2"))


def columns() -> Iterator[StandIn]:
    for (_, volume, _, diameter), (mass, aspect) in zip(FIBRE_COLUMNS, BY_MASS_AND_ASPECT, strict=True):
        yield StandIn(Column(mass, 0.5, 1200, zero=True), volume)
        yield StandIn(Column(aspect, 5, 3000, zero=True), diameter)
    yield StandIn(Column("fibre_index", 0.01, 30, zero=True), "Vf_pct")
    yield StandIn(Column("fibre_factor", 0.01, 30, zero=True), "Vf_pct")


def _positive(values: pd.Series) -> pd.Series:
    return values.where(values > 0)


def _from_aspect(table: Filling, length: str, diameter: str, aspect: pd.Series, source: str) -> None:
    aspect = _positive(aspect)
    table.fill(diameter, _positive(table[length]) / aspect, source)
    table.fill(length, aspect * _positive(table[diameter]), source, check=False)
    coarse = pd.Series(COARSE_LENGTH, aspect.index).where(aspect.notna() & (table["fc_MPa"] < FINE_FROM))
    table.assume(length, f"{COARSE_LENGTH:g}", table.fill(length, coarse, source, check=False))
    table.fill(diameter, _positive(table[length]) / aspect, source, check=False)
    rows = table.fill(diameter, FIBRE_LENGTH / aspect, source, check=False)
    table.assume(diameter, "from the aspect ratio", rows)


def _from_index(table: Filling) -> None:
    """The index is V_f l_f / d_f, and the factor is that times the fibres' bond factor."""
    source = table.first("fibre_index", "fibre_factor")
    bond = table["fibre_type"].map(BOND_FACTORS).astype(float).fillna(BOND_FACTORS["straight"])
    table.fill("fibre_index", table["fibre_factor"] / bond, "fibre_factor", check=False)
    index = table["fibre_index"].mask(table["Vf_2_pct"] > 0)
    aspect = (_positive(table["lf_mm"]) / _positive(table["df_mm"])).fillna(_positive(table["lf_df"]))
    table.fill("Vf_pct", 100 * index / aspect, source, check=source == "fibre_index")
    rows = table.fill("Vf_pct", 100 * index / ASPECT_RATIO, source, check=False)
    how = f"from the {source.replace('_', ' ')} and lf/df = {ASPECT_RATIO}"
    table.assume("Vf_pct", how, rows & (index > 0))
    implied = (100 * index / table["Vf_pct"]).mask(rows | aspect.notna())
    _from_aspect(table, "lf_mm", "df_mm", implied, source)


def derive(table: Filling) -> None:
    fibres = list(zip(FIBRE_COLUMNS, BY_MASS_AND_ASPECT, strict=True))
    for (kind, volume, length, diameter), (mass, aspect) in fibres:
        for name in filter(table.has, (volume, mass, length, diameter, aspect)):
            for shape in set(names.read(table.headers[name]).words) & set(FIBRE_TYPES):
                is_present = (table[volume] > 0) | (table[mass] > 0)
                table.frame[kind] = table[kind].mask(is_present & table[kind].isna(), shape)
        if table.has(mass):
            density = table[kind].map(KG_PER_PERCENT).astype(float).fillna(KG_PER_PERCENT["steel"])
            table.fill(volume, table[mass] / density, mass)
        if table.has(aspect):
            _from_aspect(table, length, diameter, table[aspect], aspect)
    if table.has("fibre_index", "fibre_factor"):
        _from_index(table)
    for (_, volume, *sizes), (_, aspect) in fibres:
        table.doubt_details(volume, *sizes, aspect)
