"""Tensile properties of each mix by the network."""

from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.arrays import Notes
from shearcast.learn.store import StoredModel
from shearcast.prediction.results import beside_input, trained, usable_rows
from shearcast.tables.mixes import DYNAMIC_RATE, FIBRE_AMOUNTS, MIX, is_dynamic, network_inputs
from shearcast.tables.table import Table, frame_sheet, parse

COLUMNS = ("ft_cr_{}_MPa", "ft_{}_MPa", "eps_t_{}")


def mix_properties(rows: pd.DataFrame, model: StoredModel) -> tuple[pd.DataFrame, Notes]:
    """Predictions, their 90% intervals and `in_range` for checked mix rows, and the notes on them."""
    X = network_inputs(rows)
    no_fibre_data = X[list(FIBRE_AMOUNTS)].isna().all(axis=1).to_numpy()
    predicted = np.where(no_fibre_data[:, None], np.nan, model.predict(X))
    ends = dict(zip(("pred", "lo", "hi"), (predicted, *model.bounds(predicted)), strict=True))
    results = pd.DataFrame(
        {
            column.format(end): values[:, at]
            for at, column in enumerate(COLUMNS)
            for end, values in ends.items()
        },
        index=rows.index,
    )
    beyond = model.out_of_range(X)
    beyond[f"strain_rate_per_s is dynamic (from {DYNAMIC_RATE}), but the values are quasi-static"] = (
        is_dynamic(rows).to_numpy()
    )
    results["in_range"] = ~np.logical_or.reduce([*beyond.values(), no_fibre_data])
    gaps = {
        f"{name} assumed {value:.3g}": X[name].isna().to_numpy() & ~no_fibre_data
        for name, value in zip(model.inputs, model.native.scaling.fill, strict=True)
    }
    return results, {
        "no value, every fibre amount is empty (write 0 for none)": no_fibre_data
    } | gaps | beyond


def tension_table(table: Table, models: Path | None = None, strict: bool = False) -> pd.DataFrame:
    rows = usable_rows(table, strict)
    return beside_input(table, *mix_properties(rows, trained("tension", models)))


def tension(frame: pd.DataFrame, *, models: str | Path | None = None, strict: bool = False) -> pd.DataFrame:
    """The mix table `frame`, with cracking stress, strength and strain, their 90% intervals, and `in_range`."""
    table = parse(frame_sheet(frame), MIX)
    return tension_table(table, Path(models) if models else None, strict).set_axis(frame.index)
