"""Beams whose rows carry their mix: each takes the fibres that only the other states."""

import numpy as np
import pandas as pd

from shearcast.members.beams import Beams
from shearcast.members.fibres import FIBRE_COLUMNS
from shearcast.tables.mixes import FIBRE_AMOUNTS, STEEL_FIBRES
from shearcast.tables.table import Table


def _fibres_from_mix(rows: pd.DataFrame, mixes: pd.DataFrame) -> pd.DataFrame:
    """Beam rows that are silent on fibres take the mix's two largest amounts."""
    rows, amounts = rows.copy(), mixes[list(FIBRE_AMOUNTS)].fillna(0).to_numpy()
    silent = rows[[name for columns in FIBRE_COLUMNS for name in columns[:2]]].isna().all(axis=1)
    for (kind, volume, length, diameter), place in zip(
        FIBRE_COLUMNS, np.argsort(-amounts, axis=1).T, strict=False
    ):
        for position, amount in enumerate(FIBRE_AMOUNTS):
            shape, taken = amount.removesuffix("_pct"), silent & (place == position) & (mixes[amount] > 0)
            rows.loc[taken, kind], rows.loc[taken, volume] = shape, mixes[amount]
            if shape in STEEL_FIBRES:
                rows.loc[taken, length], rows.loc[taken, diameter] = (
                    mixes[f"{shape}_l_mm"],
                    mixes[f"{shape}_d_mm"],
                )
    return rows


def _fibres_from_beam(mixes: pd.DataFrame, beams: Beams) -> pd.DataFrame:
    """Mixes with no fibre amounts take the beam's; two fibres of one shape are averaged by volume."""
    mixes, silent = mixes.copy(), ~(mixes[list(FIBRE_AMOUNTS)] > 0).any(axis=1)
    for amount in FIBRE_AMOUNTS:
        shape = amount.removesuffix("_pct")
        volumes = np.array([fibre.volume * fibre.is_of(shape) for fibre in beams.fibres])
        mixes[amount] = mixes[amount].mask(silent, 100 * volumes.sum(axis=0))
        weights = volumes / np.maximum(volumes.sum(axis=0), 1e-12)
        for part, size in (("l", "length"), ("d", "diameter")) if shape in STEEL_FIBRES else ():
            mean = np.sum(weights * [getattr(fibre, size) for fibre in beams.fibres], axis=0)
            mixes[f"{shape}_{part}_mm"] = mixes[f"{shape}_{part}_mm"].mask(silent, mean)
    return mixes


def beams_and_mixes(rows: pd.DataFrame, mix: Table) -> tuple[Beams, pd.DataFrame]:
    """Sound `rows` of a beam table as beams, and their mixes, which are NaN where they are missing or faulty."""
    mixes = mix.values.loc[rows.index]
    # The fibres count even where the rest of the mix cannot be used.
    beams = Beams.from_values(_fibres_from_mix(rows, mixes))
    return beams, _fibres_from_beam(mixes[~rows.index.isin(mix.problems["row"])].reindex(rows.index), beams)
