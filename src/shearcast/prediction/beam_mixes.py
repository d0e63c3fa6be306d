"""Beams whose rows carry their mix: fibres from the mix columns, and tensile properties from the network."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.arrays import Notes
from shearcast.equations.scope import has_tensile_test
from shearcast.prediction.mixes import mix_properties, tension_model
from shearcast.prediction.results import in_rows
from shearcast.tables.beam_schema import FIBRE_COLUMNS
from shearcast.tables.beams import Beams
from shearcast.tables.mixes import FIBRE_AMOUNTS, STEEL_FIBRES
from shearcast.tables.notes import only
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


def beams_with_mixes(table: Table, rows: pd.DataFrame, models: Path | None) -> Beams:
    """The usable `rows` of a beam table as beams. What the network adds is noted under the field `tensile`."""
    if (parsed := table.mix) is None:
        return Beams.from_values(rows)
    mixes = parsed.values.loc[rows.index]
    # The fibres count even where the rest of the mix is missing or faulty.
    beams = Beams.from_values(_fibres_from_mix(rows, mixes))
    mixes = mixes[~rows.index.isin(parsed.problems["row"])].reindex(rows.index)
    mixes = _fibres_from_beam(mixes, beams)

    lacking = ~has_tensile_test(beams) & beams.has_fibres
    described = parsed.values["w_c"].reindex(rows.index).notna().to_numpy()
    usable = mixes["w_c"].notna().to_numpy() & (mixes[list(FIBRE_AMOUNTS)] > 0).any(axis=1).to_numpy()
    faulty = parsed.problems[parsed.problems["cause"] != "a value is required"].groupby("column")["row"]
    notes: Notes = {
        f"the mix is not used: {column} is faulty": lacking & rows.index.isin(at) for column, at in faulty
    }
    notes["the mix is not used: the network does not know these fibres"] = (
        lacking & mixes["w_c"].notna().to_numpy() & ~usable
    )
    wanted = lacking & described & usable
    for doubt, at in in_rows(parsed.caveats.doubts, rows.index, "mix: ").items():
        notes[doubt] = at & wanted
    if wanted.any():
        predicted, remarks = mix_properties(mixes, model := tension_model(None, models))
        source = "network" if model.card["name"] != "tension_composite" else "composite model"
        notes |= {f"tensile properties from the {source}, by the mix": wanted} | only(
            remarks, wanted, "mix: "
        )
        ft, ft_cr, eps_t = predicted[["ft_pred_MPa", "ft_cr_pred_MPa", "eps_t_pred"]].to_numpy().T
        beams = replace(
            beams,
            ft_direct=np.where(wanted, np.fmax(ft, beams.ft_cr), beams.ft_direct),
            ft_spread=np.where(wanted, np.log(predicted["ft_hi_MPa"] / predicted["ft_lo_MPa"]) / 3.29, 0),
            ft_cr=np.where(wanted & np.isnan(beams.ft_cr), ft_cr, beams.ft_cr),
            eps_t_loc=np.where(wanted & np.isnan(beams.eps_t_loc), eps_t, beams.eps_t_loc),
        )
    return replace(beams, assumed=beams.assumed | {"tensile": notes})
