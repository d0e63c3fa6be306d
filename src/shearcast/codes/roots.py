"""The one root finder: the value that a rule gives back when it is put in."""

from collections.abc import Callable
from typing import Protocol, Self, TypeVar

import numpy as np

from shearcast.core.arrays import FloatArray, IntArray

TOLERANCE, MOST_STEPS = 1e-9, 200
NOTHING = 1e-9
"""A value below this share of the start counts as 0."""


class Rows(Protocol):
    def take(self, rows: IntArray) -> Self: ...


Problem = TypeVar("Problem", bound=Rows)


def fixed_point(
    following: Callable[[Problem, FloatArray], FloatArray], problem: Problem, start: FloatArray
) -> FloatArray:
    """For each row, the x from 0 up with following(problem, x) = x; NaN if none is found.

    It steps towards the root until two values enclose it, and then takes false position with Anderson and Björck's
    (1973) damping. SciPy has an array root finder, but importing it would take longer than a whole prediction.
    """
    roots, rows, least = np.full(len(start), np.nan), np.arange(len(start)), NOTHING * start
    with np.errstate(all="ignore"):
        old = new = start
        f_old = f_new = following(problem, new) - new
        for _ in range(MOST_STEPS):
            is_enclosed, width = f_old * f_new < 0, new - old
            is_open = (np.abs(f_new) > TOLERANCE * new) & (np.maximum(new, new + f_new) > least)
            is_open &= ~is_enclosed | (np.abs(width) > TOLERANCE * new)
            if 2 * np.count_nonzero(is_open) <= len(rows):
                roots[rows] = np.where(is_open | np.isnan(f_new), np.nan, new * (new > least))
                if not len(kept := np.flatnonzero(is_open)):
                    break
                problem = problem.take(kept)
                rows, is_open, is_enclosed = rows[kept], is_open[kept], is_enclosed[kept]
                least, old, new, f_old, f_new, width = (
                    part[kept] for part in (least, old, new, f_old, f_new, width)
                )
            step = f_new * width / (f_old - f_new)
            if not (is_enclosed | ~is_open).all():
                onwards = np.where(step * f_new > 0, np.clip(step, -new / 2, new), f_new)
                step = np.where(is_enclosed, step, onwards)
            trial = np.where(is_open, new + step, new)
            f_trial = following(problem, trial) - trial
            damping = 1 - f_trial / f_new
            stays = is_enclosed & (f_trial * f_new >= 0)
            f_old = np.where(stays, f_old * np.where(damping > 0, damping, 0.5), f_new)
            old, new, f_new = np.where(stays, old, new), trial, f_trial
    return roots
