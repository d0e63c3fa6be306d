"""The figures of `evaluate`, `fit`, `train`, `sweep` and `explain` for one model each.

Marks and dashes tell all apart in grey.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from shearcast.core.arrays import FloatArray
from shearcast.report import style
from shearcast.report.figures import Pairs, parity, trend_line
from shearcast.report.fonts import literal
from shearcast.report.style import COLUMN
from shearcast.report.symbols import axis_label

DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))


def one_column(figure: Figure, columns: int = 2) -> Figure:
    """With the legend in as many lines as a column's width needs, and with none if it would only say "test"."""
    entries = [text.get_text() for legend in figure.legends for text in legend.texts]
    figure.legends.clear()
    if entries == [style.MEASURED]:
        return figure
    return style.legend(figure, columns=columns, size=7)


def parity_row(panels: Mapping[str, Pairs], model: str) -> Figure:
    """One model's panels across a page, on the same scales."""
    figure = parity(panels, len(panels))
    figure.set_size_inches(style.PAGE, 3.0)
    figure.suptitle(model, fontsize=9.5)
    limits = [axes.get_xlim() for axes in figure.axes if axes.get_xscale() == "log"]
    for axes in figure.axes:
        style.log_axes(axes, np.min(limits), np.max(limits))
        axes.label_outer()
    return one_column(figure, columns=5)


def against_inputs(
    values: pd.DataFrame,
    inputs: pd.DataFrame,
    kind: ArrayLike,
    quantity: str,
    level: float,
    label: Callable[[str], str] = axis_label,
) -> Figure:
    """Each column of `values` against that of `inputs`, with a line at `level`; about 1, with its trend."""
    figure, all_axes = style.panels(inputs.shape[1], 2, (COLUMN / min(inputs.shape[1], 2), 1.55))
    for axes, (name, x) in zip(all_axes, inputs.items(), strict=True):
        axes.axhline(level, color=style.GREY, linewidth=0.6)
        style.points(axes, x, values[name], kind, 8)
        if level:
            trend_line(axes, x, values[name])
        words = label(str(name))
        axes.set_xlabel(words, fontsize=9 if words.startswith("$") or len(words) < 18 else 6.5)
        axes.tick_params(labelsize=7)
    figure.supylabel(literal(quantity), fontsize=9)
    return one_column(figure)


def search_history(history: pd.DataFrame, measure: str) -> Figure:
    """A panel for each `learner`, with the `error` of each `trial` and the least so far."""
    searches = history.groupby("learner", sort=False)
    figure, all_axes = style.panels(len(searches), 2, (COLUMN / min(len(searches), 2), 1.6))
    for axes, (learner, trials) in zip(all_axes, searches, strict=True):
        trial, error = trials["trial"], trials["error"]
        axes.scatter(trial, error, s=10, color=style.BLUE, linewidths=0, label="trial")
        axes.step(trial, error.cummin(), where="post", color="black", linewidth=1, label="best so far")
        axes.set(title=literal(str(learner)), xlabel="Trial", xlim=(0, trial.max() + 1))
        axes.locator_params(axis="x", integer=True, nbins=5)
        axes.ticklabel_format(useOffset=False)
        axes.tick_params(labelsize=7)
    figure.supylabel(measure, fontsize=9)
    return one_column(figure)


def _shade(x: FloatArray, untested: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Up to half way to the nearest point that is tested."""
    edges = np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]])
    return np.repeat(edges, 2)[1:-1], np.repeat(untested, 2)


def sweep(name: str, curve: pd.DataFrame, varied: Sequence[str], tests: pd.DataFrame, unit: str) -> Figure:
    """`curve` has `V`, `low`, `high` and `untested`, and `tests` have `x` and `V`."""
    figure, (axes,) = style.panels(1, 1, (COLUMN, 2.9))
    if has_categories := not pd.api.types.is_numeric_dtype(curve[varied[0]]):
        places, categories = pd.factorize(curve[varied[0]])
        axes.set_xticks(range(len(categories)), [literal(str(category)) for category in categories])
        axes.set_xlim(-0.5, len(categories) - 0.5)
        curve = curve.assign(**{varied[0]: places})
    lines = list(curve.sort_values(varied[0]).groupby(varied[1] if varied[1:] else np.zeros(len(curve))))
    lines = [lines[place] for place in np.unique(np.linspace(0, len(lines) - 1, len(DASHES)).astype(int))]
    for (level, line), dash, colour in zip(lines, DASHES, style.COLOURS, strict=False):
        x = line[varied[0]].to_numpy(dtype=float)
        text = literal(level) if isinstance(level, str) else f"{level:.4g}"
        axes.plot(
            x,
            line["V"],
            linestyle=dash,
            marker="o" if has_categories else "",
            color=colour,
            label=f"{axis_label(varied[1])} = {text}" if varied[1:] else literal(name),
        )
        if has_categories and line["low"].notna().any():
            axes.vlines(x, line["low"], line["high"], colour, linewidth=8, alpha=0.2, label="90% interval")
        elif line["low"].notna().any():
            axes.fill_between(
                x,
                line["low"],
                line["high"],
                color=colour,
                alpha=0.2 / len(lines) ** 0.5,
                linewidth=0,
                label="90% interval",
            )
        if line["untested"].any():
            edges, shaded = _shade(x, line["untested"].to_numpy())
            axes.fill_between(
                edges,
                0,
                1,
                where=shaded.tolist(),
                transform=axes.get_xaxis_transform(),
                facecolor="none",
                edgecolor="#bbbbbb",
                hatch="///",
                linewidth=0,
                zorder=0,
                label="untested" + " for some" * (len(lines) > 1),
            )
    if len(tests):
        style.points(axes, tests["x"], tests["V"], style.kinds(tests), 10)
    spreads = {
        column: curve.groupby([*(other for other in varied if other != column), np.zeros(len(curve))])["V"]
        .agg(lambda V: V.max() - V.min())
        .max()
        for column in varied
    }
    ignored = [
        axis_label(column).partition(" (")[0]
        for column, spread in spreads.items()
        if spread <= 1e-9 * curve["V"].max()
    ]
    remark = f" does not change with {' or '.join(ignored)} here" if ignored else ""
    if (count := curve["V"].count()) < 2:
        remark = " gives a value at only one point" if count else " gives no value here"
    axes.set(title=literal(name) + remark, xlabel=axis_label(varied[0]), ylabel=f"$V$ ({unit})")
    axes.title.set_wrap(True)
    axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
    return one_column(figure)
