"""Recognising one test in two rows, whose compilers rounded, converted and assumed in their own way."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from shearcast.core.arrays import IntArray
from shearcast.tables.mixes import FIBRE_AMOUNTS

BETWEEN_TABLES = {
    # One list may count the beam's own weight in the shear, and the other not.
    "V_test_kN": 0.05,
    "bw_mm": 0.02,
    "d_mm": 0.02,
    "a_mm": 0.04,
    "fc_MPa": 0.08,
    **dict.fromkeys(("As_mm2", "rho_v_pct", "Vf_pct"), 0.1),
}
MIXES = {"ft_MPa": 0.005, "w_c": 0.03, **dict.fromkeys(FIBRE_AMOUNTS, 0.05)}
"""Each column with the share by which two copies of one test may differ. The first is the result."""
ASSUMED = 0.3
"""The same for a cell that one of the lists assumed; the result must then agree all the closer."""


def alike(
    tests: pd.DataFrame, known: pd.DataFrame, tolerances: Mapping[str, float]
) -> Iterator[tuple[int, IntArray]]:
    """The position of each `known` row in turn, with those of the `tests` that agree with it.

    Between two lists, a cell that the known row marks as assumed may differ more.
    """
    names, limits = list(tolerances), np.array(list(tolerances.values()))
    ours, theirs = (np.log(rows[names].astype(float).fillna(0).to_numpy() + 1e-9) for rows in (tests, known))
    words = " " + known["assumed"].astype(str).fillna("") + " "
    assumed = np.column_stack([words.str.contains(f" {name} ", regex=False) for name in names]) & (
        tests is not known
    )
    is_optional = np.array([not name.endswith(("_mm", "_MPa", "_kN")) for name in names])
    allowed = np.where(assumed, np.where(is_optional, np.inf, ASSUMED), limits)
    allowed[assumed[:, 1:4].any(axis=1), 0] = min(limits[0], 0.005)
    order = np.argsort(ours[:, 0], kind="stable")
    order = order[tests[names[0]].notna().to_numpy()[order]]
    starts, ends = (np.searchsorted(ours[order, 0], theirs[:, 0] + sign * allowed[:, 0]) for sign in (-1, 1))
    for at in np.flatnonzero(ends > starts).tolist():
        near = order[starts[at] : ends[at]]
        yield at, near[(np.abs(ours[near] - theirs[at]) <= allowed[at]).all(axis=1)]


def matches(tests: pd.DataFrame, known: pd.DataFrame, tolerances: Mapping[str, float]) -> pd.Series:
    """For each of `tests` that is among the `known`: the label of the first such row, which may be its own."""
    found = np.full(len(tests), -1)
    for at, near in alike(tests, known, tolerances):
        found[near[found[near] < 0]] = at
    return pd.Series(known.index[found[found >= 0]], tests.index[found >= 0])
