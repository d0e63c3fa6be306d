"""Beeswarm, importance and dependence plots of SHAP values."""

import matplotlib.pyplot as plt
import numpy as np
import shap
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from shearcast.members.units import label
from shearcast.report import style

DEPENDENCE_PANELS = 6


def _by_importance(explanation: shap.Explanation) -> list[int]:
    return list(np.argsort(-np.abs(explanation.values).mean(axis=0), kind="stable"))


def beeswarm(explanation: shap.Explanation, quantity: str) -> Figure:
    count = len(explanation.feature_names)
    figure, axes = plt.subplots(figsize=(6.0, 0.3 * count + 1.2), layout="constrained")
    labelled = explanation[:, :]
    labelled.feature_names = [label(name) for name in explanation.feature_names]
    np.random.seed(0)  # noqa: NPY002 (shap jitters its points with the global generator)
    shap.plots.beeswarm(
        labelled, max_display=count, ax=axes, plot_size=None, show=False, color=plt.get_cmap("viridis")
    )
    axes.set_xlabel(f"SHAP value: change in {quantity}", fontsize=9)
    axes.tick_params(labelsize=9)
    plt.close(figure)
    return figure


def importance(explanation: shap.Explanation, quantity: str) -> Figure:
    order = _by_importance(explanation)[::-1]
    figure, (axes,) = style.panels(1, 1, (5.0, 0.3 * len(order) + 0.9))
    names = [label(explanation.feature_names[column]) for column in order]
    axes.barh(names, np.abs(explanation.values).mean(axis=0)[order], color=style.BLUE)
    axes.set_xlabel(f"Mean absolute SHAP value, {quantity}")
    return figure


def dependence(explanation: shap.Explanation, quantity: str, kind: ArrayLike = style.MEASURED) -> Figure:
    kinds = np.broadcast_to(kind, len(explanation))
    order = _by_importance(explanation)[:DEPENDENCE_PANELS]
    figure, all_axes = style.panels(len(order), 3, (3.2, 2.4))
    for axes, column in zip(all_axes, order, strict=True):
        axes.axhline(0, color=style.GREY, linewidth=0.8)
        style.points(axes, explanation.data[:, column], explanation.values[:, column], kinds)
        axes.set(xlabel=label(explanation.feature_names[column]), ylabel=f"SHAP, {quantity}")
    return style.legend(figure)
