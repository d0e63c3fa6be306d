"""Tensile properties of each mix by a learned model."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.arrays import Notes
from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.core.notes import anywhere, assumed, refusal
from shearcast.learn.storage import store
from shearcast.materials.curves import curve_corners
from shearcast.members.gaps.rules import RULES
from shearcast.members.units import Units, in_us_units
from shearcast.models.learners import MIX_FAMILIES, MIX_FOLDERS, mix_models
from shearcast.models.loading import trained
from shearcast.results.beside_input import beside_input
from shearcast.results.caveats import RowCaveats
from shearcast.results.usable_rows import usable_rows
from shearcast.tables.mixes import (
    DYNAMIC_RATE,
    FIBRE_AMOUNTS,
    INPUTS,
    PREDICTED,
    RATE,
    TO_PREDICT,
    is_dynamic,
    network_inputs,
)
from shearcast.tables.table import Table, frame_sheet, parse


class MixProperties(NamedTuple):
    values: pd.DataFrame
    notes: Notes


def mix_properties(rows: pd.DataFrame, model: store.StoredModel) -> MixProperties:
    """Predictions, their 90% intervals and `in_range` for checked mix rows, and the notes on them."""
    X = network_inputs(rows).assign(**{RATE: rows[RATE]})[model.inputs]
    no_fibre_data = X[list(FIBRE_AMOUNTS)].isna().all(axis=1).to_numpy()
    ends = {
        end: np.where(no_fibre_data[:, None], np.nan, values)
        for end, values in zip(("pred", "lo", "hi"), model.with_interval(X), strict=True)
    }
    results = pd.DataFrame(
        {
            column.format(end): values[:, place]
            for place, column in enumerate(PREDICTED)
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
    gaps: Notes = {
        assumed(name, f"{value:.3g}"): X[name].isna().to_numpy() & ~no_fibre_data
        for name, value in zip(model.inputs, model.native.fill, strict=True)
    }
    refused: Notes = {refusal("every fibre amount is empty (write 0 for none)"): no_fibre_data}
    return MixProperties(results, refused | gaps | beyond)


def _recommended(models: Path | None) -> str:
    """The averaged model's name. A study that has trained only the network is served by that."""
    composite, network = (store.find(folder, models) for folder in MIX_FOLDERS.values())
    if network and (composite is None or composite.parent != network.parent):
        return "tension_network"
    # Earlier releases chose between the two, and their studies keep their numbers.
    leads = composite is None or store.read_card(composite).get("leads", True)
    return "tension_composite" if leads else "tension_network"


def tension_names(models: Path | None) -> list[str]:
    """Every name for a model of mixes, but those of the user's own. `tension` is the recommended one."""
    return ["tension", *MIX_FOLDERS, *mix_models(models)]


def tension_model(preset: str | None, models: Path | None) -> store.StoredModel:
    """By one of `tension_names` or its last part, such as `network`; without one, the recommended model."""
    if preset is None or preset == "tension":
        preset = _recommended(models)
    if folder := MIX_FOLDERS.get(preset) or MIX_FOLDERS.get(f"tension_{preset}"):
        return trained(folder, models)
    if preset in mix_models(models):
        return trained(preset, models)
    for group in MIX_FAMILIES:
        if store.find(f"{group}/{preset}", models):
            return trained(f"{group}/{preset}", models)
    raise InputError(
        f"there is no trained preset {preset!r}; `dvc repro` trains those of params.yaml, searched and strain_rate"
    )


def _with_other_tests(results: pd.DataFrame, rows: pd.DataFrame) -> Notes:
    """Weigh each prediction against what a bending or a splitting test implies, by their precisions."""
    notes = {}
    tests = {
        "ft_flexural_MPa": (RULES.from_flexural, RULES.spread_by_bending),
        "ft_split_MPa": (RULES.from_split, RULES.spread_by_bending),
    }
    for name, (factor, spread) in tests.items():
        if name in rows and (tested := rows[name].notna()).any():
            model_spread = np.log(results["ft_hi_MPa"] / results["ft_lo_MPa"]) / 3.29
            weight = (model_spread**2 / (model_spread**2 + spread**2)).where(tested, 0)
            shift = ((factor / RULES.from_direct * rows[name] / results["ft_pred_MPa"]) ** weight).fillna(1)
            for column in PREDICTED[:2]:
                middle = results[column.format("pred")].copy()
                for end in ("pred", "lo", "hi"):
                    results[column.format(end)] = (
                        shift * middle * (results[column.format(end)] / middle) ** np.sqrt(1 - weight)
                    )
            notes[f"the strength is weighed against {name}"] = tested.to_numpy()
    return notes


def _ignored(table: Table, rows: pd.DataFrame, model: store.StoredModel) -> list[str]:
    """The given inputs that leave the strength as it is, when they are raised by a fifth."""
    present = [name for name in (*INPUTS, "fc_MPa") if name in table.headers and (rows[name] > 0).any()]
    tried = pd.concat(
        [rows, *(rows.assign(**{name: 1.2 * rows[name]}) for name in present)], ignore_index=True
    )
    strength, *raised = (
        mix_properties(tried, model).values["ft_pred_MPa"].to_numpy().reshape(len(present) + 1, -1)
    )
    return [
        table.headers[name][0]
        for name, changed in zip(present, raised, strict=True)
        if not (np.abs(changed / strength - 1) > 0.001).any()
    ]


def tension_table(
    table: Table,
    preset: str | None = None,
    models: Path | None = None,
    strict: bool = False,
    units: Units = "si",
    keep_curves: Callable[[pd.DataFrame], None] | None = None,
) -> pd.DataFrame:
    rows, model = usable_rows(table, strict), tension_model(preset, models)
    results, notes = mix_properties(rows, model)
    notes |= _with_other_tests(results, rows)
    if ignored := _ignored(table, rows.iloc[:20], model):
        log.warning("these inputs do not change the strength by this model: %s", ", ".join(ignored))
    if keep_curves:
        points = curve_corners(table, RowCaveats.of(table.caveats, rows.index).applied_to(results))
        keep_curves(in_us_units(points) if units == "us" else points)
    return beside_input(table, results, notes, units)


def tension(
    frame: pd.DataFrame,
    *,
    preset: str | None = None,
    models: str | Path | None = None,
    strict: bool = False,
    units: Units = "si",
    columns: Mapping[str, str] | None = None,
    reading: str | Path | None = None,
) -> pd.DataFrame:
    """The mix table `frame`, with cracking stress, strength and strain, their 90% intervals, and `in_range`."""
    table = parse(frame_sheet(frame, columns=columns, reading=reading), TO_PREDICT)
    return tension_table(table, preset, Path(models) if models else None, strict, units).set_axis(frame.index)
