"""The arithmetic of the rules. It has the guards that a checker takes for granted, so that no formula shows them."""

import ast
from typing import Any

import numpy as np

from shearcast.core.formula import Operations

ROUNDING = 0.005
"""A value that misses a code's step by less than this share was rounded, as 70 MPa is in 10.2 ksi."""
LARGEST = 99.0
"""Stands for a ratio without bound, such as that of missing stirrups."""


def reaches(value: Any, limit: Any) -> Any:
    return value + ROUNDING * np.abs(value) >= limit


def is_within(value: Any, limit: Any) -> Any:
    return reaches(limit, value)


def quotient(above: Any, below: Any) -> Any:
    """Nothing over nothing is nothing, as where neither shear nor moment acts."""
    divided = np.divide(above, below)
    return np.where(above == 0, 0.0, divided) if np.count_nonzero(below == 0) else divided


def ratio(demand: Any, resistance: Any) -> Any:
    """No demand uses nothing up, and any demand is too much for no resistance."""
    return np.where(
        demand <= 0, 0.0, np.minimum(np.divide(demand, np.maximum(resistance, 0.0) + 0.0), LARGEST)
    )


OF_A_STEP: Operations = {ast.GtE: reaches, ast.LtE: is_within, ast.Div: quotient}
OF_A_RATIO: Operations = {**OF_A_STEP, ast.Div: ratio}
