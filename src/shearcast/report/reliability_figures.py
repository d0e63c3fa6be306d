"""Figures of model factors and reliability indices."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy import stats

from shearcast.core.arrays import FloatArray
from shearcast.members.units import label
from shearcast.report import style


def lognormal_plots(ratios: Mapping[str, FloatArray]) -> Figure:
    """A histogram and a probability plot for each simulated model factor, with the fitted lognormal."""
    figure, all_axes = style.panels(2 * len(ratios), len(ratios), (3.2, 2.5))
    for upper, lower, (name, values) in zip(all_axes, all_axes[len(ratios) :], ratios.items(), strict=False):
        centre, spread = np.log(values).mean(), np.log(values).std(ddof=1)
        x = np.linspace(0.9 * values.min(), 1.1 * values.max(), 100)
        upper.hist(values, bins=20, density=True, color=style.GREEN, alpha=0.6)
        upper.plot(
            x, stats.lognorm.pdf(x, spread, scale=np.exp(centre)), color="black", label="lognormal fit"
        )
        upper.set(title=name, xlabel="Finite elements / guideline", ylabel="Density")
        quantiles, ordered = stats.probplot(values, fit=False)
        style.points(lower, quantiles, ordered, [style.SIMULATED] * len(values))
        lower.plot(quantiles, np.exp(centre + spread * quantiles), color="black")
        lower.set(xlabel="Standard normal quantile", ylabel="Finite elements / guideline", yscale="log")
        style.plain_log_ticks(lower.yaxis, values.max() / values.min())
    return style.legend(figure)


def index_trends(trends: pd.DataFrame) -> Figure:
    """One row per set of model factors, one column per design parameter; dotted lines are the targets."""
    parts = list(trends.groupby(["factors", "parameter"], sort=False))
    figure, all_axes = style.panels(len(parts), trends["parameter"].nunique(), (2.2, 2.3))
    for axes, ((factors, parameter), part) in zip(all_axes, parts, strict=True):
        for (code, line), colour, marker in zip(
            part.groupby("code", sort=False), style.COLOURS, "os^", strict=False
        ):
            axes.plot(line["value"], line["beta_form"], marker=marker, markersize=3, color=colour, label=code)
            axes.axhline(line["target"].iloc[0], color=colour, linestyle=":", linewidth=0.9)
        first = parameter == trends["parameter"].iloc[0]
        axes.set(xlabel=label(parameter), ylabel=f"Index; factors: {factors}" if first else "")
        axes.set_ylim(
            trends["beta_form"].min() - 0.2, max(trends["beta_form"].max(), trends["target"].max()) + 0.2
        )
    return style.legend(figure)


def resistance_factors(table: pd.DataFrame) -> Figure:
    figure, (axes,) = style.panels(1, 1, (6.5, 0.24 * len(table) + 0.9))
    places = np.arange(len(table))
    axes.hlines(places, table["low"], table["high"], color=style.BLUE, label="90% interval")
    axes.scatter(table["factor"], places, color=style.BLUE, label="calibrated")
    axes.scatter(
        table["code_factor"], places, color=style.VERMILION, marker="D", s=20, label="the code's own"
    )
    axes.set(xlabel="Resistance factor", ylim=(len(table) - 0.5, -0.5), xlim=(0, None))
    axes.set_yticks(places, table["model"])
    return style.legend(figure)
