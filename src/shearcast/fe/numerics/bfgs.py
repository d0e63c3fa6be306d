"""The moves that limited-memory BFGS remembers, and its two loops over them."""

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.fe.numerics.compiled import compiled

MEMORY = 6


@compiled
def dot(a: FloatArray, b: FloatArray) -> float:
    total = 0.0
    for at in range(len(a)):
        total += a[at] * b[at]
    return total


@compiled
def add_multiple(total: FloatArray, factor: float, values: FloatArray) -> None:
    for at in range(len(total)):
        total[at] += factor * values[at]


@compiled
def _store(
    slot: FloatArray, length: float, direction: FloatArray, before: FloatArray, after: FloatArray
) -> float:
    for at in range(len(direction)):
        slot[0, at], slot[1, at] = length * direction[at], after[at] - before[at]
    return dot(slot[0], slot[1])


@compiled
def _newest_first(
    pairs: FloatArray, curvatures: FloatArray, weights: FloatArray, count: int, rest: FloatArray
) -> None:
    for number in range(count - 1, max(count - MEMORY, 0) - 1, -1):
        slot = number % MEMORY
        weights[slot] = dot(pairs[slot, 0], rest) / curvatures[slot]
        add_multiple(rest, -weights[slot], pairs[slot, 1])


@compiled
def _oldest_first(
    pairs: FloatArray, curvatures: FloatArray, weights: FloatArray, count: int, direction: FloatArray
) -> None:
    for number in range(max(count - MEMORY, 0), count):
        slot = number % MEMORY
        add_multiple(
            direction, weights[slot] - dot(pairs[slot, 1], direction) / curvatures[slot], pairs[slot, 0]
        )


class Memory:
    """The last moves, each with the change of the residual that it caused."""

    def __init__(self, size: int) -> None:
        self.pairs, self.curvatures, self.weights = (
            np.empty((MEMORY, 2, size)),
            np.empty(MEMORY),
            np.empty(MEMORY),
        )
        self.count = 0

    def add(self, length: float, direction: FloatArray, before: FloatArray, after: FloatArray) -> None:
        """A move along which the energy curves down wipes the memory."""
        slot = self.count % MEMORY
        self.curvatures[slot] = curvature = _store(self.pairs[slot], length, direction, before, after)
        self.count = self.count + 1 if curvature > 0 else 0

    def before_solving(self, forces: FloatArray) -> None:
        _newest_first(self.pairs, self.curvatures, self.weights, self.count, forces)

    def after_solving(self, direction: FloatArray) -> None:
        _oldest_first(self.pairs, self.curvatures, self.weights, self.count, direction)
