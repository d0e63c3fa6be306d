"""Taylor's diagram: each model's spread and its correlation with the tests, as one point."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle
from matplotlib.ticker import MaxNLocator

from shearcast.core.arrays import FloatArray
from shearcast.report import style
from shearcast.report.fonts import literal
from shearcast.report.ticks import STEPS

ON_A_QUARTER = (0, 0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99)
ON_A_HALF = (-0.99, -0.9, -0.6, -0.3, 0, 0.3, 0.6, 0.9, 0.99)
MARKERS, FAINT = "osD^vP<X>ph", "#cccccc"
CENTRED: dict[str, Any] = {"ha": "center", "va": "center"}
BLANK = {"facecolor": "white", "linewidth": 0, "pad": 0.5}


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


def _place(sd: FloatArray | float, correlation: FloatArray | float) -> tuple[Any, Any]:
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


def _errors(axes: Axes, places: FloatArray, radius: float = np.inf) -> None:
    """Arcs about the tests' mark, each with its number where that is farthest from the `places` and the edges."""
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    x, y = np.meshgrid(np.linspace(left, right, 200), np.linspace(bottom, top, 200))
    errors = np.ma.masked_where(np.hypot(x, y) > radius, np.hypot(x - 1, y))
    levels = MaxNLocator(7, steps=STEPS).tick_values(errors.min(), errors.max())[1:-1]
    arcs = axes.contour(x, y, errors, levels, colors=style.GREY, linewidths=0.7, linestyles=":")
    for level, path in zip(levels, arcs.get_paths(), strict=True):
        x, y = np.asarray(path.vertices).T
        to_edges = [x - left, right - x, y - bottom, top - y, radius - np.hypot(x, y)]
        room = np.min([*to_edges, *(0.6 * np.hypot(x - at[0], y - at[1]) for at in places)], axis=0)
        if room.max(initial=0) > 0.04 * (top - bottom):
            spot = x[room.argmax()], y[room.argmax()]
            axes.text(*spot, f"{level:.3g}", fontsize=7, color=style.GREY, bbox=BLANK, zorder=2.5, **CENTRED)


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
    across = np.concatenate([np.negative(ticks[2::2]), ticks[::2]]) if is_half else ticks
    axes.set_xticks(across, [f"{abs(tick):g}" for tick in across])
    axes.set_yticks([] if is_half else ticks, [] if is_half else [f"{tick:g}" for tick in ticks])
    axes.spines["left"].set(visible=not is_half, bounds=(0, radius))
    _errors(axes, _places(models), radius)
    axes.plot([], [], ":", color=style.GREY, linewidth=0.7, label="centred RMSE")
    axes.scatter(1, 0, marker="*", s=70, color="black", clip_on=False, zorder=3, label="tests")


def _places(models: pd.DataFrame) -> FloatArray:
    return np.column_stack(_place(models["sd"].to_numpy(), models["correlation"].to_numpy()))


def _detail(axes: Axes, places: FloatArray) -> None:
    """A square about the `places`, with the correlations on its frame."""
    side = max(1.3 * np.ptp(places, axis=0).max(), 0.02)
    left, bottom = np.maximum((places.min(axis=0) + places.max(axis=0) - side) / 2, (-np.inf, 0))
    right, top = left + side, bottom + side
    axes.set(aspect="equal", xlim=(left, right), ylim=(bottom, top), xticks=[], yticks=[], xlabel="Detail")
    axes.spines[:].set(visible=True, linewidth=0.6)
    corners = [x / np.hypot(x, y) for x in (left, right) for y in (bottom, top)]
    for correlation in MaxNLocator(7, steps=STEPS).tick_values(min(corners), max(corners))[1:-1]:
        across, up = _place(1, correlation)
        reach = min(top / up, max(right / across, left / across) if across else np.inf)
        axes.plot([0, reach * across], [0, reach * up], color=FAINT, linewidth=0.5, zorder=0)
        offset = (0, 6) if reach == top / up else (np.copysign(14, across), 0)
        end = (reach * across, reach * up)
        axes.annotate(
            f"{correlation:g}",
            end,
            offset,
            textcoords="offset points",
            fontsize=7,
            annotation_clip=False,
            **CENTRED,
        )
    axes.add_patch(Circle((0, 0), 1, fill=False, color=style.GREY, linewidth=0.6, in_layout=False))
    _errors(axes, places)


def diagram(models: pd.DataFrame, quantity: str) -> Figure:
    """`models` is from `statistics`. Where they crowd, a second panel tells them apart."""
    places = _places(models)
    crowd = places[np.hypot(*(places - places[0]).T) < 0.2]
    count = 1 if len(crowd) < 5 else 2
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
