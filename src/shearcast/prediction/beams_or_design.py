"""What a sheet that is given to `predict` asks for: the strength of beams, or a check under their own forces."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from shearcast.equations.equation import Options
from shearcast.materials.tested_material import MaterialSource, read_material, with_material
from shearcast.models.protocol import Choice
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import Sheet
from shearcast.tables.stations.reading import read_stations
from shearcast.tables.table import Table, parse
from shearcast.verdicts.design_level import has_moment, is_point_load, units_of

if TYPE_CHECKING:
    from shearcast.verdicts.members import Design


def beams_or_design(
    sheet: Sheet,
    names: Sequence[Choice],
    options: Options,
    models: Path | None,
    strict: bool = False,
    material: MaterialSource | None = None,
    read_beams: Callable[[Sheet], Table] = lambda sheet: parse(sheet, BEAM),
) -> "Table | Design":
    """At design level, rows with a moment other than V a are checked under their own forces; others are predicted."""
    if has_moment(sheet, names, options):
        cells = None if material is None else read_material(material, design=True).cells
        if not is_point_load(stations := read_stations(sheet, cells=cells)):
            from shearcast.verdicts.members import checked_design

            return checked_design(
                stations, list(map(str, names)), strict=strict, models=models, units=units_of(options)
            )
    return with_material(read_beams(sheet), material, options.level == "design")
