"""From the stations that were read to the cases that are checked: each a section under one set of forces."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.checks import diagrams, statics, strands
from shearcast.core.arrays import BoolArray, Notes
from shearcast.core.log import log
from shearcast.core.notes import Note, anywhere
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.members.beams import Beams
from shearcast.results.caveats import in_rows
from shearcast.results.previous_results import is_result
from shearcast.results.usable_rows import usable_rows
from shearcast.tables.stations.columns import V
from shearcast.tables.stations.envelopes import checked_shear
from shearcast.tables.stations.reading import Stations

ENVELOPE = "in an envelope, the larger shear of Max and Min is taken"
BOUND = "between two stations, the moment is taken as the most that their shears allow"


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
    earlier = {column for text in table.caveats.doubts if is_result(column := Note.of(text).column)}
    table = replace(table, caveats=table.caveats.without(earlier))
    for remark in table.sheet.remarks:
        log.warning("%s: %s", table.sheet.name, remark)
    values, forces = usable_rows(table, strict, "incomplete"), stations.own
    if len(table.problems):
        forces = forces[~forces["owner"].isin(table.problems["row"])]
        values = values.loc[forces.index]
        if forces.empty:
            table.refuse_problems()
    if stations.unread:
        log.warning("columns of the sections that are not read: %s", ", ".join(stations.unread))
    rows = strands.bonded(diagrams.along(pd.concat([values.drop(columns=V), forces], axis=1), supports))
    rows = rows.assign(**{V: checked_shear(rows)})
    beams = beams_with_mixes(table, rows, models)
    rows = strands.harped(rows.assign(prestress_MPa=beams.fpe))
    notes = {ENVELOPE: np.asarray(rows[V].abs() > forces[V].abs()), BOUND: rows["is_bound"].to_numpy()}
    doubts = in_rows(table.caveats.doubts | table.caveats.uncovered, rows.index) | statics.doubts(rows)
    uncovered = anywhere(in_rows(table.caveats.uncovered, rows.index), len(rows))
    return Cases(rows, beams, diagrams.sides(rows), notes, doubts, uncovered)
