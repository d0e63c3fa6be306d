"""From the stations that were read to the cases that are checked: each a section under one set of forces."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.checks import diagrams
from shearcast.core.arrays import BoolArray, Notes
from shearcast.core.log import log
from shearcast.core.notes import anywhere
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.members.beams import Beams
from shearcast.results.caveats import in_rows
from shearcast.results.usable_rows import usable_rows
from shearcast.tables.stations.columns import V
from shearcast.tables.stations.reading import Stations

ENVELOPE = "in an envelope, the larger shear of Max and Min is taken"


class Cases(NamedTuple):
    rows: pd.DataFrame
    """The columns of a section and of a station, and those that `diagrams.along` adds."""
    beams: Beams
    near: list[diagrams.Side]
    notes: Notes
    doubts: Notes
    """What makes a verdict incomplete, whatever the code."""
    uncovered: BoolArray
    """The cases for which no code may give a value."""


def cases_of(stations: Stations, supports: Sequence[float | str], strict: bool, models: Path | None) -> Cases:
    table = stations.table
    for remark in table.sheet.remarks:
        log.warning("%s: %s", table.sheet.name, remark)
    values = usable_rows(table, strict, "incomplete")
    values = values[~stations.own["owner"].loc[values.index].isin(table.problems["row"])]
    if stations.unread:
        log.warning("columns of the sections that are not read: %s", ", ".join(stations.unread))
    forces = stations.own.loc[values.index]
    rows = pd.concat([values.drop(columns=V), forces], axis=1)
    beams = beams_with_mixes(table, diagrams.enveloped(rows), models)
    rows = diagrams.enveloped(diagrams.along(rows.assign(prestress_MPa=beams.fpe), supports))
    notes = {ENVELOPE: np.asarray(rows[V].abs() > forces[V].abs())}
    doubts = in_rows(table.caveats.doubts | table.caveats.uncovered, rows.index)
    uncovered = anywhere(in_rows(table.caveats.uncovered, rows.index), len(rows))
    return Cases(rows, beams, diagrams.sides(rows), notes, doubts, uncovered)
