"""What a user's own models ask of a table, and what stays in doubt for the models that are named beside them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeGuard

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.equations.equation import Capacity
from shearcast.learn.training.model import Learned
from shearcast.models.protocol import Model
from shearcast.results.caveats import RowCaveats
from shearcast.results.headers import target_headers
from shearcast.tables.table import Table
from shearcast.tables.user_columns import caveats_of, for_models


def has_other_target(model: object) -> TypeGuard[Learned]:
    """Whether it gives something else than a beam's shear strength."""
    return isinstance(model, Learned) and model.other_target is not None


def are_of_mixes(models: Sequence[Any]) -> bool:
    """Whether these models take a table of mixes. They cannot stand beside models of beams."""
    of_mixes = [model.name for model in models if has_other_target(model) and not model.is_of_beams]
    if 0 < len(of_mixes) < len(models):
        raise InputError(f"{of_mixes[0]} is a model of mixes, so it cannot stand beside a model of beams")
    return bool(of_mixes)


def read_for(table: Table, models: Sequence[Model], strict: bool = False) -> Table:
    """The table with the columns that these models take. What is said against one still holds for the other models."""
    table = for_models(table, models)
    for model in models:
        left = caveats_of(model, table)
        for line in table.about_rows(left.uncovered | left.doubts):
            if strict:
                raise InputError(f"{line}. Another model takes that column, but {model.name} does not")
            log.warning("for %s: %s", model.name, line)
    return table


def under_caveats(
    capacity: Capacity, model: Model, table: Table, shared: RowCaveats, rows: pd.Index
) -> Capacity:
    """With no value in a refused row, and with no doubted row in range. The model's own caveats join its notes."""
    own = RowCaveats.of(caveats_of(model, table), rows)
    if own.refusals or own.doubts:
        capacity = replace(capacity, notes=own.before(capacity.notes))
    if capacity.in_range is not None:
        capacity = replace(capacity, in_range=capacity.in_range & shared.trusted & own.trusted)
    if not (refused := shared.refused | own.refused).any():
        return capacity
    kept = np.where(refused, np.nan, 1.0)
    bounds = (kept * capacity.bounds[0], kept * capacity.bounds[1]) if capacity.bounds else None
    return replace(capacity, V=kept * capacity.V, bounds=bounds)


def value_headers(model: Model) -> list[str]:
    """Of its value, and of its interval's ends."""
    if has_other_target(model):
        return target_headers(model.target, model.name)
    return [f"V_{model.name}{end}_kN" for end in ("", "_lo", "_hi")]


def with_interval(model: Model, capacity: Capacity) -> dict[str, FloatArray]:
    """A model's value under its header, and the ends of its interval if it has one."""
    unit = 1 if has_other_target(model) else 1000
    values = (values / unit for values in (capacity.V, *(capacity.bounds or ())))
    return dict(zip(value_headers(model), values, strict=False))
