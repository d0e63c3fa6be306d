"""One look for every figure, in which real, assumed and simulated data are told apart."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullLocator
from numpy.typing import ArrayLike

from shearcast.databases.provenance import has_assumed_inputs, has_measured_inputs

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, VERMILION, PURPLE, GREY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#666666",
)
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, GREY)
COLUMN, PAGE = 88 / 25.4, 180 / 25.4
"""The widths of a journal's column and page, in inches."""
MOST_VECTOR_POINTS = 2000
"""More marks than these become an image within a vector file, which would otherwise be slow to open."""

MEASURED, ASSUMED, SIMULATED = "test", "test, some inputs assumed", "simulated"
FIBRES_ASSUMED = "test, fibre size assumed"
FLAGGED, BEAM = "test, flagged", "beam"
TAG = "\t"
MARKS: dict[str, dict[str, Any]] = {
    MEASURED: {"marker": "o", "color": BLUE, "linewidths": 0},
    FIBRES_ASSUMED: {"marker": "s", "color": BLUE, "linewidths": 0},
    ASSUMED: {"marker": "o", "facecolors": "none", "edgecolors": VERMILION, "linewidths": 0.9},
    FLAGGED: {"marker": "^", "facecolors": "none", "edgecolors": GREY, "linewidths": 0.8},
    BEAM: {"marker": "D", "color": GREY, "linewidths": 0},
    SIMULATED: {"marker": "x", "color": GREEN, "linewidths": 0.8},
}

rcParams.update(
    {
        "backend": "agg",
        "font.size": 9,
        "axes.titlesize": 9.5,
        # Or each drawing would measure both axes again, to place the title.
        "axes.titley": 1.0,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.fontsize": 8,
        "legend.frameon": False,
        "svg.hashsalt": "shearcast",
        "svg.fonttype": "none",
        "savefig.dpi": 110,
    }
)


def tagged(kind: str | pd.Series, names: pd.Series) -> pd.Series:
    """A kind and a name in one string, so that whatever selects points keeps the two together."""
    return kind + TAG + names.astype(str).fillna("")


def kinds(rows: pd.DataFrame) -> pd.Series:
    """For database rows: which mark each test gets, tagged with its name."""
    nearly = has_measured_inputs(rows).map({True: FIBRES_ASSUMED, False: ASSUMED})
    return tagged(
        nearly.where(has_assumed_inputs(rows), MEASURED), rows["id"] + " (" + rows["programme"] + ")"
    )


def panels(count: int, columns: int, size: tuple[float, float] = (3.3, 3.1)) -> tuple[Figure, list[Axes]]:
    columns = min(columns, count)
    rows = -(-count // columns)
    figure = Figure(figsize=(size[0] * columns, size[1] * rows + 0.3), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


class _PointNames(Artist):
    """The names of a scatter's marks. It draws nothing, and stays with the figure for `named_points` to find."""

    def __init__(self, marks: PathCollection, names: list[str]) -> None:
        super().__init__()
        self.marks, self.names = marks, names
        self.set_visible(False)


def points(axes: Axes, x: ArrayLike, y: ArrayLike, kind: ArrayLike, size: float = 15) -> None:
    of_kind, _, names = (
        np.char.partition(np.asarray(kind, dtype=str), TAG).T if np.size(kind) else np.empty((3, 0), str)
    )
    for name, mark in MARKS.items():
        if (rows := of_kind == name).any():
            marks = axes.scatter(
                np.asarray(x)[rows], np.asarray(y)[rows], s=size, alpha=0.75, label=name, **mark
            )
            marks.set_rasterized(len(of_kind) > MOST_VECTOR_POINTS)
            if any(names[rows]):
                axes.add_artist(_PointNames(marks, names[rows].tolist()))


def named_points(figure: Figure) -> list[tuple[float, float, str]]:
    """In a figure that has been drawn: each named point's share of the width, and of the height from the top."""
    named = []
    for axes in figure.axes:
        to_shares = axes.transData - figure.transFigure
        for artist in axes.artists:
            if isinstance(artist, _PointNames):
                places = to_shares.transform(np.ma.filled(artist.marks.get_offsets(), np.nan))
                named += [
                    (round(x, 4), round(1 - y, 4), name)
                    for (x, y), name in zip(places.tolist(), artist.names, strict=True)
                    if 0 <= x <= 1 and 0 <= y <= 1
                ]
    return named


def legend(figure: Figure, place: Any = "outside lower center", columns: int = 3, size: float = 8) -> Figure:
    """One legend for the figure, with each label once."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        figure.legend(
            entries.values(), entries.keys(), loc=place, ncols=min(len(entries), columns), fontsize=size
        )
    return figure


def plain_log_ticks(axis: Axis, span: float) -> None:
    """Ticks written as ordinary numbers, for an axis whose ends differ by the factor `span`."""
    steps = (1,) if span > 600 else (1, 3) if span > 30 else (1, 2, 5) if span > 8 else (1, 1.5, 2, 3, 5, 7)
    axis.set_major_locator(LogLocator(subs=steps))
    axis.set_major_formatter(FormatStrFormatter("%g"))
    axis.set_minor_locator(NullLocator())


def log_axes(axes: Axes, low: float, high: float) -> None:
    axes.set(xscale="log", yscale="log", xlim=(low, high), ylim=(low, high))
    plain_log_ticks(axes.xaxis, high / low)
    plain_log_ticks(axes.yaxis, high / low)
