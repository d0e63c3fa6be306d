"""The digits with which results are written."""

import pandas as pd

from shearcast.core.arrays import significant
from shearcast.results.previous_results import results_in

DIGITS = 6
RESULTS = "shearcast_results"
"""The key in a frame's `attrs` of the columns that are results."""


def rounded(frame: pd.DataFrame) -> pd.DataFrame:
    """Results with six significant digits. The user's own columns stay as they are."""
    results = frame.attrs.get(RESULTS) or results_in(frame)
    frame = frame.copy(deep=False)
    for position, (header, cells) in enumerate(frame.items()):
        if header in results and cells.dtype == float:
            frame.isetitem(position, significant(cells.to_numpy(), DIGITS))
    return frame
