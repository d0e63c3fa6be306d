"""Figures of how a database's columns go together."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from shearcast.members.units import label
from shearcast.report import style
from shearcast.report.figures import trend_line
from shearcast.report.symbols import axis_label


def pair_plot(table: pd.DataFrame, kind: ArrayLike) -> Figure:
    """Histograms on the diagonal, and every pair of columns below it."""
    count = table.shape[1]
    figure = Figure(figsize=(1.15 * count, 1.15 * count))
    grid = figure.add_gridspec(
        count, count, left=0.08, right=0.99, bottom=0.07, top=0.99, wspace=0.12, hspace=0.12
    )
    for row, (y_name, y) in enumerate(table.items()):
        for column, (x_name, x) in enumerate(list(table.items())[: row + 1]):
            axes = figure.add_subplot(grid[row, column])
            if row == column:
                axes.hist(x.dropna(), bins=12, color=style.GREY)
                axes.set_yticks([])
            else:
                style.points(axes, x, y, kind, size=6)
            if x.max() > x.min():
                axes.set_xlim(x.min() - 0.06 * (x.max() - x.min()), x.max() + 0.06 * (x.max() - x.min()))
            axes.locator_params(nbins=2)
            axes.tick_params(labelsize=7, labelbottom=row == count - 1, labelleft=column == 0)
            axes.set_xlabel(label(str(x_name)) if row == count - 1 else "", fontsize=8)
            axes.set_ylabel(label(str(y_name)) if column == 0 and row else "", fontsize=8)
    return style.legend(figure, "upper right")


def matrix(correlation: pd.DataFrame, label: Callable[[str], str] = axis_label) -> Figure:
    """A column wide for a few variables, and a page wide for more. Very many leave no room for numbers."""
    count = len(correlation)
    width = style.COLUMN if count <= 6 else style.PAGE
    figure, (axes,) = style.panels(1, 1, (width, 0.78 * width))
    image = axes.pcolormesh(correlation, cmap="PuOr_r", vmin=-1, vmax=1)
    names, size = list(map(label, correlation)), min(9, 120 / count**0.8)
    axes.set_xticks(np.arange(count) + 0.5, names, rotation=45, ha="right", rotation_mode="anchor", size=size)
    axes.set_yticks(np.arange(count) + 0.5, names, size=size)
    axes.set_ylim(count, 0)
    for (row, column), value in np.ndenumerate(correlation.to_numpy()) if count <= 24 else ():
        axes.text(
            column + 0.5,
            row + 0.5,
            f"{value:z.{2 if count <= 15 else 1}f}".replace("-", "\u2212") if np.isfinite(value) else "n/a",
            ha="center",
            va="center",
            fontsize=7 if 6 < count <= 18 else 6,
            color="white" if abs(value) > 0.6 else "black",
            in_layout=False,
        )
    figure.colorbar(image, ax=axes, shrink=0.6, label="Pearson's r")
    return figure


def distributions(table: pd.DataFrame, counted: str = "Beams") -> Figure:
    """A histogram of each column that varies."""
    varying = table.loc[:, table.nunique() > 1]
    figure, all_axes = style.panels(varying.shape[1], 4, (2.4, 1.9))
    for axes, (name, values) in zip(all_axes, varying.items(), strict=True):
        axes.hist(values.dropna(), bins=15, color=style.BLUE)
        axes.set(xlabel=label(str(name)), ylabel=counted)
        axes.locator_params(axis="x", nbins=4)
        axes.locator_params(axis="y", integer=True, nbins=4)
    return figure


def grid(values: pd.DataFrame, measure: str) -> Figure:
    """A table of losses as a picture, with the lowest in bold."""
    figure, (axes,) = style.panels(1, 1, (5.6, 4.0))
    image = axes.imshow(values, cmap="Blues", origin="lower", aspect="auto")
    axes.set_xticks(range(values.shape[1]), values.columns)
    axes.set_yticks(range(len(values)), values.index)
    axes.set(xlabel=values.columns.name, ylabel=values.index.name)
    for (row, column), value in np.ndenumerate(values.to_numpy()):
        colour = "white" if value > 0.4 * values.min(axis=None) + 0.6 * values.max(axis=None) else "black"
        weight = "bold" if value == values.min(axis=None) else "normal"
        axes.text(
            column, row, f"{value:.3f}", ha="center", va="center", fontsize=7, color=colour, weight=weight
        )
    figure.colorbar(image, ax=axes, label=measure)
    return figure


def screening(inputs: pd.DataFrame, output: pd.Series, kind: ArrayLike) -> Figure:
    """The output against each input, with its line and Pearson's r."""
    figure, all_axes = style.panels(inputs.shape[1], 3, (3.0, 2.4))
    for axes, (name, x) in zip(all_axes, inputs.items(), strict=True):
        style.points(axes, x, output, kind)
        trend_line(axes, x, output)
        axes.set(title=f"r = {x.corr(output):.2f}", xlabel=label(str(name)), ylabel=label(str(output.name)))
        axes.set_ylim(bottom=0)
    return style.legend(figure)
