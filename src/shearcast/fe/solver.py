"""Following a structure past its peak load under displacement control.

The displacement that is controlled is the one on which the load does work. Each step is solved by limited-memory
BFGS with a line search, on top of a banded Cholesky factor. Unlike Newton's method, this only ever goes downhill in
energy, so at a sudden failure it falls to the next stable equilibrium as a test would.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.linalg import lapack

from shearcast.arrays import FloatArray

TOLERANCE = 2e-3
"""On the norm of the out-of-balance forces, as a share of the largest load so far."""
HASTY, PATIENT = 40, 500
"""Iterations for a step that can still be shortened, and for one that cannot."""
PEAK_RESOLUTION = 0.01
MAX_STEPS = 400
MEMORY = 6
CAUTION = 0.1
"""The secant's share of the iteration matrix."""


class Structure(Protocol):
    pattern: FloatArray
    """Nodal forces of a unit load."""

    def forces(self, u: FloatArray) -> FloatArray:
        """Internal forces at trial displacements; 0 at the supports."""

    def stiffness(self, caution: float) -> FloatArray:
        """A positive-definite matrix for the last trial, in LAPACK's lower band form; it will be overwritten."""

    def weaken(self) -> None:
        """Take on the damage of the last trial. Between calls the forces have a potential, which BFGS needs."""

    def revert(self) -> None:
        """Drop the damage since the last commit."""

    def commit(self) -> None:
        """Make the last trial part of the history."""


@dataclass(frozen=True)
class Step:
    u: FloatArray
    displacement: float
    load: float
    residual: float
    """Norm of the out-of-balance forces."""


class Equilibrium:
    def __init__(self, structure: Structure, tolerance: float = TOLERANCE) -> None:
        self.structure, self.tolerance = structure, tolerance
        self.iterations = 0
        self.controlled = True
        self.refactor = 3

    def factorise(self) -> bool:
        self.factor, failed = lapack.dpbtrf(self.structure.stiffness(CAUTION), lower=1, overwrite_ab=1)
        self.unit = lapack.dpbtrs(self.factor, self.structure.pattern, lower=1)[0]
        self.unit /= self.unit @ self.structure.pattern
        # The wider the band, the more iterations a factor has to serve before it has paid for itself.
        self.refactor = min(max(len(self.factor) // 10, 3), 10)
        return not failed

    def _balance(self, u: FloatArray) -> tuple[float, FloatArray]:
        """The load that best matches the internal forces, and the forces left over."""
        forces, pattern = self.structure.forces(u), self.structure.pattern
        load = float(forces @ pattern / (pattern @ pattern)) if self.controlled else 0.0
        return load, forces - load * pattern

    def _direction(
        self, residual: FloatArray, history: list[tuple[FloatArray, FloatArray, float]]
    ) -> FloatArray:
        rest, weights = residual.copy(), []
        for move, change, curvature in reversed(history):
            weights.append(move @ rest / curvature)
            rest -= weights[-1] * change
        direction = lapack.dpbtrs(self.factor, rest, lower=1, overwrite_b=1)[0]
        if self.controlled:
            direction -= (direction @ self.structure.pattern) * self.unit
        for move, change, curvature in history:
            direction += (weights.pop() - change @ direction / curvature) * move
        return -direction

    def _search(
        self, u: FloatArray, direction: FloatArray, descent: float
    ) -> tuple[float, float, FloatArray]:
        """A step length at which the energy's slope has mostly flattened, with the load and residual there."""
        low, low_slope, high, high_slope, length = 0.0, descent, np.inf, 0.0, 1.0
        for attempt in range(6):
            load, residual = self._balance(u + length * direction)
            slope = float(direction @ residual)
            if abs(slope) <= -0.8 * descent or attempt == 5 or (slope < 0 and length >= 8):
                break
            if slope < 0:
                low, low_slope = length, slope
            else:
                high, high_slope = length, slope
            if np.isinf(high):
                length *= 3
            else:
                length = low + (high - low) * min(max(low_slope / (low_slope - high_slope), 0.1), 0.9)
        return length, load, residual

    def solve(self, u: FloatArray, scale: float, limit: int, floor: float = -np.inf) -> Step | None:
        """The equilibrium near `u` at the same controlled displacement.

        None if `limit` iterations do not reach it, or as soon as the load falls below `floor`.
        """
        self.structure.revert()
        load, residual = self._balance(u)
        upset = 0.3 * float(np.sqrt(residual @ residual))
        history: list[tuple[FloatArray, FloatArray, float]] = []
        for iteration in range(limit):
            size = float(np.sqrt(residual @ residual))
            allowed = self.tolerance * max(scale, abs(load))
            if iteration and size <= max(allowed, 0.3 * upset):
                self.structure.weaken()
                load, residual = self._balance(u)
                upset = size = float(np.sqrt(residual @ residual))
                if size <= allowed:
                    return Step(u, float(u @ self.structure.pattern), load, size)
            if not np.isfinite(size) or (iteration > 3 and load < floor):
                break
            if iteration % self.refactor == 0 and not self.factorise():
                break
            self.iterations += 1
            direction = self._direction(residual, history)
            length, load, after = self._search(u, direction, float(direction @ residual))
            move, change = length * direction, after - residual
            curvature = float(move @ change)
            history = [*history[1 - MEMORY :], (move, change, curvature)] if curvature > 0 else []
            u, residual = u + move, after
        return None

    def settle(self, u: FloatArray, scale: float) -> Step | None:
        """The equilibrium with no load, as under prestress alone."""
        self.controlled = False
        step = self.solve(u, scale, PATIENT)
        self.controlled = True
        return step


def follow(equilibrium: Equilibrium, start: Step, first: float, reach: float) -> Iterator[Step]:
    """Accepted steps from `start`, the first of size `first`, until the displacement has grown by `reach`.

    It ends early if a step has no equilibrium. Steps grow while they converge quickly, and shrink before a
    fall until the peak is known to `PEAK_RESOLUTION`.
    """
    equilibrium.factorise()
    last, size, peak, heading = start, first, 0.0, equilibrium.unit
    rise = np.inf
    for _ in range(MAX_STEPS):
        travelled = last.displacement - start.displacement
        if travelled >= reach:
            return
        smallest = max(0.01 * travelled, 0.05 * first)
        # A long step may jump over the peak, and is cheaper to give up than to finish.
        resolved = size <= smallest or last.load + rise * size <= (1 + PEAK_RESOLUTION) * peak
        floor = -np.inf if resolved else 0.97 * last.load
        before = equilibrium.iterations
        step = equilibrium.solve(
            last.u + size * heading, peak, PATIENT if size <= 4 * smallest else HASTY, floor
        )
        if step is None or (step.load < last.load and not resolved):
            if size <= smallest:
                return
            size = max(size / 3, smallest)
            continue
        equilibrium.structure.commit()
        yield step
        rise, peak = (step.load - last.load) / size, max(peak, step.load)
        heading = (step.u - last.u) / size
        if step.load < 0.97 * last.load:
            # A sudden fall is no guide to the next step.
            equilibrium.factorise()
            heading = equilibrium.unit
        effort = equilibrium.iterations - before
        size = min(
            size * (1.5 if effort <= 8 else 1.2 if effort <= 20 else 1.0),
            max(first, 0.15 * (travelled + size)),
        )
        last = step
