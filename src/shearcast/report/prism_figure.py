"""Measured and fitted curves of bent prisms, beside their laws."""

from collections.abc import Sequence
from itertools import cycle

from matplotlib.figure import Figure

from shearcast.prisms.forward import curve
from shearcast.prisms.inverse import FittedLaw
from shearcast.prisms.records import Record
from shearcast.prisms.strengths import Prism
from shearcast.report import style
from shearcast.report.fonts import literal


def prisms(
    names: Sequence[str], records: Sequence[Record], fits: Sequence[FittedLaw | None], prism: Prism
) -> Figure:
    figure, (loads, *laws) = style.panels(1 + (not prism.notch), 2, (3.5, 2.9))
    for name, record, fit, colour in zip(names, records, fits, cycle(style.COLOURS)):
        loads.plot(record.x, record.load / 1000, color=colour, linewidth=2.5, alpha=0.5, label=literal(name))
        if fit:
            x, load = curve(fit.law, prism)
            loads.plot(x[x <= fit.end], load[x <= fit.end] / 1000, "k--", linewidth=1, label="fitted")
            strains, stresses = fit.law.corners(prism.span / 3)
            laws[0].plot(100 * strains, stresses, color=colour)
    loads.set(
        xlabel="CMOD (mm)" if records[0].is_opening else "Deflection (mm)",
        ylabel="Load (kN)",
        xlim=(0, None),
        ylim=(0, None),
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
