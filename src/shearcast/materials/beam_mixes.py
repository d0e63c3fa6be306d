"""Beams whose rows carry their mix: their tensile properties come from a model of mixes."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.arrays import Notes
from shearcast.core.notes import merge, only
from shearcast.materials.mixes import mix_properties, tension_model
from shearcast.members.beams import Beams
from shearcast.members.gaps.cells import GUESSED
from shearcast.members.gaps.tension import has_tensile_test
from shearcast.results.caveats import in_rows
from shearcast.results.usable_rows import problems_but_gaps
from shearcast.tables.mixed_beams import beams_and_mixes
from shearcast.tables.mixes import FIBRE_AMOUNTS, MIX
from shearcast.tables.table import Table


def beams_with_mixes(table: Table, rows: pd.DataFrame, models: Path | None) -> Beams:
    """The usable `rows` of a beam table as beams. What a mix adds is noted under the field `tensile`."""
    beams = _with_mixes(table.mix, rows, models) if table.mix else Beams.from_values(rows)
    guessed = merge(beams.assumptions([GUESSED]), in_rows(table.caveats.assumed, rows.index))
    return replace(beams, assumed=beams.assumed | {GUESSED: guessed})


def _with_mixes(parsed: Table, rows: pd.DataFrame, models: Path | None) -> Beams:
    beams, mixes = beams_and_mixes(rows, parsed)

    lacking = ~has_tensile_test(beams) & beams.has_fibres
    described = parsed.values["w_c"].reindex(rows.index).notna().to_numpy()
    usable = mixes["w_c"].notna().to_numpy() & (mixes[list(FIBRE_AMOUNTS)] > 0).any(axis=1).to_numpy()
    # A row may give no mix at all.
    required = [
        parsed.headers[name][0] for name in ("w_c", *MIX.standing_in_for("w_c")) if name in parsed.headers
    ]
    faulty = problems_but_gaps(parsed, required).groupby("column")["row"]
    notes: Notes = {
        f"the mix is not used: {column} is faulty": lacking & rows.index.isin(labels)
        for column, labels in faulty
    }
    notes["the mix is not used: the model of mixes does not know these fibres"] = (
        lacking & mixes["w_c"].notna().to_numpy() & ~usable
    )
    wanted = lacking & described & usable
    for doubt, doubted in in_rows(parsed.caveats.doubts, rows.index, "mix: ").items():
        notes[doubt] = doubted & wanted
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
