"""Stored models as ONNX, with their scaling inside.

Every file takes one float64 matrix `X`, with the card's inputs as columns, and gives one, `Y`, with its outputs.
"""

from collections.abc import Sequence
from typing import Any

import ndonnx as ndx
import numpy as np
from spox._future import ValuePropBackend, value_prop_backend

from shearcast.learn.storage.estimators import traced, traced_trees


def tracing() -> Any:
    """A context or decorator. Outside it, each constant starts a session of onnxruntime.

    spox offers the switch as experimental. Without it, tracing a study's models takes 25 s in place of 10.
    """
    return value_prop_backend(ValuePropBackend.REFERENCE)


@tracing()
def as_onnx(model: Any, inputs: Sequence[str], outputs: int, optional: int = 0) -> bytes:
    """`model` is a learner or a stored model's native part. A caller may leave out the last `optional` columns."""
    X = given = ndx.argument(shape=("rows", "columns" if optional else len(inputs)), dtype=ndx.float64)
    if optional:
        X = ndx.concat([given, given[:, :1] * ndx.asarray(np.full((1, optional), np.nan))], axis=1)
    model = getattr(model, "network", model)
    if hasattr(model, "traced"):
        Y = model.traced(ndx, {name: X[:, position] for position, name in enumerate(inputs)})
    else:
        Y = traced_trees(model.booster, X) if hasattr(model, "booster") else traced(model.estimator, X)
    graph = ndx.build({"X": given}, {"Y": ndx.reshape(Y, (-1, outputs))})
    graph.graph.output[0].type.tensor_type.shape.dim[0].dim_param = "rows"
    graph.doc_string = f"Columns of X: {', '.join(inputs)}. See card.json."
    return graph.SerializeToString()
