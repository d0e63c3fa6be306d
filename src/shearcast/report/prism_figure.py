"""Measured and fitted curves of bent prisms, beside their laws."""

from collections.abc import Mapping
from itertools import cycle

from matplotlib.figure import Figure

from shearcast.prisms.forward import curve
from shearcast.prisms.records import Gauge
from shearcast.prisms.specimen import Specimen
from shearcast.prisms.strengths import Prism
from shearcast.report import style
from shearcast.report.fonts import literal

AXES = {
    Gauge.DEFLECTION: "Deflection (mm)",
    Gauge.OPENING: "CMOD (mm)",
    Gauge.TRAVEL: "Crosshead's travel (mm)",
}
MOST_ROWS = 3000
"""Of a specimen's logged rows, that are drawn."""


def prisms(series: Mapping[str, Specimen], prism: Prism) -> Figure:
    fits = [specimen.fitted for specimen in series.values()]
    figure, (loads, *laws) = style.panels(1 + any(fits), 2, (3.5, 2.9))
    for (name, specimen), fit, colour in zip(series.items(), fits, cycle(style.COLOURS)):
        record = specimen.record
        logged = record.logged.part(slice(None, None, 1 + len(record.logged.x) // MOST_ROWS))
        loads.plot(logged.x, logged.load / 1000, color="0.6", linewidth=0.4, zorder=1, label="as logged")
        loads.plot(record.x, record.load / 1000, color=colour, linewidth=2.5, alpha=0.5, label=literal(name))
        if fit:
            x, load = curve(fit.law, prism)
            loads.plot(x[x <= fit.end], load[x <= fit.end] / 1000, "k--", linewidth=1, label="fitted")
            strains, stresses = fit.law.corners(prism.span / 3)
            laws[0].plot(100 * strains, stresses, color=colour)
    loads.set(
        xlabel=" or ".join(dict.fromkeys(AXES[specimen.record.gauge] for specimen in series.values())),
        ylabel="Load (kN)",
        xlim=(0, 1.05 * max(specimen.record.x[-1] for specimen in series.values())),
        ylim=(0, 1.1 * max(specimen.record.load.max() for specimen in series.values()) / 1000),
    )
    for axes in laws:
        most = 250 * max(fit.law.eps_t_loc for fit in fits if fit)
        axes.set(
            xlabel="Strain (%), over the middle third",
            ylabel="Tensile stress (MPa)",
            xlim=(0, most),
            ylim=(0, None),
        )
    return style.legend(figure)
