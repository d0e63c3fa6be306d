"""Putting results beside the input's own columns."""

import logging
from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from shearcast.errors import InputError
from shearcast.learn import store
from shearcast.tables.table import Table
from shearcast.tables.units import Units, in_us_units

log = logging.getLogger("shearcast")


def trained(name: str, models: Path | None) -> store.StoredModel:
    folder = store.find(name, models)
    if folder is None:
        where = f"in {models}" if models else "in this folder's study"
        raise InputError(
            f"there is no trained {name} model {where}; run `dvc repro`, or name a folder with --models"
        )
    shipped = folder.is_relative_to(store.SHIPPED)
    log.info(
        "%s: using %s",
        name,
        "the model that ships with Shearcast" if shipped else f"the study's model in {folder}",
    )
    return store.load(folder, quick=True)


def usable_rows(table: Table, strict: bool) -> pd.DataFrame:
    """The rows without a problem. A table that has none of those, or any problem if `strict`, is refused."""
    rows = table.sound
    if strict or rows.empty:
        table.refuse_problems()
    if rows.empty:
        raise InputError(f"{table.sheet.name}: there are no rows")
    return rows


def beside_input(
    table: Table, results: pd.DataFrame, notes: NDArray[np.object_], units: Units = "si"
) -> pd.DataFrame:
    """`results` and `notes` cover the usable rows; the others get empty results and their problem as a note."""
    if units not in get_args(Units):
        raise InputError(f"the units are si or us, not {units!r}")
    results = in_us_units(results) if units == "us" else results
    text = pd.Series(notes, index=results.index, dtype=object)
    problems = table.problems
    faults = (problems["column"] + ": " + problems["cause"]).groupby(problems["row"]).agg("; ".join)
    text = pd.concat([text, "no value, " + faults.astype(object)]).reindex(table.shown.index)

    kept = table.shown.drop(columns=list(results.columns), errors="ignore")
    if list(kept.columns).count("notes") == 1:
        own = kept.pop("notes").astype(object).fillna("").map(str)
        text = pd.Series(
            np.where((own == "") | (text == ""), own + text, own + "; " + text), text.index, object
        )
    flags = dict.fromkeys(results.select_dtypes(bool), "boolean" if len(problems) else bool)
    return pd.concat(
        [kept, results.astype(flags).reindex(kept.index), text.astype(object).rename("notes")], axis=1
    )
