"""The page's reading of a bending curve: the prism's strengths, its tensile law, and their plot."""

from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.log import quiet
from shearcast.materials.bending_tests import end_of, specimens
from shearcast.members.units import shown, split_unit
from shearcast.prisms.strengths import Prism
from shearcast.report.drawings import written
from shearcast.server.uploads import Upload
from shearcast.tables.form_fields import Field, in_words, read_form
from shearcast.tables.labels import WORDS

PRISM = tuple(
    Field(f"{name}_mm", label, "The prism", "mm")
    for name, label in {
        "b": "Width",
        "h": "Depth",
        "span": "Span",
        "notch": "Depth of the notch, if any",
    }.items()
)


@quiet()
def bending(asked: Upload) -> dict[str, Any]:
    from shearcast.report.prism_figure import prisms

    sizes = read_form(PRISM, asked.typed, asked.units)
    if lacking := [each.label.lower() for each in PRISM[:3] if each.name not in sizes]:
        raise InputError(f"Give the prism's {', '.join(lacking)}")
    prism = Prism.of(sizes)
    with TemporaryDirectory() as scratch:
        (path := Path(scratch, "curve")).write_bytes(asked.content)
        try:
            (specimen,) = specimens([path], prism, asked.reading)
        except InputError as error:
            raise InputError(str(error).replace(str(path), asked.name)) from None
    prisms([asked.name], [specimen.record], [specimen.fitted], prism).savefig(
        plot := StringIO(), format="svg"
    )
    row = pd.Series(specimen.row).dropna()
    values, ends = (
        row.drop(["id", "notes"]),
        {name: [end_of(str(name), end) for end in ("lo", "hi")] for name in row.index},
    )

    def line(name: str) -> list[str]:
        stem, unit = split_unit(name)
        interval = " to ".join(
            shown(values[end], unit, asked.units)[0] for end in ends[name] if end in values
        )
        return [
            WORDS.get(name, stem.replace("_", " ")),
            written(values[name], unit, asked.units),
            interval,
        ]

    return {
        "values": [line(name) for name in values.index if not any(name in each for each in ends.values())],
        "notes": in_words(row["notes"], asked.units),
        "plot": plot.getvalue(),
    }
