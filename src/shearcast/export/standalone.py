"""The recommended models as ONNX files that take a table's own columns, and prepare and refuse as the commands do."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import ndonnx as ndx
import numpy as np
import pandas as pd

from shearcast.core.files import sha256, write_json
from shearcast.core.log import quiet
from shearcast.core.traceable import at_least, at_most, known_or
from shearcast.equations import actions
from shearcast.export.guarded import beyond_tests, vector_graph, without_absent_fibres
from shearcast.export.refusals import any_of, faulty
from shearcast.learn.hybrid import mechanics, scope
from shearcast.learn.hybrid.unified import Answer, Unified
from shearcast.learn.storage import checking, store
from shearcast.learn.storage.cards import STANDALONE
from shearcast.learn.storage.graph import Graph
from shearcast.materials.mixes import tension
from shearcast.members.gaps import columns as inputs
from shearcast.members.gaps.rules import STRAND_DIAMETER
from shearcast.members.materials import UHPC_MIN_STRENGTH
from shearcast.members.units import split_unit
from shearcast.models.learners import MIX_FOLDERS
from shearcast.prediction.beams import predict
from shearcast.prediction.result import MODES
from shearcast.tables import mixes
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.schema import Column, Schema

Columns = Mapping[str, Any]
"""Traced inputs by name."""
MEMBER = ("N_kN", "Vp_kN", "stirrup_angle_deg", "end_mm", "strand_dia_mm")


def _uncounted(x: Columns, found: Answer) -> tuple[Any, Any]:
    """`actions.uncounted` for a graph: the rows that it notes, and those that it refuses."""
    c: Columns = found.inputs
    force = 1000 * known_or(ndx, x["N_kN"], 0.0)
    angle = ndx.where((c["rho_v_pct"] > 0) & (x["stirrup_angle_deg"] > 0), x["stirrup_angle_deg"], 90.0)
    fibrous = (x["Vf_pct"] > 0) | (x["Vf_2_pct"] > 0) | ~ndx.isnan(x["ft_loc_MPa"])
    diameters = ndx.where(
        fibrous & (c["fc_MPa"] >= UHPC_MIN_STRENGTH),
        actions.UHPC_TRANSFER_DIAMETERS + 0 * force,
        actions.TRANSFER_DIAMETERS,
    )
    length = diameters * ndx.where(x["strand_dia_mm"] > 0, x["strand_dia_mm"], STRAND_DIAMETER)
    section = at_most(ndx, at_least(ndx, 0.9 * c["d_mm"], 0.72 * c["h_mm"]), c["a_mm"] / 2)
    flanges = c["top_overhang_mm"] * c["tf_top_mm"] + (c["bf_bot_mm"] - c["bw_mm"]) * c["tf_bot_mm"]
    unsafe = (
        force > 0,
        -force > actions.MODERATE * c["fc_MPa"] * (c["bw_mm"] * c["h_mm"] + flanges),
        angle < 45 * (1 - 1e-6),
        (c["fpe_MPa"] > 0) & (x["end_mm"] + section < length),
    )
    return (force < 0) | (x["Vp_kN"] > 0) | (angle < 90), any_of(unsafe)


def _beams(model: store.StoredModel, x: Columns) -> dict[str, Any]:
    found = model.native.answer(ndx, x)
    noted, unsafe = _uncounted(x, found)
    no_steel = mechanics.steel_ratio(found.inputs) == 0
    refused = faulty(BEAM, x) | unsafe | no_steel | scope.overlap(found)
    beyond = any_of(rows for _, rows in scope.beyond_tests(found, model.card["tested_ranges"]))
    values = {
        "V_hybrid_kN": found.V,
        "V_hybrid_lo_kN": found.low,
        "V_hybrid_hi_kN": found.high,
        "hybrid_mode": found.failure.bends.astype(ndx.float64),
    }
    return {name: ndx.where(refused, np.nan, each) for name, each in values.items()} | {
        "in_range": ~(refused | noted | beyond)
    }


def _mixes(model: store.StoredModel, given: Columns) -> dict[str, Any]:
    x = without_absent_fibres(given)
    refused = faulty(mixes.TO_PREDICT, given) | ~any_of(~ndx.isnan(x[name]) for name in mixes.FIBRE_AMOUNTS)
    beyond = [x[mixes.RATE] >= mixes.DYNAMIC_RATE, *beyond_tests(model.card["inputs"], x)]
    Y, values = model.native.traced(ndx, {name: x[name] for name in model.inputs}), {}
    for at, column in enumerate(mixes.PREDICTED):
        factors = model.card["outputs"][at].get("interval")
        for place, (end, side) in enumerate((("pred", ""), ("lo", "low"), ("hi", "high"))):
            each = Y[:, at] * factors.get(side, 1.0) if factors else Y[:, 3 * at + place]
            values[column.format(end)] = ndx.where(refused, np.nan, each)
    return values | {"in_range": ~(refused | any_of(beyond))}


def as_numbers(table: pd.DataFrame, entries: list[dict[str, Any]]) -> dict[str, Any]:
    """The graph's inputs from a table under Shearcast's own column names."""
    found = {}
    for entry in entries:
        cells = table.reindex(columns=[entry["name"]]).iloc[:, 0]
        found[entry["name"]] = (cells.map(entry["codes"]) if "codes" in entry else cells).to_numpy(
            dtype=float
        )
    return found


def _entry(column: Column) -> dict[str, Any]:
    codes = {"codes": {text: at for at, text in enumerate(column.choices)}} if column.choices else {}
    return {"name": column.name, "unit": split_unit(column.name)[1], **codes}


def _command(model: store.StoredModel, table: pd.DataFrame) -> pd.DataFrame:
    with quiet():
        if isinstance(model.native, Unified):
            found = predict(table, "hybrid", models=model.folder.parent)
            return found.assign(hybrid_mode=found["hybrid_mode"].map({MODES[0]: 0.0, MODES[1]: 1.0}))
        preset = next(name for name, folder in MIX_FOLDERS.items() if folder == model.folder.name)
        return tension(table, preset=preset, models=model.folder.parent)


def _mismatch(model: store.StoredModel, table: pd.DataFrame, entries: list[dict[str, Any]]) -> str:
    table = table.reindex(columns=[entry["name"] for entry in entries]).reset_index(drop=True)
    # Some cells from other rows make new beams, and impossible ones.
    swapped = np.random.default_rng(0).random(table.shape) < 0.1
    table = pd.concat([table, table.mask(swapped, checking.shuffled(table))], ignore_index=True)
    expected = _command(model, table)
    found = Graph(model.folder / STANDALONE).run(as_numbers(table, entries))
    expected["in_range"] = expected["in_range"].fillna(False)
    return checking.difference(
        expected[list(found)].to_numpy(dtype=float), np.column_stack(list(found.values()))
    )


def add(folder: Path, tests: pd.DataFrame) -> None:
    """Put the file beside a stored model and on its card, if it matches the command on `tests` and the like."""
    model = store.load(folder)
    kinds: Mapping[bool, tuple[Schema, tuple[str, ...], Callable[..., dict[str, Any]]]] = {
        True: (BEAM, (*inputs.NAMES, *MEMBER), _beams),
        False: (mixes.MIX, (*mixes.INPUTS, mixes.RATE), _mixes),
    }
    schema, names, answer = kinds[isinstance(model.native, Unified)]
    entries = [_entry(column) for column in schema.columns if column.name in names]
    content, described = vector_graph(
        entries, partial(answer, model), {"hybrid_mode": {"shear": 0, "flexure": 1}}
    )
    (folder / STANDALONE).write_bytes(content)
    if why := _mismatch(model, tests.iloc[checking.some_rows(len(tests))], entries):
        entry: dict[str, Any] = checking.withdrawn(folder / STANDALONE, model.card["name"], why, "standalone")
    else:
        entry = {"standalone": {"file": STANDALONE, "sha256": sha256(folder / STANDALONE), **described}}
    write_json(folder / store.CARD, model.card | entry)
