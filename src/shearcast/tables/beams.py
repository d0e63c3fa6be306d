"""From a data frame straight to beams."""

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.members.beams import Beams
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.table import frame_sheet, parse
from shearcast.tables.user_columns import for_models


def read_beams(frame: pd.DataFrame, model: object = None) -> Beams:
    """From a beam table in any of its units; a faulty row, or one that no model covers, is an `InputError`.

    With a `model`, the beams also carry the columns of the user's own that it takes.
    """
    if model is not None and not callable(model):
        raise InputError("read_beams takes the model itself, as `get_model` gives it")
    table = for_models(parse(frame_sheet(frame), BEAM), [model])
    table.refuse_problems()
    if table.caveats.uncovered:
        table.refuse_caveats()
    return Beams.from_values(table.values)
