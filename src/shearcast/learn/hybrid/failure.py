"""A beam's two ways to fail: the load and the interval that follow from them, and what a test says of them."""

from typing import NamedTuple

import numpy as np

from shearcast.core.array_api import Array, Mask, Namespace
from shearcast.core.arrays import BoolArray, FloatArray
from shearcast.core.traceable import at_most
from shearcast.learn.hybrid.form import Form


class Failure(NamedTuple):
    """Loads are in kN."""

    shear: Array
    unlucky: Array
    lucky: Array
    """The load at a shear failure; and the same if the crack cuts the strut, and if it does not."""
    variance: Array
    """Of their logarithms."""
    shared: Array
    """The part of `variance` that the beams of one programme have in common."""
    bending: Array
    least_bending: Array
    most_bending: Array
    """The load at a bending failure, and the ends of its interval."""
    knows_bars: Mask
    """Where it is false, `bending` is with bars of the usual strength."""

    @property
    def bends(self) -> Mask:
        return self.bending < self.shear

    @property
    def chance(self) -> FloatArray:
        """The variance that a test has besides, where its strut may or may not survive."""
        return (np.log(self.lucky / self.unlucky) / 2) ** 2

    def loads(self, xp: Namespace, form: Form) -> tuple[Array, Array, Array]:
        """The lower of the two loads, and the ends of its interval."""
        margin = xp.exp(form.quantile * xp.sqrt(self.variance))
        return (
            at_most(xp, self.shear, self.bending),
            at_most(xp, self.unlucky / margin, self.least_bending),
            at_most(xp, self.lucky * margin, self.most_bending),
        )

    def survived(self, tested: FloatArray) -> BoolArray:
        """A test is taken for the outcome that it is nearer to. A list of deep beams holds only survivors."""
        return tested > np.sqrt(self.lucky * self.unlucky)

    def misses(self, tested: FloatArray, form: Form) -> FloatArray:
        """The logarithm of each test over its outcome.

        A beam whose bars yielded is no evidence against a shear strength above its load.
        """
        misses = np.log(tested / np.where(self.survived(tested), self.lucky, self.unlucky))
        return np.where(tested > self.bending / form.hardening, np.maximum(misses, 0), misses)
