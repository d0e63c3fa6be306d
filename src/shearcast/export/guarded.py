"""A bare `model.onnx` with its card's checks around it, in the form of a `standalone.onnx`.

The graph takes each input by its name, refuses an impossible row, and gives the values, their intervals and `in_range`.
"""

import json
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import ndonnx as ndx
import numpy as np
import onnx
import spox

from shearcast.core.formula import parse
from shearcast.core.traceable import known_or
from shearcast.equations.scope import outside
from shearcast.export.refusals import any_of, contradictions, worked_out
from shearcast.learn.own.variables import DERIVED
from shearcast.learn.storage.export import tracing
from shearcast.learn.training.encoding import MAY_BE_ZERO
from shearcast.members.units import split_unit
from shearcast.tables import mixes
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.schema import Schema

Columns = Mapping[str, Any]
"""Traced inputs by name."""
Entry = dict[str, Any]
NONE = {"b_bw": 1.0} | dict.fromkeys(
    ("F", "rho_v_fyv_MPa", "rho_h_fyh_MPa", "sigma_p_MPa", "fibre_index", *mixes.MIX.none_if_absent), 0.0
)
"""What a beam has without a flange, fibres, web steel or prestress, and a mix without one of its parts."""
LARGEST = 1e15
"""The limit of a number that has no other."""


def vector_graph(
    inputs: list[Entry], answer: Callable[[Columns], Columns], codes: Mapping[str, Mapping[str, int]] = {}
) -> tuple[bytes, dict[str, list[Entry]]]:
    """An ONNX file with a vector for each input, and the card's entry on it. `codes` are those of its outputs."""
    x = {entry["name"]: ndx.argument(shape=("rows",), dtype=ndx.float64) for entry in inputs}
    with tracing():
        results = dict(answer(x))
        graph = ndx.build(x, results)
    for output in graph.graph.output:
        output.type.tensor_type.shape.dim[0].dim_param = "rows"
    outputs = [{"name": name, **({"codes": codes[name]} if name in codes else {})} for name in results]
    described = {"inputs": inputs, "outputs": outputs}
    graph.doc_string = f"One float64 vector for each input, NaN where unknown. {json.dumps(described)}"
    return graph.SerializeToString(), described


def beyond_tests(inputs: list[Entry], x: Columns) -> Iterator[Any]:
    """The rows outside each input's tested range."""
    for entry in inputs:
        yield from (x[entry["name"]] == entry["codes"][word] for word in entry.get("of_one_programme", ()))
        if entry["min"] is not None:
            (rows,) = outside(entry["name"], x[entry["name"]], entry["min"], entry["max"]).values()
            yield rows & (x[entry["name"]] != 0) if entry["zero"] else rows


def without_absent_fibres(given: Columns) -> dict[str, Any]:
    """A fibre that is not in the mix has size 0."""
    x = dict(given)
    for shape in mixes.STEEL_FIBRES:
        for size in (f"{shape}_l_mm", f"{shape}_d_mm"):
            if size in x and f"{shape}_pct" in x:
                x[size] = ndx.where(x[f"{shape}_pct"] == 0, 0.0, x[size])
    return x


def schema_of(card: dict[str, Any]) -> Schema:
    """Only Shearcast's own cards do not say what they are `of`, and go by their names."""
    is_of_mixes = card["of"] == "mixes" if "of" in card else card["name"].startswith("tension")
    return mixes.MIX if is_of_mixes else BEAM


def _possible(entry: Entry, schema: Schema) -> Entry:
    """From `low` to `high`, and 0 only with `zero`: a table's limits, widened to all that was tested."""
    name, least, most = entry["name"], entry["min"] or 0.0, entry["max"] or 0.0
    column = next((column for column in schema.readable if column.name == name), None)
    if column and column.low is not None and column.high is not None:
        low, high = column.low, column.high
    else:
        low, high = -LARGEST if entry.get("user_column") else NONE.get(name, 0.0), LARGEST
    # To a table, a flange or a plate of size 0 is none or unknown. The model has never seen that as 0.
    means_none = name in (*MAY_BE_ZERO, "Aps_mm2") or bool(column and column.zero and schema is mixes.MIX)
    zero = least <= 0 or entry["zero"] or means_none or bool(column and column.low == 0) or low < 0
    return {"low": min(low, least) if least else low, "high": max(high, most), "zero": zero}


def _conditions(card: dict[str, Any]) -> list[Entry]:
    """What the model has no input for, but holds only within the tests' range."""
    return [
        {"name": name, "unit": split_unit(name)[1], "min": low, "max": high, "zero": False}
        for name, (low, high) in card.get("also_tested", {}).items()
    ]


def _ours(card: dict[str, Any], x: Columns) -> dict[str, Any]:
    """Those of `x` that mean what Shearcast means by their names."""
    columns = [column.name for column in schema_of(card).columns]
    others = [
        entry["name"]
        for entry in card["inputs"]
        if "codes" in entry or (entry.get("user_column") and entry["name"] not in columns)
    ]
    return {name: values for name, values in x.items() if name not in others}


def _formulas(card: dict[str, Any]) -> dict[str, str]:
    """For the conditions that follow from the inputs."""
    inputs, formulas = _ours(card, dict.fromkeys(entry["name"] for entry in card["inputs"])), dict(DERIVED)
    if "Aps_mm2" not in inputs and card.get("also_tested", {}).get("sigma_p_MPa") == [0, 0]:
        formulas["rho_w_pct"] = formulas["rho_w_pct"].replace("Aps_mm2", "0")
    return {
        name: formulas[name]
        for name in card.get("also_tested", {})
        if name in formulas and set(parse(formulas[name]).names) <= set(inputs)
    }


def guarded_inputs(card: dict[str, Any]) -> list[Entry]:
    """The card's inputs, and then each `condition` that does not follow from them."""
    schema, names = schema_of(card), [*(entry["name"] for entry in card["inputs"]), *_formulas(card)]
    inputs = [entry | {"required": not entry.get("gaps")} for entry in card["inputs"]]
    conditions = [entry | {"condition": True} for entry in _conditions(card) if entry["name"] not in names]
    return [
        entry if "codes" in entry else entry | {"possible": _possible(entry, schema)}
        for entry in inputs + conditions
    ]


def _impossible(entry: Entry, values: Any) -> Any:
    if "codes" in entry:
        return ~ndx.isnan(values) & ~any_of(values == code for code in entry["codes"].values())
    limits = entry["possible"]
    beyond = (values < limits["low"]) | (values > limits["high"])
    return beyond & (values != 0) if limits["zero"] else beyond | (values == 0)


def _answer(card: dict[str, Any], bare: bytes, given: Columns) -> Columns:
    schema, inputs = schema_of(card), guarded_inputs(card)
    x = without_absent_fibres(given) if schema is mixes.MIX else dict(given)
    X = ndx.stack([x[entry["name"]] for entry in card["inputs"]], axis=1)
    (result,) = spox.inline(onnx.load_from_string(bare))(X.unwrap_spox()).values()
    Y = ndx.reshape(ndx.asarray(result), (-1, len(card["outputs"])))

    formulas, ours = _formulas(card), _ours(card, x)
    for entry in _conditions(card):
        if (name := entry["name"]) in formulas:
            x[name] = worked_out(formulas[name], ours)
            inputs.append(entry | {"possible": _possible(entry, schema)})
        elif name in NONE and name in ours:
            x[name] = known_or(ndx, x[name], NONE[name])
    faults = [_impossible(entry, x[entry["name"]]) for entry in inputs]
    faults += [ndx.isnan(x[entry["name"]]) for entry in inputs if entry.get("required")]
    faults += [~((Y[:, place] > 0) & (Y[:, place] < LARGEST)) for place in range(len(card["outputs"]))]
    refused = any_of([*faults, *contradictions(schema, ours)])
    doubted = any_of([*beyond_tests(inputs, x), *(ndx.isnan(x[entry["name"]]) for entry in inputs)])

    results = {}
    for place, output in enumerate(card["outputs"]):
        results[output["name"]] = values = ndx.where(refused, np.nan, Y[:, place])
        results |= {f"{output['name']}_{end}": values * output["interval"][end] for end in ("low", "high")}
    return results | {"in_range": ~(refused | doubted)}


def guarded(card: dict[str, Any], bare: bytes) -> tuple[bytes, dict[str, list[Entry]]]:
    """As `vector_graph`, for a model whose card has the factors of its interval."""
    return vector_graph(guarded_inputs(card), partial(_answer, card, bare))
