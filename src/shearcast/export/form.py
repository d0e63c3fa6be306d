"""One HTML file that runs a model offline. It holds the graph as JSON, and a small interpreter of its operators."""

import base64
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import onnx

from shearcast.core.errors import InputError
from shearcast.export.guarded import LARGEST, NONE, Entry, guarded, schema_of
from shearcast.export.meanings import meaning
from shearcast.learn.storage import checking
from shearcast.learn.storage.cards import HYBRIDS, ONNX, STANDALONE
from shearcast.learn.storage.graph import Graph
from shearcast.tables import mixes
from shearcast.tables.labels import LABELS

TEMPLATES = Path(__file__).with_name("templates")
SCRIPTS = ("interpreter.js", "form.js")
ONLY_KNOWN = {"post_transform": b"NONE", "aggregate_function": b"SUM"}
"""The only values of these attributes that the interpreter knows."""


def _tensor(values: Any) -> dict[str, Any]:
    """JSON has no NaN or infinity, and takes twice the room."""
    values = np.asarray(values, dtype="<f8")
    return {"shape": values.shape, "base64": base64.b64encode(values.tobytes()).decode()}


def _attribute(attribute: onnx.AttributeProto, places: dict[str, int]) -> Any:
    value = onnx.helper.get_attribute_value(attribute)
    match attribute.type:
        case attribute.TENSOR:
            return _tensor(onnx.numpy_helper.to_array(value))
        case attribute.FLOATS:
            return _tensor(value)
        case attribute.GRAPH:
            return _as_json(value, places)
        case attribute.STRINGS:
            return [text.decode().removeprefix("BRANCH_") for text in value]
    return value.decode() if isinstance(value, bytes) else value


def _as_json(graph: onnx.GraphProto, places: dict[str, int]) -> dict[str, Any]:
    """Each value is known by a number, which `places` gives for its name."""

    def numbered(names: Any) -> list[int | None]:
        return [places.setdefault(name, len(places)) if name else None for name in names]

    constants = [onnx.helper.make_node("Constant", [], [one.name], value=one) for one in graph.initializer]
    nodes = [
        [
            node.op_type,
            numbered(node.input),
            numbered(node.output)[0],
            {one.name: _attribute(one, places) for one in node.attribute if one.name != "nodes_hitrates"},
        ]
        for node in (*constants, *graph.node)
    ]
    inputs, outputs = (numbered(value.name for value in ends) for ends in (graph.input, graph.output))
    return {"inputs": inputs, "nodes": nodes, "outputs": outputs}


def _unknown(graph: onnx.GraphProto, known: list[str]) -> Iterator[str]:
    for node in graph.node:
        if node.op_type not in known or len(node.output) > 1:
            yield node.op_type
        for attribute in node.attribute:
            if attribute.type == attribute.GRAPH:
                yield from _unknown(attribute.g, known)
            elif attribute.s != ONLY_KNOWN.get(attribute.name, attribute.s):
                yield f"{node.op_type} with {attribute.s.decode()}"


def _graph(card: dict[str, Any], folder: Path) -> tuple[bytes, dict[str, Any]]:
    if "standalone" in card:
        return (folder / STANDALONE).read_bytes(), card["standalone"]
    if "onnx" not in card or card["file"] in HYBRIDS or "interval" not in card["outputs"][0]:
        raise InputError("the model has no ONNX file that stands alone")
    return guarded(card, (folder / ONNX).read_bytes())


def _table_columns(card: dict[str, Any], inputs: list[Entry]) -> list[Entry]:
    """For a graph that takes a table's own columns: those, with what `guarded_inputs` says of an input."""
    schema, kinds = schema_of(card), card.get("tested_ranges", {}).values()
    tested = {} if kinds else {entry["name"]: entry for entry in card["inputs"]}
    for name in {name for ranges in kinds for name in ranges}:
        ends = [end for ranges in kinds for end in ranges.get(name, ())]
        tested[name] = {"min": min(ends), "max": max(ends)}
    columns = {column.name: column for column in schema.columns}
    groups = {name: group for group, names in LABELS.items() for name in names}
    order = [*groups, *columns]
    return [
        {"min": None, "max": None, **tested.get(column.name, {}), **entry}
        | {"required": (column.name,) in schema.required, "group": groups.get(column.name, "Mix")}
        | {"start": 0 if column.name in schema.none_if_absent else None}
        | {
            "possible": {
                "low": column.low,
                "high": column.high,
                "zero": column.zero or (column.low or 0) <= 0,
            }
        }
        for entry in sorted(inputs, key=lambda entry: order.index(entry["name"]))
        for column in [columns[entry["name"]]]
    ]


def _if_empty(entry: Entry) -> float | None:
    """What an empty field of a condition stands for, if that is within the tests."""
    none = NONE.get(entry["name"]) if entry.get("condition") else None
    return none if none is not None and entry["min"] <= none <= entry["max"] else None


def form_of(card: dict[str, Any], folder: Path) -> dict[str, Any]:
    """What the template `form.html` needs, for the model in `folder`. An `InputError` says why there is none."""
    content, described = _graph(card, folder)
    scripts = [(TEMPLATES / name).read_text(encoding="utf-8") for name in SCRIPTS]
    graph = onnx.load_from_string(content).graph
    if unknown := sorted(set(_unknown(graph, re.findall(r"^  ([A-Z]\w+):", scripts[0], re.M)))):
        raise InputError(f"the page cannot run the ONNX operators {', '.join(unknown)}")
    names, outputs = ([value.name for value in ends] for ends in (graph.input, graph.output))
    example = {name: card["example"]["input"].get(name) for name in names}
    answer = Graph(content).run(
        {name: [np.nan if value is None else value] for name, value in example.items()}
    )
    if why := checking.difference(np.array([card["example"]["output"][:1]]), answer[outputs[0]][:, None]):
        raise InputError(f"on the card's example {why}")

    takes_table = "required" not in described["inputs"][0]
    inputs = _table_columns(card, described["inputs"]) if takes_table else described["inputs"]
    fields = [entry | meaning(entry, card) | {"none": _if_empty(entry)} for entry in inputs]
    words = {entry["name"]: list(entry["codes"]) for entry in described["outputs"] if "codes" in entry}
    numbers = [name for name in outputs if name not in (*words, "in_range")]
    results = [
        meaning({"name": numbers[place]}, card) | {"outputs": numbers[place : place + 3]}
        for place in range(0, len(numbers), 3)
    ]
    is_mix = schema_of(card) is mixes.MIX
    return {
        "scripts": scripts,
        "model": {
            "graph": _as_json(graph, {}),
            "inputs": names,
            "outputs": outputs,
            "fields": fields,
            "results": results,
            "words": words,
            "takes_table": takes_table,
            "one_of": (mixes.FIBRE_AMOUNTS if is_mix else ("As_mm2", "Aps_mm2")) if takes_table else (),
            "largest": LARGEST,
            "example": example,
            "expected": {name: float(values[0]) for name, values in answer.items()},
        },
    }
