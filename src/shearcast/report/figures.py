"""Figures that compare predictions with tests."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from shearcast.core.arrays import FloatArray
from shearcast.learn.scoring.metrics import Scores, scores
from shearcast.members.units import label
from shearcast.report import style

QUANTITIES = {
    "V_test_kN": ("Shear strength", "shear (kN)"),
    "ft_MPa": ("Tensile strength", "strength (MPa)"),
    "ft_cr_MPa": ("Cracking stress", "stress (MPa)"),
    "eps_t": ("Tensile strain", "strain"),
}
"""Each tested column's title, and its label on an axis."""


def quantity_words(column: str) -> tuple[str, str]:
    """A result of the user's own goes by its header."""
    return QUANTITIES.get(column, (column, column))


class Pairs(NamedTuple):
    reference: FloatArray
    predicted: FloatArray
    kind: ArrayLike
    quantity: str = "shear (kN)"
    scored: Scores | None = None
    """Given for a paper's plot, which shows more of them, and lines at 20% from the test."""
    interval: tuple[float, float] | None = None
    """The factors on a prediction that give its 90% interval."""


def _summary(pairs: Pairs) -> str:
    scored = pairs.scored or scores(pairs.reference, pairs.predicted)
    if pairs.scored:
        formats = {"$n$": ("n", "{:,.0f}"), "ratio": ("mean", "{:.2f}"), "COV": ("cov", "{:.3f}")}
        formats |= {"MAPE": ("mape", "{:.1f}%"), "$R^2$": ("r2", "{:.3f}")}
        known = {
            name: (scored[key], form) for name, (key, form) in formats.items() if np.isfinite(scored[key])
        }
        lines = [
            f"{name} = {form.format(value)}".replace("-", "\u2212") for name, (value, form) in known.items()
        ]
    else:
        lines = [f"n = {scored['n']}", f"ratio {scored['mean']:.2f}, COV {scored['cov']:.2f}"]
    if scored["nonpositive"] > 0:
        lines.append(f"{scored['nonpositive']:g} at or below 0, not shown")
    return "\n".join(lines)


def _bands(axes: Axes, ends: FloatArray, pairs: Pairs) -> None:
    axes.plot(ends, ends, color=style.GREY, linewidth=0.8)
    for factor in (0.8, 1.2) if pairs.scored else ():
        axes.plot(ends, factor * ends, "--", color=style.GREY, linewidth=0.7, label="\u00b120%")
    if pairs.interval:
        low, high = pairs.interval
        axes.fill_betweenx(ends, low * ends, high * ends, color="#e6e6e6", zorder=0, label="90% interval")


def _parity(axes: Axes, title: str, pairs: Pairs, reference: str) -> None:
    shown = np.isfinite(pairs.reference) & (pairs.predicted > 0)
    axes.set(title=title, xlabel=f"{reference} {pairs.quantity}", ylabel=f"Predicted {pairs.quantity}")
    if not shown.any():
        axes.text(0.5, 0.5, "no values", ha="center", transform=axes.transAxes)
        return
    values = np.concatenate([pairs.reference[shown], pairs.predicted[shown]])
    low, high = 0.8 * values.min(), 1.25 * values.max()
    _bands(axes, np.array([low, high]) * [0.01, 100], pairs)
    size = 7 if pairs.scored and shown.sum() > 150 else 15
    style.points(axes, pairs.reference[shown], pairs.predicted[shown], np.asarray(pairs.kind)[shown], size)
    style.log_axes(axes, low, high)
    axes.text(0.03, 0.97, _summary(pairs), va="top", fontsize=8, transform=axes.transAxes)


def parity(panels: Mapping[str, Pairs], columns: int = 3, reference: str = "Tested") -> Figure:
    """Prediction against reference on logarithmic axes; points above the line are unsafe."""
    figure, all_axes = style.panels(len(panels), columns)
    for axes, (title, pairs) in zip(all_axes, panels.items(), strict=True):
        _parity(axes, title, pairs, reference)
    return style.legend(figure)


def against(two: Mapping[str, FloatArray], kind: ArrayLike) -> Figure:
    """One model's shear against another's. The ratio is the second's over the first's."""
    (first, x), (second, y) = two.items()
    figure, (axes,) = style.panels(1, 1, (3.8, 3.5))
    _parity(axes, f"{second} over {first}", Pairs(y, x, kind), second)
    axes.set_ylabel(f"{first} shear (kN)")
    return style.legend(figure)


def trend_slope(x: ArrayLike, ratio: ArrayLike) -> tuple[float, float]:
    """Slope and intercept of the least-squares line; NaN if `x` does not vary."""
    x, ratio = np.asarray(x, dtype=float), np.asarray(ratio, dtype=float)
    known = np.isfinite(x) & np.isfinite(ratio)
    if known.sum() < 3 or np.ptp(x[known]) <= 1e-9 * np.abs(x[known]).max():
        return np.nan, np.nan
    slope, intercept = np.polyfit(x[known], ratio[known], 1)
    return slope, intercept


def trend_line(axes: Axes, x: pd.Series, y: ArrayLike) -> None:
    span = np.array([x.min(), x.max()])
    axes.plot(span, np.polyval(trend_slope(x, y), span), color="black", linewidth=1.2, label="trend")


def trends(
    ratios: Mapping[str, FloatArray], inputs: pd.DataFrame, kind: ArrayLike, reference: str = "Test"
) -> Figure:
    """One row per model and one column per input, each with its least-squares line."""
    figure, all_axes = style.panels(len(ratios) * inputs.shape[1], inputs.shape[1], (2.5, 2.2))
    places = iter(all_axes)
    for name, ratio in ratios.items():
        for column, x in inputs.items():
            axes = next(places)
            axes.axhline(1, color=style.GREY, linewidth=0.8)
            style.points(axes, x, ratio, kind)
            trend_line(axes, x, ratio)
            # A column has one scale, whichever beams a model answers for, so only the outer panels need numbers.
            axes.update_datalim([(x.min(), 1), (x.max(), 1)])
            axes.set(xlabel=label(str(column)), ylabel=f"{reference} / {name}")
            axes.set_ylim(0, 1.08 * np.nanmax(np.append(ratio, 1.0)))
            axes.label_outer()
    return style.legend(figure)


def intervals(
    test: FloatArray,
    predicted: FloatArray,
    bounds: FloatArray,
    depth: ArrayLike,
    kind: ArrayLike,
    title: str = "Unseen programmes",
) -> Figure:
    """Parity, and each test and interval over its prediction against the beam's depth."""
    figure, (left, right) = style.panels(2, 2, (3.9, 3.3))
    _parity(left, title, Pairs(test, predicted, kind), "Tested")
    right.vlines(depth, *(bounds.T / predicted), color="#d9d9d9", zorder=0, label="90% interval")
    right.axhline(1, color=style.GREY, linewidth=0.8)
    style.points(right, depth, test / predicted, kind)
    right.set(xlabel="Effective depth (mm)", ylabel="Test / predicted", ylim=(0, None))
    return style.legend(figure)


def ratio_grid(
    ratios: Mapping[str, Mapping[str, FloatArray]], x: FloatArray, xlabel: str, kind: str
) -> Figure:
    """One row per model and one column per reference, with the median of each sixth of the beams."""
    cells = [
        (model, reference, ratio)
        for model, by_reference in ratios.items()
        for reference, ratio in by_reference.items()
    ]
    figure, all_axes = style.panels(len(cells), len(cells) // len(ratios), (3.0, 2.4))
    for axes, (model, reference, ratio) in zip(all_axes, cells, strict=True):
        axes.axhline(1, color=style.GREY, linewidth=0.8)
        style.points(axes, x, ratio, [kind] * len(x), 9)
        medians = pd.DataFrame({"x": x, "y": ratio}).groupby(pd.qcut(x, 6, duplicates="drop")).median()
        axes.plot(medians["x"], medians["y"], color="black", label="median")
        axes.set(xlabel=xlabel, ylabel=f"{reference} / {model}", ylim=(0, None))
    return style.legend(figure)


def protocols(table: pd.DataFrame, measure: str) -> Figure:
    """One line per model, one mark per column of `table`, on a logarithmic axis."""
    figure, (axes,) = style.panels(1, 1, (7.0, 0.24 * len(table) + 0.8))
    places = np.arange(len(table))
    axes.hlines(places, table.min(axis=1), table.max(axis=1), color="#cccccc", zorder=0)
    for (name, values), colour, marker in zip(table.items(), style.COLOURS, "osD^vP", strict=False):
        axes.scatter(values, places, color=colour, marker=marker, s=24, label=name)
    axes.set(xscale="log", xlabel=measure, ylim=(len(table) - 0.5, -0.5))
    axes.set_yticks(places, table.index)
    style.plain_log_ticks(axes.xaxis, table.max(axis=None) / table.min(axis=None))
    return style.legend(figure)


def histogram(values: ArrayLike, marked: float, measure: str, counted: str, mark: str) -> Figure:
    figure, (axes,) = style.panels(1, 1, (5.5, 2.8))
    axes.hist(np.asarray(values), bins=25, color=style.BLUE)
    axes.axvline(marked, color=style.VERMILION, label=mark)
    axes.set(xlabel=measure, ylabel=counted)
    return style.legend(figure)


def curves(
    lines: Mapping[str, tuple[ArrayLike, ArrayLike]],
    xlabel: str,
    ylabel: str,
    point: tuple[float, float] | None = None,
    marker: str = "",
) -> Figure:
    figure, (axes,) = style.panels(1, 1, (6.0, 3.2))
    for number, (name, (x, y)) in enumerate(lines.items()):
        dashes = ("-", "--", "-.", ":")[number % 4]
        axes.plot(x, y, dashes + marker, color=style.COLOURS[number % len(style.COLOURS)], label=name)
    if point:
        axes.scatter(*point, color="black", zorder=3, label="test")
    axes.set(xlabel=xlabel, ylabel=ylabel)
    axes.set_ylim(bottom=0)
    return style.legend(figure)


def search(trials: pd.DataFrame, category: str, loss: str) -> Figure:
    """Each trial's loss against each of its numeric settings."""
    settings = trials.columns.drop([category, loss])
    figure, all_axes = style.panels(len(settings), 3, (3.1, 2.6))
    for axes, name in zip(all_axes, settings, strict=True):
        for (value, group), colour, marker in zip(
            trials.groupby(category), style.COLOURS, "os^", strict=False
        ):
            axes.scatter(group[name], group[loss], color=colour, marker=marker, s=22, label=value)
        axes.set(xlabel=name, ylabel=loss.replace("_", " "))
    return style.legend(figure)
