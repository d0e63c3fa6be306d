"""The page's reading of a bending curve: the prism's strengths, its tensile law, and their plot."""

from io import StringIO
from typing import Any

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.log import quiet
from shearcast.core.notes import SEPARATOR
from shearcast.materials.bending_tests import end_of, notes_of, values_of
from shearcast.members.units import Units, shown, split_unit
from shearcast.prisms.curve_files import read_traces, refuse_slips
from shearcast.prisms.specimen import Setup, specimen_of
from shearcast.report.drawings import written
from shearcast.server.uploads import Upload
from shearcast.tables.form_fields import Field, in_words, read_form
from shearcast.tables.labels import WORDS

PRISM = (
    Field("b_mm", "Width", "The prism", "mm"),
    Field("h_mm", "Depth", "The prism", "mm"),
    Field("span_mm", "Span", "The prism", "mm"),
    Field("notch_mm", "Depth of the notch, if any", "The prism", "mm"),
    Field("Ec_MPa", "Modulus of the concrete", "The machine", "MPa", "takes the machine's travel out"),
    Field("preload_kN", "Preload", "The machine", "kN", "the true load in the first row"),
)


def _lines(row: dict[str, float], units: Units) -> list[list[str]]:
    """Each value that is given, with its interval."""
    values = pd.Series(row).dropna()
    ends = {name: [end_of(name, end) for end in ("lo", "hi")] for name in row}

    def line(name: str) -> list[str]:
        stem, unit = split_unit(name)
        interval = " to ".join(shown(values[end], unit, units)[0] for end in ends[name] if end in values)
        return [WORDS.get(name, stem.replace("_", " ")), written(values[name], unit, units), interval]

    return [line(name) for name in values.index if not any(name in pair for pair in ends.values())]


@quiet()
def bending(asked: Upload) -> dict[str, Any]:
    from shearcast.report.prism_figure import prisms

    typed = read_form(PRISM, asked.typed, asked.units)
    if lacking := [field.label.lower() for field in PRISM[:3] if field.name not in typed]:
        raise InputError(f"Give the prism's {', '.join(lacking)}")
    setup = Setup.of(typed)
    traces = read_traces(asked.content, asked.name, asked.reading, setup.prism.notch > 0)
    refuse_slips(traces, asked.reading, asked.name)
    series = {trace.name: specimen_of(trace, setup) for trace in traces}
    prisms(series, setup.prism).savefig(plot := StringIO(), format="svg")
    lines, notes = list[list[str]](), []
    for name, specimen in series.items():
        label = f"{name.removeprefix(asked.name).strip(', ')}: " if len(series) > 1 else ""
        lines += (
            [label + quantity, *rest] for quantity, *rest in _lines(values_of(specimen, setup), asked.units)
        )
        notes += [label + notes_of(specimen)] * bool(notes_of(specimen))
    words = SEPARATOR.join(notes).replace("preload_kN", "the preload")
    return {"values": lines, "notes": in_words(words, asked.units), "plot": plot.getvalue()}
