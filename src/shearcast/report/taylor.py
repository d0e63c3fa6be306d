"""Taylor's diagram: each model's spread and its correlation with the tests, as one point."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from shearcast.core.arrays import FloatArray
from shearcast.report import style
from shearcast.report.fonts import literal
from shearcast.report.ticks import STEPS

ON_A_QUARTER = (0, 0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99)
ON_A_HALF = (-0.99, -0.9, -0.6, -0.3, 0, 0.3, 0.6, 0.9, 0.99)
MARKERS, FAINT = "osD^vP<X>ph", "#cccccc"
CENTRED: dict[str, Any] = {"ha": "center", "va": "center"}


def statistics(tested: FloatArray, predicted: Mapping[str, FloatArray]) -> pd.DataFrame:
    """Each model's standard deviation and centred RMS error, both over that of the tests, and its correlation.

    A model may have several rows of predictions, which are pooled.
    """
    lines = []
    for name, values in predicted.items():
        x, y = np.broadcast_to(tested, values.shape).ravel(), values.ravel()
        correlation = np.corrcoef(x, y)[0, 1] if np.ptp(y) > 0 else 0.0
        lines.append((name, y.std() / x.std(), correlation, (y - x).std() / x.std()))
    return pd.DataFrame(lines, columns=["model", "sd", "correlation", "centred_rmse"])


def _place(sd: FloatArray | float, correlation: FloatArray | float) -> tuple[FloatArray, FloatArray]:
    return np.multiply(sd, correlation), sd * np.sqrt(1 - np.square(correlation))


def _marks(axes: Axes, models: pd.DataFrame, size: float) -> None:
    """The first is filled, and lies under the others."""
    looks = zip(models.itertuples(), cycle(style.COLOURS), cycle(MARKERS))
    for place, (model, colour, marker) in enumerate(looks):
        axes.scatter(
            *_place(model.sd, model.correlation),
            marker=marker,
            s=size,
            facecolors="none" if place else colour,
            edgecolors=colour,
            zorder=3,
            label=literal(model.model),
        )


def _errors(axes: Axes, x: FloatArray, y: FloatArray, radius: float = np.inf) -> None:
    """Arcs about the tests' mark, over a mesh of points."""
    errors = np.ma.masked_where(np.hypot(x, y) > radius, np.hypot(x - 1, y))
    arcs = axes.contour(x, y, errors, 5, colors=style.GREY, linewidths=0.7, linestyles=":")
    axes.clabel(arcs, fontsize=7, fmt="%g")


def _whole(axes: Axes, models: pd.DataFrame) -> None:
    """A quarter of a circle, or half of one if a model runs against the tests."""
    ticks = MaxNLocator(7, steps=STEPS).tick_values(0, max(1.2, 1.08 * models["sd"].max()))
    radius, is_half = ticks[-1], models["correlation"].min() < 0
    angles, left = np.linspace(0, np.pi if is_half else np.pi / 2, 200), -radius if is_half else 0.0
    axes.plot(radius * np.cos(angles), radius * np.sin(angles), color="black", linewidth=0.8, clip_on=False)
    axes.plot(np.cos(angles), np.sin(angles), color=style.GREY, linewidth=0.6, label="SD of the tests")
    for correlation in ON_A_HALF if is_half else ON_A_QUARTER:
        axes.plot(*_place(np.array([0, radius]), correlation), color=FAINT, linewidth=0.5, zorder=0)
        text, turned = f"{correlation:g}".replace("-", "\u2212"), np.degrees(np.arccos(correlation)) - 90
        axes.text(*_place(1.05 * radius, correlation), text, rotation=turned, fontsize=7, **CENTRED)
    axes.text(*_place((1.2 if is_half else 1.14) * radius, 0.7), "Correlation", rotation=-45, **CENTRED)
    axes.set(aspect="equal", xlim=(left, radius), ylim=(0, 1.1 * radius))
    across = np.concatenate([-ticks[2::2], ticks[::2]]) if is_half else ticks
    axes.set_xticks(across, [f"{abs(tick):g}" for tick in across])
    axes.set_yticks([] if is_half else ticks, [] if is_half else [f"{tick:g}" for tick in ticks])
    axes.spines["left"].set(visible=not is_half, bounds=(0, radius))
    _errors(axes, *np.meshgrid(np.linspace(left, radius, 200), np.linspace(0, radius, 200)), radius)
    axes.plot([], [], ":", color=style.GREY, linewidth=0.7, label="centred RMSE")
    axes.scatter(1, 0, marker="*", s=70, color="black", clip_on=False, zorder=3, label="tests")


def _crowd(models: pd.DataFrame) -> FloatArray:
    """The places of the first model and of those near it."""
    places = np.column_stack(_place(models["sd"].to_numpy(), models["correlation"].to_numpy()))
    return places[np.hypot(*(places - places[0]).T) < 0.2]


def _detail(axes: Axes, places: FloatArray) -> None:
    half = max(0.65 * np.ptp(places, axis=0).max(), 0.01)
    left, bottom = (places.min(axis=0) + places.max(axis=0)) / 2 - half
    across, up = (np.linspace(start, start + 2 * half, 100) for start in (left, max(bottom, 1e-6)))
    x, y = np.meshgrid(across, up)
    axes.set(aspect="equal", xlim=across[[0, -1]], ylim=up[[0, -1]], xticks=[], yticks=[], xlabel="Detail")
    axes.spines[:].set(visible=True, linewidth=0.6)
    rays = axes.contour(x, y, x / np.hypot(x, y), 4, colors=FAINT, linewidths=0.5, linestyles="-")
    axes.clabel(rays, fontsize=7, fmt="r = %g", colors=style.GREY)
    if np.hypot(x, y).min() < 1 < np.hypot(x, y).max():
        axes.contour(x, y, np.hypot(x, y), [1], colors=style.GREY, linewidths=0.6)
    _errors(axes, x, y)


def diagram(models: pd.DataFrame, quantity: str) -> Figure:
    """`models` is from `statistics`. Where they crowd, a second panel tells them apart."""
    crowd = _crowd(models)
    count = 1 if len(crowd) < 4 else 2
    legend_lines = np.ceil((len(models) + 3) / (3 * count))
    height = (2.0 if models["correlation"].min() < 0 else 3.2) + 0.16 * legend_lines
    figure, (whole, *details) = style.panels(
        count, count, (style.PAGE / 2 if count > 1 else style.COLUMN, height)
    )
    _whole(whole, models)
    whole.set_xlabel(f"SD of {quantity}, predicted / tested")
    for axes in details:
        _detail(axes, crowd)
        (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
        whole.add_patch(Rectangle((left, bottom), right - left, top - bottom, fill=False, linewidth=0.6))
    for axes in figure.axes:
        _marks(axes, models, 18 if axes is whole else 40)
    return style.legend(figure, columns=3 * count, size=7)
