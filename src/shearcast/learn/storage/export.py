"""Stored models as ONNX, with their scaling inside.

Every file takes one float64 matrix `X`, with the card's inputs as columns, and gives one, `Y`, with its outputs.
Trees go through their libraries' converters. All else is traced in float64 from array code, because converted
kernels have differed from scikit-learn's.
"""

import copy
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import ndonnx as ndx
import numpy as np
import spox
from spox._future import ValuePropBackend, value_prop_backend

from shearcast.core.traceable import product

OPSETS = {"": 17, "ai.onnx.ml": 3}


def tracing() -> Any:
    """A context or decorator. Outside it, each constant starts a session of onnxruntime.

    spox offers the switch as experimental. Without it, tracing a study's models takes 25 s in place of 10.
    """
    return value_prop_backend(ValuePropBackend.REFERENCE)


def _inlined(graph: Any, X: Any) -> Any:
    """Trees compare in float32, as they did when they were fitted."""
    (result,) = spox.inline(graph)(X.astype(ndx.float32).unwrap_spox()).values()
    return ndx.reshape(ndx.asarray(result).astype(ndx.float64), (-1, 1))


def traced_trees(booster: Any, X: Any) -> Any:
    from onnxmltools import convert_xgboost
    from onnxmltools.convert.common.data_types import FloatTensorType

    unnamed = copy.copy(booster)
    unnamed.feature_names = None
    return _inlined(
        convert_xgboost(unnamed, "trees", [("X", FloatTensorType([None, booster.num_features()]))]), X
    )


def _squared_distances(X: Any, rows: Any) -> Any:
    return ndx.sum((X[:, None, :] - ndx.asarray(rows[None])) ** 2, axis=2)


def _gaussian_process(process: Any, X: Any) -> Any:
    size, shape = process.kernel_.k1.k1.constant_value, process.kernel_.k1.k2
    squared = _squared_distances(X, process.X_train_) / float(shape.length_scale) ** 2
    if hasattr(shape, "alpha"):
        near = (1 + squared / (2 * float(shape.alpha))) ** -float(shape.alpha)
    elif not hasattr(shape, "nu"):
        near = ndx.exp(-squared / 2)
    else:
        r = ndx.sqrt(2 * shape.nu * squared)
        near = {0.5: ndx.exp(-r), 2.5: (1 + r + r * r / 3) * ndx.exp(-r)}[shape.nu]
    centre, spread = (float(np.ravel(each)[0]) for each in (process._y_train_mean, process._y_train_std))
    return centre + spread * product(ndx, near, size * process.alpha_.reshape(-1, 1))


def _support_vectors(svm: Any, X: Any) -> Any:
    if svm.kernel == "rbf":
        near = ndx.exp(-float(svm.gamma) * _squared_distances(X, svm.support_vectors_))
    else:
        near = product(ndx, X, svm.support_vectors_.T)
        near = (float(svm.gamma) * near + svm.coef0) ** svm.degree if svm.kernel == "poly" else near
    return product(ndx, near, svm.dual_coef_.T) + float(svm.intercept_[0])


def _scikit(step: Any, X: Any) -> Any:
    kind = type(step).__name__
    if kind == "TransformedTargetRegressor":
        if step.inverse_func is np.exp:
            return ndx.exp(_scikit(step.regressor_, X))
        at_0, at_1 = step.transformer_.inverse_transform([[0.0], [1.0]])[:, 0].tolist()
        return at_0 + (at_1 - at_0) * _scikit(step.regressor_, X)
    if kind == "Pipeline":
        for _, part in step.steps:
            X = _scikit(part, X)
        return X
    if kind == "StandardScaler":
        return (X - ndx.asarray(step.mean_)) / ndx.asarray(step.scale_)
    if kind == "MinMaxScaler":
        return X * ndx.asarray(step.scale_) + ndx.asarray(step.min_)
    if kind == "MLPRegressor" and step.activation == "tanh":
        for layer, (weights, bias) in enumerate(zip(step.coefs_, step.intercepts_, strict=True)):
            X = product(ndx, ndx.tanh(X) if layer else X, weights) + ndx.asarray(bias)
        return X
    if kind == "PolynomialFeatures":
        padded = ndx.concat([X, 0 * X[:, :1] + 1], axis=1)
        pairs = np.array([[*np.flatnonzero(powers), len(powers)][:2] for powers in step.powers_])
        return ndx.take(padded, ndx.asarray(pairs[:, 0]), axis=1) * ndx.take(
            padded, ndx.asarray(pairs[:, 1]), axis=1
        )
    if kind == "GaussianProcessRegressor":
        return _gaussian_process(step, X)
    if kind == "SVR":
        return _support_vectors(step, X)
    if hasattr(step, "coef_"):
        linear = product(ndx, X, step.coef_.reshape(-1, 1)) + float(step.intercept_)
        return ndx.exp(linear) if kind in ("GammaRegressor", "PoissonRegressor") else linear
    from skl2onnx import to_onnx

    return _inlined(to_onnx(step, np.zeros((1, step.n_features_in_), np.float32), target_opset=OPSETS), X)


@tracing()
def write_onnx(model: Any, inputs: Sequence[str], outputs: int, path: Path, optional: int = 0) -> Path:
    """`model` is a learner or a stored model's native part. A caller may leave out the last `optional` columns."""
    X = given = ndx.argument(shape=("rows", "columns" if optional else len(inputs)), dtype=ndx.float64)
    if optional:
        X = ndx.concat([given, given[:, :1] * ndx.asarray(np.full((1, optional), np.nan))], axis=1)
    model = getattr(model, "network", model)
    if hasattr(model, "traced"):
        Y = model.traced(ndx, {name: X[:, position] for position, name in enumerate(inputs)})
    else:
        Y = traced_trees(model.booster, X) if hasattr(model, "booster") else _scikit(model.estimator, X)
    graph = ndx.build({"X": given}, {"Y": ndx.reshape(Y, (-1, outputs))})
    graph.graph.output[0].type.tensor_type.shape.dim[0].dim_param = "rows"
    graph.doc_string = f"Columns of X: {', '.join(inputs)}. See card.json."
    path.write_bytes(graph.SerializeToString())
    return path
