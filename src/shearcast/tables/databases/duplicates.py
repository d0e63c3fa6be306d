"""Finding one test that appears twice."""

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from shearcast.tables.mixes import FIBRE_AMOUNTS

# Compilations round differently, so two copies of a test agree only within these shares.
BEAM_TOLERANCES = {
    "bw_mm": 0.01,
    "d_mm": 0.01,
    "a_mm": 0.02,
    "fc_MPa": 0.04,
    "V_test_kN": 0.005,
    "rho_v_pct": 0.05,
    "rho_h_pct": 0.05,
    "Vf_pct": 0.05,
}
MIX_TOLERANCES = {"ft_MPa": 0.001, **dict.fromkeys(FIBRE_AMOUNTS, 0.1)}
BOOKKEEPING = ["id", "source_row", "note", "assumed", "rejected", "duplicate"]


def _place(row: pd.Series) -> str:
    return f"{row['id']} ({row['source']}, row {row['source_row']})"


def copies(rows: pd.DataFrame, is_mix: bool) -> pd.Series:
    """For each row that repeats an earlier one from another paper or table, or by name: which one."""
    tolerances = pd.Series(MIX_TOLERANCES if is_mix else BEAM_TOLERANCES)
    known = rows[tolerances.index].astype(float)
    if is_mix:
        known["ft_MPa"] = known["ft_MPa"].fillna(rows["ft_cr_MPa"]).fillna(rows["eps_t"])
    points = (np.log(known.fillna(0) + 1e-6) / tolerances).to_numpy()
    if is_mix:
        # A strength and a fibre content alone do not identify a test across laboratories.
        points = np.column_stack([points, 2 * pd.factorize(rows["programme"])[0]])
    origin = (rows["source"] + rows["reference"]).to_numpy()
    names = rows["id"].to_numpy()
    reasons: dict[int, str] = {}
    for first, later in sorted(KDTree(points).query_pairs(1.0, p=np.inf)):
        if first in reasons:
            continue
        renamed = origin[first] == origin[later] and names[first] != names[later]
        differs = origin[first] == origin[later] and not np.array_equal(points[first], points[later])
        if not renamed and not differs:
            reasons.setdefault(later, f"same test as {_place(rows.iloc[first])}")
    return pd.Series(list(reasons.values()), index=rows.index[list(reasons)], dtype=str)


def repeated_papers(rows: pd.DataFrame) -> pd.Series:
    """For each row of a paper that an earlier source already holds: that source."""
    doi = rows["doi"].str.lower()
    holder = rows["source"].groupby(doi).transform("first")
    repeated = doi.notna() & (holder != rows["source"])
    return "paper " + rows.loc[repeated, "doi"] + " is already in " + holder[repeated].astype(str)


def twins(rows: pd.DataFrame) -> pd.Series:
    """For each row that equals an earlier one in all but its name: which one. They count as replicates."""
    key = pd.util.hash_pandas_object(rows.drop(columns=BOOKKEEPING), index=False)
    first = rows.index.to_series().groupby(key).transform("first")
    later = first[first != first.index]
    return later.map(lambda index: f"equals {_place(rows.loc[index])}, but is listed as a test of its own")
