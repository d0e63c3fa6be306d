"""The steps that no formula gives: a look in a table, or a search."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.equations.codes.aashto_tables import grid

if TYPE_CHECKING:
    from shearcast.codes.calculation import Calculation

ROUNDS, CLOSE = 60, 1e-7


def _settled(tried: Callable[[FloatArray], FloatArray], value: FloatArray) -> FloatArray:
    """The value that gives itself again. Half steps keep the search from swinging."""
    for _ in range(ROUNDS):
        value, last = (value + tried(value)) / 2, value
        if not (np.abs(value - last) > CLOSE * np.abs(value)).any():
            break
    return value


def _looked_up(at: "Calculation") -> tuple[FloatArray, FloatArray]:
    cells = [grid(reinforced).look_up(at.each("row"), at.each("eps_x")) for reinforced in (True, False)]
    cot, beta = np.where(at.each("k_x") < 1, *cells)
    return np.degrees(np.arctan2(1, cot)), beta


def _table_angle(at: "Calculation") -> FloatArray:
    for name in ("row", "M_v", "K", "k_N", "P_o", "k_x"):
        at(name)
    # The steps that the angle does not affect are passed on as they stand.
    fixed = {name: value for name, value in at.known.items() if name in at.rules.steps}
    return _settled(lambda theta: _looked_up(at.but(**fixed, theta=theta))[0], np.full(at.count, 35.0))


def _inclined_cotangent(at: "Calculation") -> FloatArray:
    return _settled(lambda cot: at.but(cot_i=cot).each("cot_theta"), np.full(at.count, 1.5))


def _node_depth(at: "Calculation") -> FloatArray:
    """The depth of the top node that gives the most, by ever finer grids. Every depth gives a safe truss."""
    deepest = np.clip(2 * (at.each("d") - np.tan(np.radians(25)) * at.each("a")), 0, at.each("d"))
    best, step = deepest / 2, deepest / 8
    for _ in range(4):
        tried = np.clip(best + np.arange(-4, 5)[:, None] * step, 0, deepest)
        strengths = np.nan_to_num([at.but(w_c=each).each("V_R") for each in tried])
        best, step = tried[strengths.argmax(axis=0), np.arange(at.count)], step / 4
    return best


FUNCTIONS: dict[str, Callable[["Calculation"], FloatArray]] = {
    "theta": _table_angle,
    "beta": lambda at: _looked_up(at)[1],
    "cot_i": _inclined_cotangent,
    "w_c": _node_depth,
}
