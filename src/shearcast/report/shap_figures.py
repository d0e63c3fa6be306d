"""Beeswarm, importance and dependence plots. The SHAP `values` and the `inputs` have the same rows and columns."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from pandas.api.types import is_numeric_dtype

from shearcast.core.arrays import FloatArray
from shearcast.report import style
from shearcast.report.fonts import short_literal
from shearcast.report.style import COLUMN
from shearcast.report.symbols import axis_label

DEPENDENCE_PANELS = 6


def by_importance(values: pd.DataFrame) -> pd.Series:
    """Each input's mean absolute value, the largest first."""
    return values.abs().mean().sort_values(ascending=False, kind="stable")


def _swarm(values: FloatArray, span: float) -> FloatArray:
    """Offsets within 0.4 of a line, which spread out the values that would cover each other."""
    bins = pd.Series(np.round(60 * values / (span or 1.0)))
    turn = bins.sample(frac=1, random_state=0).groupby(bins).cumcount().sort_index().to_numpy()
    offsets = np.ceil(turn / 2) * (-1) ** turn
    return 0.4 * offsets / max(np.abs(offsets).max(), 4)


def _a_line_for_each(axes: Axes, labels: list[str]) -> None:
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.4, -0.6)


def beeswarm(
    values: pd.DataFrame, inputs: pd.DataFrame, measure: str, label: Callable[[str], str] = axis_label
) -> Figure:
    """A mark for each row and input, in the colour of the input's rank."""
    names, colours = by_importance(values).index, colormaps["viridis"]
    figure, (axes,) = style.panels(1, 1, (COLUMN, 0.26 * max(len(names), 3) + 0.7))
    axes.axvline(0, color=style.GREY, linewidth=0.6, zorder=0)
    for line, name in enumerate(names):
        x = values[name].to_numpy()
        y = line + _swarm(x, np.ptp(values.to_numpy()))
        ranks = inputs[name].rank().to_numpy() if is_numeric_dtype(inputs[name]) else np.full(len(x), np.nan)
        known = np.isfinite(ranks)
        axes.scatter(x[known], y[known], c=ranks[known], cmap=colours, s=5, linewidths=0)
        if not known.all():
            axes.scatter(
                x[~known], y[~known], color="#999999", s=5, linewidths=0, label="category or empty cell"
            )
    _a_line_for_each(axes, list(map(label, names)))
    axes.set_xlabel(measure)
    if any(map(is_numeric_dtype, inputs.dtypes)):
        scale = figure.colorbar(ScalarMappable(cmap=colours), ax=axes, aspect=4 * len(names) + 8)
        scale.set_ticks([0, 1], labels=["low", "high"])
        scale.set_label("Input", labelpad=-16)
    return style.legend(figure)


def importance(values: pd.DataFrame, measure: str, label: Callable[[str], str] = axis_label) -> Figure:
    sizes = by_importance(values)
    figure, (axes,) = style.panels(1, 1, (COLUMN, 0.24 * len(sizes) + 0.5))
    axes.barh(range(len(sizes)), sizes, color=style.BLUE)
    _a_line_for_each(axes, list(map(label, sizes.index)))
    axes.set_xlabel(f"Mean absolute {measure}")
    return figure


def _on_numbers(axes: Axes, x: pd.Series, values: pd.Series, kind: ArrayLike) -> None:
    axes.axhline(0, color=style.GREY, linewidth=0.6, zorder=0)
    style.points(axes, x, values, kind, 12)
    if x.isna().any():
        axes.axhline(values[x.isna()].mean(), color="black", linestyle=":", label="mean of empty cells")
    if x.max() > 10 * x.min() > 0:
        axes.set_xscale("log")
        style.plain_log_ticks(axes.xaxis, x.max() / x.min())


def _on_categories(axes: Axes, categories: pd.Series, values: pd.Series, kind: ArrayLike) -> None:
    """A line for each, so that a long name can be read."""
    lines, names = pd.factorize(categories, sort=True, use_na_sentinel=False)
    y = lines.astype(float)
    for line in range(len(names)):
        y[lines == line] += 0.7 * _swarm(values.to_numpy()[lines == line], np.ptp(values))
    axes.axvline(0, color=style.GREY, linewidth=0.6, zorder=0)
    style.points(axes, values, y, kind, 12)
    _a_line_for_each(axes, ["(empty cell)" if pd.isna(name) else short_literal(name) for name in names])


def dependence(
    values: pd.DataFrame,
    inputs: pd.DataFrame,
    measure: str,
    kind: ArrayLike,
    label: Callable[[str], str] = axis_label,
) -> Figure:
    """A panel for each of the inputs that matter most."""
    names = by_importance(values).index[:DEPENDENCE_PANELS]
    most_categories = max(inputs[names].select_dtypes(exclude="number").nunique(dropna=False), default=0)
    figure, all_axes = style.panels(len(names), 3, (COLUMN, max(2.3, 0.17 * most_categories + 0.5)))
    for axes, name in zip(all_axes, names, strict=True):
        if is_numeric_dtype(inputs[name]):
            _on_numbers(axes, inputs[name], values[name], kind)
            axes.set(xlabel=label(name), ylabel=measure)
        else:
            _on_categories(axes, inputs[name], values[name], kind)
            axes.set(xlabel=measure, ylabel=label(name))
    return style.legend(figure)
