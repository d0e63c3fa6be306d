"""Tensile properties of each mix by a learned model."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.arrays import Notes
from shearcast.equations.tension_curve import corners
from shearcast.errors import InputError
from shearcast.learn import store
from shearcast.learn.composite import Composite
from shearcast.prediction.results import beside_input, trained, usable_rows
from shearcast.tables.beams import elastic_modulus
from shearcast.tables.mixes import (
    DYNAMIC_RATE,
    FIBRE_AMOUNTS,
    MIX,
    RATE,
    STEEL_FIBRES,
    is_dynamic,
    network_inputs,
)
from shearcast.tables.notes import anywhere, as_text
from shearcast.tables.table import Table, frame_sheet, parse
from shearcast.tables.units import Units

COLUMNS = ("ft_cr_{}_MPa", "ft_{}_MPa", "eps_t_{}")
SERVED = {"network": "tension", "composite": "tension_composite"}
GAUGE = 100.0
"""The length, in mm, over which a curve's last crack is smeared."""


def mix_properties(rows: pd.DataFrame, model: store.StoredModel) -> tuple[pd.DataFrame, Notes]:
    """Predictions, their 90% intervals and `in_range` for checked mix rows, and the notes on them."""
    X = network_inputs(rows).assign(**{RATE: rows[RATE]})[model.inputs]
    no_fibre_data = X[list(FIBRE_AMOUNTS)].isna().all(axis=1).to_numpy()
    predicted = np.where(no_fibre_data[:, None], np.nan, model.predict(X))
    if isinstance(model.native, Composite):
        found, fill = [predicted[:, end::3] for end in range(3)], model.native.fill
    else:
        found, fill = [predicted, *model.bounds(predicted)], model.native.scaling.fill
    ends = dict(zip(("pred", "lo", "hi"), found, strict=True))
    results = pd.DataFrame(
        {
            column.format(end): values[:, at]
            for at, column in enumerate(COLUMNS)
            for end, values in ends.items()
        },
        index=rows.index,
    )
    beyond = model.out_of_range(X)
    if RATE not in X:
        beyond[f"{RATE} is dynamic (from {DYNAMIC_RATE}), but these values are quasi-static"] = is_dynamic(
            rows
        ).to_numpy()
    results["in_range"] = ~anywhere(beyond, len(X)) & ~no_fibre_data
    gaps = {
        f"{name} assumed {value:.3g}": X[name].isna().to_numpy() & ~no_fibre_data
        for name, value in zip(model.inputs, fill, strict=True)
    }
    return results, {
        "no value, every fibre amount is empty (write 0 for none)": no_fibre_data
    } | gaps | beyond


def tension_model(preset: str | None, models: Path | None) -> store.StoredModel:
    """With no preset, whichever of the network and the composite model did better on unseen programmes."""
    if preset is None:
        network, composite = (store.find(name, models) for name in SERVED.values())
        alike = composite and (network is None or network.parent == composite.parent)
        preset = "composite" if composite and alike and store.read_card(composite).get("leads") else "network"
    if preset in SERVED:
        return trained(SERVED[preset], models)
    for group in ("tension_presets", "tension_variants"):
        if store.find(f"{group}/{preset}", models):
            return trained(f"{group}/{preset}", models)
    raise InputError(
        f"there is no trained preset {preset!r}; `dvc repro` trains those of params.yaml, searched and strain_rate"
    )


def tension_table(
    table: Table,
    preset: str | None = None,
    models: Path | None = None,
    strict: bool = False,
    units: Units = "si",
) -> pd.DataFrame:
    results, notes = mix_properties(usable_rows(table, strict), tension_model(preset, models))
    return beside_input(table, results, as_text(notes, len(results)), units)


def tension(
    frame: pd.DataFrame,
    *,
    preset: str | None = None,
    models: str | Path | None = None,
    strict: bool = False,
    units: Units = "si",
    columns: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """The mix table `frame`, with cracking stress, strength and strain, their 90% intervals, and `in_range`."""
    table = parse(frame_sheet(frame, columns=columns), MIX)
    return tension_table(table, preset, Path(models) if models else None, strict, units).set_axis(frame.index)


def tension_curves(predictions: pd.DataFrame, columns: Mapping[str, str] | None = None) -> pd.DataFrame:
    """The corners of the trilinear stress-strain curve of each mix in a result of `tension`.

    The modulus follows `fc_MPa`, or 150 MPa. The curve's end follows the steel fibres' mean length, or 13 mm.
    """
    predicted = [column.format("pred") for column in COLUMNS]
    if not set(predicted) <= set(predictions.columns):
        raise InputError("curves are drawn from the result of `tension`, in SI units")
    table = parse(frame_sheet(predictions, columns=columns), MIX)
    mixes = table.values[table.shown[predicted[1]].notna()]
    ft_cr, ft, eps_t = table.shown.loc[mixes.index, predicted].to_numpy(dtype=float).T
    amounts, lengths = (
        mixes[[f"{shape}_{part}" for shape in STEEL_FIBRES]].to_numpy() for part in ("pct", "l_mm")
    )
    known = np.where(np.isnan(lengths), 0, np.nan_to_num(amounts))
    mean_length = np.nansum(known * lengths, axis=1) / np.maximum(known.sum(axis=1), 1e-12)
    plain = ~(mixes[list(FIBRE_AMOUNTS)] > 0).any(axis=1).to_numpy()
    Ec = elastic_modulus(mixes["fc_MPa"].fillna(150).to_numpy())
    # Without fibres nothing bridges a crack, so the curve ends where it cracks.
    shape = (
        np.where(plain, ft, ft_cr),
        ft,
        np.where(plain, 0, eps_t),
        Ec,
        np.where(mean_length > 0, mean_length, 13.0) * ~plain,
    )
    strains, stresses = corners(*shape, GAUGE)
    return pd.DataFrame(
        {
            "id": np.repeat(mixes["id"].fillna("mix " + mixes.index.to_series().astype(str)).to_numpy(), 4),
            "point": np.tile(["origin", "cracking", "peak", "end"], len(mixes)),
            "strain": strains.ravel(),
            "stress_MPa": stresses.ravel(),
        }
    )
