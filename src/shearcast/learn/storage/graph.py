"""A stored ONNX file, opened to answer with."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shearcast.core.arrays import FloatArray

BLOCK = 2000
"""Rows that are run at a time: a graph holds a number for each pair of a row and a training test."""


class Graph:
    def __init__(self, file: Path | bytes) -> None:
        self.content = file if isinstance(file, bytes) else file.read_bytes()

    def __reduce__(self) -> tuple[type, tuple[bytes]]:
        """A session cannot be copied, or sent to another process."""
        return Graph, (self.content,)

    @cached_property
    def session(self) -> Any:
        import onnxruntime

        options = onnxruntime.SessionOptions()
        # Its own threads would not survive in a forked worker, and its advice on graphs is of no use to a user.
        options.intra_op_num_threads, options.log_severity_level = 1, 3
        return onnxruntime.InferenceSession(self.content, options, providers=["CPUExecutionProvider"])

    def run(self, columns: Mapping[str, ArrayLike]) -> dict[str, Any]:
        """Its outputs by name. It takes those of `columns` that it has an input for."""
        inputs = {
            node.name: np.asarray(columns[node.name], dtype=float) for node in self.session.get_inputs()
        }
        count = len(next(iter(inputs.values())))
        blocks = [
            self.session.run(None, {name: values[start : start + BLOCK] for name, values in inputs.items()})
            for start in range(0, max(count, 1), BLOCK)
        ]
        names = [node.name for node in self.session.get_outputs()]
        return dict(zip(names, map(np.concatenate, zip(*blocks, strict=True)), strict=True))

    def predict(self, X: pd.DataFrame) -> FloatArray:
        """For a `model.onnx`, in the shape that its native model gives."""
        Y = self.run({"X": X.to_numpy(dtype=float)})["Y"]
        return Y[:, 0] if Y.shape[1] == 1 else Y
