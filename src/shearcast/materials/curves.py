"""Stress-strain curves from predicted tensile properties."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.equations.parts.tension_curve import corners
from shearcast.members.gaps.estimates import elastic_modulus
from shearcast.members.gaps.rules import FIBRE_LENGTH
from shearcast.tables.mixes import FIBRE_AMOUNTS, MIX, PREDICTED, STEEL_FIBRES
from shearcast.tables.table import Table, frame_sheet, parse

GAUGE = 100.0
"""The length, in mm, over which a curve's last crack is smeared."""


MEANS = [column.format("pred") for column in PREDICTED]


def steel_fibre_length(mixes: pd.DataFrame) -> FloatArray:
    """The mean by volume, in mm; or the usual length."""
    amounts, lengths = (
        mixes[[f"{shape}_{part}" for shape in STEEL_FIBRES]].to_numpy() for part in ("pct", "l_mm")
    )
    known = np.where(np.isnan(lengths), 0, np.nan_to_num(amounts))
    mean_length = np.nansum(known * lengths, axis=1) / np.maximum(known.sum(axis=1), 1e-12)
    return np.where(mean_length > 0, mean_length, FIBRE_LENGTH)


def curve_corners(table: Table, predictions: pd.DataFrame) -> pd.DataFrame:
    """Four points for each row of a mix table that has a prediction; `predictions` are indexed like the table."""
    predictions = predictions.loc[predictions[MEANS[1]].notna(), MEANS]
    mixes, places = table.values.loc[predictions.index], table.values.index.get_indexer(predictions.index) + 1
    ft_cr, ft, eps_t = predictions.to_numpy(dtype=float).T
    plain = ~(mixes[list(FIBRE_AMOUNTS)] > 0).any(axis=1).to_numpy()
    Ec = elastic_modulus(mixes["fc_MPa"].fillna(150).to_numpy())
    # Without fibres nothing bridges a crack, so the curve ends where it cracks.
    shape = (
        np.where(plain, ft, ft_cr),
        ft,
        np.where(plain, 0, eps_t),
        Ec,
        steel_fibre_length(mixes) * ~plain,
    )
    strains, stresses = corners(*shape, GAUGE)
    return pd.DataFrame(
        {
            "id": np.repeat(
                mixes["id"].fillna("mix " + pd.Series(places, mixes.index).astype(str)).to_numpy(), 4
            ),
            "point": np.tile(["origin", "cracking", "peak", "end"], len(mixes)),
            "strain": strains.ravel(),
            "stress_MPa": stresses.ravel(),
        }
    )


def tension_curves(predictions: pd.DataFrame, columns: Mapping[str, str] | None = None) -> pd.DataFrame:
    """The corners of the trilinear stress-strain curve of each mix in a result of `tension`.

    The modulus follows `fc_MPa`, or 150 MPa. The curve's end follows the steel fibres' mean length, or 13 mm.
    """
    if not set(MEANS) <= set(predictions.columns):
        raise InputError("curves are drawn from the result of `tension`, in SI units")
    table = parse(frame_sheet(predictions, columns=columns), MIX)
    return curve_corners(table, table.shown)
