"""A prediction as the columns of a table."""

from typing import Any

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray, Notes
from shearcast.core.notes import DESIGN_LEVEL, by_model, merge
from shearcast.equations.equation import Capacity
from shearcast.equations.working import SHARES
from shearcast.prediction.bending_first import impossible_results
from shearcast.prediction.own_models import with_interval
from shearcast.prediction.result import Prediction


def _details(name: str, capacity: Capacity) -> dict[str, FloatArray]:
    if not capacity.working:
        return {}
    working = capacity.working().adding_up_to(capacity.V)
    shares = {f"{share}_share_{name}_kN": getattr(working, share) / 1000 for share in SHARES}
    return shares | {f"theta_{name}_deg": working.theta(len(capacity.V)) + 0 * capacity.V}


def value_columns(prediction: Prediction, details: bool = False) -> pd.DataFrame:
    """`details` adds each model's shares of the shear, and its strut angle."""
    columns: dict[str, Any] = {}
    for result in prediction.results:
        name, capacity = result.model.name, result.capacity
        columns |= with_interval(result.model, capacity)
        if capacity.in_range is not None:
            columns["in_range"] = capacity.in_range & columns.get("in_range", True)
        if (modes := result.modes) is not None:
            columns[f"{name}_mode"] = modes
        if check := result.check:
            columns[f"utilisation_{name}"] = check.utilisation
            columns[f"stirrups_needed_{name}_pct"] = check.stirrups_pct
            columns[f"governs_{name}"] = check.governs
            columns[f"verdict_{name}"] = check.verdict
        if details:
            columns |= _details(name, capacity)
    return pd.DataFrame(columns, prediction.rows.index)


def row_notes(prediction: Prediction) -> Notes:
    """The caveats, the level, what was assumed, and then each model's notes under its name."""
    level: Notes = {DESIGN_LEVEL: np.full(len(prediction.rows), prediction.options.level == "design")}
    assumptions = merge(level, *(result.assumptions for result in prediction.results))
    remarks = by_model({result.model.name: result.notes for result in prediction.results})
    return prediction.caveats.before(impossible_results(prediction.beams) | assumptions | remarks)
