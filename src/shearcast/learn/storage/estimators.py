"""Fitted estimators as parts of an ONNX graph.

Kernels, networks and linear models are traced in float64 from array code, because converted kernels have differed
from scikit-learn's. All else goes through its library's converter.
"""

import copy
import math
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ndonnx as ndx
import numpy as np
import spox

from shearcast.core.arrays import FloatArray
from shearcast.core.traceable import at_least, product

OPSETS = {"": 17, "ai.onnx.ml": 3}
ACTIVATIONS: dict[str, Callable[[Any], Any]] = {
    "identity": lambda X: X,
    "tanh": ndx.tanh,
    "relu": lambda X: at_least(ndx, X, 0.0),
    "logistic": lambda X: 1 / (1 + ndx.exp(-X)),
}
UFUNCS: dict[Any, Callable[[Any], Any]] = {
    np.log: ndx.log,
    np.log1p: lambda X: ndx.log(1 + X),
    np.log10: lambda X: ndx.log(X) / math.log(10),
    np.sqrt: ndx.sqrt,
}


def _inlined(graph: Any, X: Any, width: int = 1) -> Any:
    """Trees compare in float32, as they did when they were fitted."""
    (result,) = spox.inline(graph)(X.astype(ndx.float32).unwrap_spox()).values()
    return ndx.reshape(ndx.asarray(result).astype(ndx.float64), (-1, width))


def _tree_inputs(count: int) -> list[tuple[str, Any]]:
    from onnxmltools.convert.common.data_types import FloatTensorType

    return [("X", FloatTensorType([None, count]))]


def traced_trees(booster: Any, X: Any) -> Any:
    from onnxmltools import convert_xgboost

    unnamed = copy.copy(booster)
    unnamed.feature_names = None
    return _inlined(convert_xgboost(unnamed, "trees", _tree_inputs(booster.num_features())), X)


def _rounded_down(exact: FloatArray) -> FloatArray:
    """The largest float32 at or below each threshold, which parts float32 values as the threshold does."""
    near = exact.astype(np.float32)
    return np.where(near > exact, np.nextafter(near, np.float32(-np.inf)), near).astype(float)


def _histogram_trees(trees: Any, X: Any) -> Any:
    trees = copy.deepcopy(trees)
    for (tree,) in trees._predictors:
        tree.nodes["num_threshold"] = _rounded_down(tree.nodes["num_threshold"])
    return _converted(trees, X)


def _lightgbm(trees: Any, X: Any) -> Any:
    from onnxmltools import convert_lightgbm

    def rounded(line: re.Match[str]) -> str:
        return " ".join(map(repr, _rounded_down(np.array(line[0].split(), dtype=float)).tolist()))

    text = re.sub(r"(?m)(?<=^threshold=).*", rounded, trees.booster_.model_to_string())
    booster = type(trees.booster_)(model_str=re.sub(r"(?m)^tree_sizes=.*\n", "", text))
    return _inlined(convert_lightgbm(booster, "trees", _tree_inputs(trees.n_features_in_)), X)


def _catboost(trees: Any, X: Any) -> Any:
    import onnx

    with tempfile.TemporaryDirectory() as scratch:
        trees.save_model(str(Path(scratch, "trees.onnx")), format="onnx")
        graph = onnx.load(Path(scratch, "trees.onnx"))
    # CatBoost calls its output a vector, although the operator gives a matrix; and it names no standard opset.
    graph.graph.output[0].type.tensor_type.shape.dim.add().dim_value = 1
    graph.opset_import.append(onnx.helper.make_opsetid("", OPSETS[""]))
    return _inlined(graph, X)


def _converted(step: Any, X: Any) -> Any:
    from skl2onnx import to_onnx

    example = np.ones((1, step.n_features_in_), np.float32)
    width = 1 if hasattr(step, "predict") else step.transform(example).shape[1]
    return _inlined(to_onnx(step, example, target_opset=OPSETS), X, width)


def _squared_distances(X: Any, rows: Any) -> Any:
    squares = ndx.sum(X * X, axis=1)[:, None] + ndx.asarray(np.sum(rows * rows, axis=1)[None])
    return ndx.abs(squares - 2 * product(ndx, X, rows.T))


def _covariances(kernel: Any, X: Any, rows: Any) -> Any:
    """Between new rows and the training `rows`, under a kernel of scikit-learn's Gaussian processes."""
    kind = type(kernel).__name__
    if kind in ("Sum", "Product"):
        first, second = _covariances(kernel.k1, X, rows), _covariances(kernel.k2, X, rows)
        return first + second if kind == "Sum" else first * second
    if kind in ("ConstantKernel", "WhiteKernel"):
        return float(getattr(kernel, "constant_value", 0))
    if kind == "DotProduct":
        return product(ndx, X, rows.T) + float(kernel.sigma_0) ** 2
    lengths = np.asarray(kernel.length_scale, dtype=float)
    squared = _squared_distances(X / ndx.asarray(lengths), rows / lengths)
    if kind == "RationalQuadratic":
        return (1 + squared / (2 * float(kernel.alpha))) ** -float(kernel.alpha)
    if kind == "RBF":
        return ndx.exp(-squared / 2)
    r = ndx.sqrt(2 * kernel.nu * squared)
    polynomials: dict[float, Any] = {0.5: 1.0, 1.5: 1 + r, 2.5: 1 + r + r * r / 3}
    return polynomials[kernel.nu] * ndx.exp(-r)


def _gaussian_process(process: Any, X: Any) -> Any:
    centre, spread = np.ravel([process._y_train_mean, process._y_train_std]).tolist()
    near = _covariances(process.kernel_, X, process.X_train_)
    return centre + spread * product(ndx, near, process.alpha_.reshape(-1, 1))


def _similarities(machine: Any, gamma: float, X: Any, rows: Any) -> Any:
    """Under the kernel that an SVM or a kernel ridge names."""
    if machine.kernel == "rbf":
        return ndx.exp(-gamma * _squared_distances(X, rows))
    products = product(ndx, X, rows.T)
    if machine.kernel == "linear":
        return products
    shifted = gamma * products + float(machine.coef0)
    return ndx.tanh(shifted) if machine.kernel == "sigmoid" else shifted**machine.degree


def _support_vectors(svm: Any, X: Any) -> Any:
    if not len(svm.support_vectors_):
        return 0 * X[:, :1] + float(svm.intercept_[0])
    near = _similarities(svm, float(svm._gamma), X, svm.support_vectors_)
    return product(ndx, near, svm.dual_coef_.T) + float(svm.intercept_[0])


def _kernel_ridge(ridge: Any, X: Any) -> Any:
    near = _similarities(ridge, float(ridge.gamma or 1 / ridge.n_features_in_), X, ridge.X_fit_)
    return product(ndx, near, ridge.dual_coef_.reshape(-1, 1))


def _network(network: Any, X: Any) -> Any:
    for layer, (weights, bias) in enumerate(zip(network.coefs_, network.intercepts_, strict=True)):
        X = product(ndx, ACTIVATIONS[network.activation](X) if layer else X, weights) + ndx.asarray(bias)
    return X


def _transformed_target(wrapper: Any, X: Any) -> Any:
    if wrapper.inverse_func is np.exp:
        return ndx.exp(traced(wrapper.regressor_, X))
    at_0, at_1 = wrapper.transformer_.inverse_transform([[0.0], [1.0]])[:, 0].tolist()
    return at_0 + (at_1 - at_0) * traced(wrapper.regressor_, X)


def _pipeline(pipeline: Any, X: Any) -> Any:
    for _, step in pipeline.steps:
        X = traced(step, X)
    return X


def _scaler(scaler: Any, X: Any) -> Any:
    at_0, at_1 = scaler.transform(np.repeat([[0.0], [1.0]], scaler.n_features_in_, axis=1))
    return X * ndx.asarray(at_1 - at_0) + ndx.asarray(at_0)


def _polynomial(features: Any, X: Any) -> Any:
    """Each term is a product of as many columns as the degree, some of which may be a column of ones."""
    count, degree = features.n_features_in_, features.powers_.sum(axis=1).max()
    factors = [
        np.repeat(np.arange(count + 1), [*powers, degree - sum(powers)]) for powers in features.powers_
    ]
    padded = ndx.concat([X, 0 * X[:, :1] + 1], axis=1)
    return math.prod(ndx.take(padded, ndx.asarray(columns), axis=1) for columns in np.transpose(factors))


def _function(step: Any, X: Any) -> Any:
    return X if step.func is None else UFUNCS[step.func](X)


def _by_column(step: Any, X: Any) -> Any:
    places = step._transformer_to_input_indices
    parts = [(part, places[name]) for name, part, _ in step.transformers_ if part != "drop" and places[name]]
    return ndx.concat(
        [traced(part, ndx.take(X, ndx.asarray(columns), axis=1)) for part, columns in parts], axis=1
    )


def _linear(model: Any, X: Any) -> Any:
    linear = product(ndx, X, model.coef_.reshape(-1, 1)) + float(np.ravel(model.intercept_)[0])
    return ndx.exp(linear) if type(model).__name__ in ("GammaRegressor", "PoissonRegressor") else linear


BY_CLASS: dict[str, Callable[[Any, Any], Any]] = {
    "TransformedTargetRegressor": _transformed_target,
    "Pipeline": _pipeline,
    **dict.fromkeys(("StandardScaler", "MinMaxScaler", "RobustScaler"), _scaler),
    "PolynomialFeatures": _polynomial,
    "FunctionTransformer": _function,
    "ColumnTransformer": _by_column,
    **dict.fromkeys(
        ("GridSearchCV", "RandomizedSearchCV"), lambda search, X: traced(search.best_estimator_, X)
    ),
    "MLPRegressor": _network,
    "GaussianProcessRegressor": _gaussian_process,
    **dict.fromkeys(("SVR", "NuSVR"), _support_vectors),
    "KernelRidge": _kernel_ridge,
    **dict.fromkeys(
        ("XGBRegressor", "XGBRFRegressor"), lambda trees, X: traced_trees(trees.get_booster(), X)
    ),
    "HistGradientBoostingRegressor": _histogram_trees,
    "LGBMRegressor": _lightgbm,
    "CatBoostRegressor": _catboost,
}


def traced(step: Any, X: Any) -> Any:
    """The result of a fitted estimator or transformer for the traced matrix `X`. Check it before you trust it."""
    if hasattr(step, "traced"):
        return step.traced(ndx, X)
    is_linear = type(step).__module__.startswith("sklearn.linear_model") and hasattr(step, "coef_")
    return BY_CLASS.get(type(step).__name__, _linear if is_linear else _converted)(step, X)
