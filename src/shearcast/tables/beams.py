"""From a data frame straight to beams."""

import pandas as pd

from shearcast.members.beams import Beams
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.table import frame_sheet, parse


def read_beams(frame: pd.DataFrame) -> Beams:
    """From a beam table in any of its units; a faulty row, or one that no model covers, is an `InputError`."""
    table = parse(frame_sheet(frame), BEAM)
    table.refuse_problems()
    if table.caveats.uncovered:
        table.refuse_caveats()
    return Beams.from_values(table.values)
