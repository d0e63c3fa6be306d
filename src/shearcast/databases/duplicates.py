"""Finding one test that appears twice."""

import numpy as np
import pandas as pd

from shearcast.databases.same_tests import alike
from shearcast.tables.mixes import FIBRE_AMOUNTS

# Compilations round differently, so two copies of a test agree only within these shares.
BEAM_TOLERANCES = {
    "V_test_kN": 0.005,
    "bw_mm": 0.01,
    "d_mm": 0.01,
    "a_mm": 0.02,
    "fc_MPa": 0.04,
    "rho_v_pct": 0.05,
    "rho_h_pct": 0.05,
    "Vf_pct": 0.05,
}
MIX_TOLERANCES = {"ft_MPa": 0.001, **dict.fromkeys(FIBRE_AMOUNTS, 0.1)}
BOOKKEEPING = ["id", "source_row", "note", "assumed", "rejected", "duplicate"]


def _place(row: pd.Series) -> str:
    return f"{row['id']} ({row['source']}, row {row['source_row']})"


def originals(rows: pd.DataFrame, is_mix: bool) -> pd.Series:
    """For each row that repeats an earlier one from another paper or table, or by name: that row's label."""
    tolerances = MIX_TOLERANCES if is_mix else BEAM_TOLERANCES
    known = rows[[*tolerances, "assumed"]]
    if is_mix:
        known["ft_MPa"] = known["ft_MPa"].fillna(rows["ft_cr_MPa"]).fillna(rows["eps_t"])
    cells = pd.util.hash_pandas_object(
        known[list(tolerances)].astype(float).fillna(0), index=False
    ).to_numpy()
    origin, names = pd.factorize(rows["source"] + rows["reference"])[0], pd.factorize(rows["id"])[0]
    # A strength and a fibre content alone do not identify a test across laboratories.
    laboratory = pd.factorize(rows["programme"])[0] * is_mix
    found = np.full(len(rows), -1)
    for first, near in alike(known, known, tolerances):
        if found[first] < 0:
            listed_twice = (names[near] == names[first]) & (cells[near] == cells[first])
            same = (laboratory[near] == laboratory[first]) & ((origin[near] != origin[first]) | listed_twice)
            found[near[same & (near > first) & (found[near] < 0)]] = first
    return pd.Series(rows.index[found[found >= 0]], rows.index[found >= 0])


def copies(rows: pd.DataFrame, is_mix: bool) -> pd.Series:
    """`originals` in words."""
    return originals(rows, is_mix).map(lambda first: f"same test as {_place(rows.loc[first])}").astype(str)


def repeated_papers(rows: pd.DataFrame) -> pd.Series:
    """For each row of a paper that an earlier source already holds: that source."""
    doi = rows["doi"].str.lower()
    holder = rows["source"].groupby(doi).transform("first")
    repeated = doi.notna() & (holder != rows["source"])
    return "paper " + rows.loc[repeated, "doi"] + " is already in " + holder[repeated].astype(str)


def equals(rows: pd.DataFrame) -> pd.Series:
    """For each row that equals an earlier one in all but its name: that row's label."""
    key = pd.util.hash_pandas_object(rows.drop(columns=BOOKKEEPING, errors="ignore"), index=False)
    first = rows.index.to_series().groupby(key).transform("first")
    return first[first != first.index]


def twins(rows: pd.DataFrame) -> pd.Series:
    """`equals` in words. They count as replicates."""
    return equals(rows).map(
        lambda index: f"equals {_place(rows.loc[index])}, but is listed as a test of its own"
    )
