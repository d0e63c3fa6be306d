"""The stations of a simply supported span under factored loads."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.tables.stations.columns import M, V
from shearcast.tables.stations.line import NEAR

PARTS = 40


def simple_span(
    span_m: float, uniform_kN_per_m: float = 0.0, points: Sequence[tuple[float, float]] = ()
) -> pd.DataFrame:
    """A table of forces for `design`. Each of `points` is a load in kN and its distance in m from the left support.

    The loads act downwards, and include the member's own weight. A point load has a station on each side.
    """
    loads, places = np.array(points, dtype=float).reshape(-1, 2).T
    if not 0.2 <= span_m <= 300:
        raise InputError(f"the span is from 0.2 to 300 m, not {span_m:g} m")
    # Other units leave a rounding error in a place that is meant to be a support's.
    near = NEAR / 1000
    if not ((places >= -near) & (places <= span_m + near)).all():
        raise InputError(f"a point load lies outside the span of {span_m:g} m")
    if (
        not all(0 <= load < np.inf for load in (uniform_kN_per_m, *loads))
        or not uniform_kN_per_m + loads.sum()
    ):
        raise InputError("a simple span needs a load, and each is a number above 0 that acts downwards")
    inside = (places > near) & (places < span_m - near)
    loads, places = loads[inside], places[inside].round(6)
    reaction = uniform_kN_per_m * span_m / 2 + (loads * (1 - places / span_m)).sum()
    x = np.linspace(0, span_m, PARTS + 1)
    if uniform_kN_per_m:
        # The moment peaks where the shear passes 0, which may be after any number of the point loads.
        turning = (reaction - np.cumsum([0, *loads[places.argsort()]])) / uniform_kN_per_m
        passed = (loads * (places < turning[:, None])).sum(axis=1)
        x = np.append(
            x,
            turning[
                np.isclose(reaction - passed, uniform_kN_per_m * turning) & (turning > 0) & (turning < span_m)
            ],
        )
    x = np.sort(np.concatenate([np.unique(np.append(x.round(6), places)), np.unique(places)]))
    is_right = np.append(False, np.diff(x) == 0)[:, None]
    behind = (places < x[:, None]) | ((places == x[:, None]) & is_right)
    return pd.DataFrame(
        {
            "x_m": x,
            V: (reaction - uniform_kN_per_m * x - (loads * behind).sum(axis=1)).round(6) + 0.0,
            M: (
                reaction * x
                - uniform_kN_per_m * x**2 / 2
                - (loads * behind * (x[:, None] - places)).sum(axis=1)
            ).round(6)
            + 0.0,
            "support": np.where((x == x[0]) | (x == x[-1]), "centre", ""),
        }
    )
