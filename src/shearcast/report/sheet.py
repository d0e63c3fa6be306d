"""The calculation sheet: a printable page for each beam, in one HTML file."""

from collections.abc import Callable, Sequence
from importlib import metadata
from typing import TYPE_CHECKING

from shearcast.members.beams import Beams
from shearcast.members.units import Units, shown, split_unit
from shearcast.report import drawings
from shearcast.report.page import templates
from shearcast.tables.labels import WORDS

if TYPE_CHECKING:
    from shearcast.prediction.answers import BeamAnswer
    from shearcast.prediction.evidence import Evidence


def render_sheet(
    title: str,
    beams: Sequence["BeamAnswer"],
    evidence: Callable[[str, Beams], "Evidence | None"],
    remarks: Sequence[str],
    design: bool,
    units: Units,
) -> str:
    """`evidence` takes a model's name and a beam."""
    page = templates().get_template("sheet.html")
    return page.render(
        title=title,
        beams=beams,
        evidence=evidence,
        remarks=remarks,
        design=design,
        version=metadata.version("shearcast"),
        words=WORDS,
        unit_of=lambda column: split_unit(column)[1],
        shown=lambda value, unit: shown(value, unit, units),
        section=lambda beam: drawings.section(beam, units),
        chart=lambda answer: drawings.chart(answer, units),
    )
