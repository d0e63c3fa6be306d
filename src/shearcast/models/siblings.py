"""The recommended model's answer once the user's own tests of the same concrete are known."""

from dataclasses import dataclass

import numpy as np

from shearcast.core.arrays import Notes
from shearcast.core.errors import InputError, shortened
from shearcast.learn.hybrid import like, neighbours
from shearcast.learn.hybrid.table import own_columns
from shearcast.learn.hybrid.unified import Answer, Unified
from shearcast.members.beams import Beams

MOST_TESTS = 200
ODD_DEVIATIONS = 2.5
"""How far from its prediction a test must lie to be called out."""


@dataclass(frozen=True, eq=False)
class Siblings:
    names: list[str]
    beams: Beams

    def __post_init__(self) -> None:
        if len(self.names) > MOST_TESTS:
            raise InputError(
                f"give at most {MOST_TESTS} tests of the same concrete; for more, train in a study"
            )


def _as_seen(answer: Answer) -> like.Known:
    return like.Known(
        *map(np.asarray, (neighbours.places(np, answer.inputs), answer.variance, answer.shared))
    )


def informed(model: Unified, answer: Answer, siblings: Siblings) -> tuple[Answer, Notes]:
    """The tests move the shear strength alone, so no beam rises above its bending strength."""
    tests = model.answer(np, own_columns(siblings.beams))
    misses = np.log(siblings.beams.V_test / 1000 / np.asarray(tests.shear))
    # Where bending was predicted first, the test shows only that the shear strength is at least so much.
    misses = np.where(tests.bends, np.maximum(misses, 0), misses)
    shift, variance = like.updated(_as_seen(answer), _as_seen(tests), misses)
    changes = np.round(100 * np.expm1(shift)).astype(int)
    notes: Notes = {
        f"your {len(misses)} test{'s' * (len(misses) > 1)} changed the shear strength by {change:+d}%": changes
        == change
        for change in np.unique(changes).tolist()
    }
    for name, miss, spread in zip(siblings.names, misses, np.sqrt(np.asarray(tests.variance)), strict=True):
        if abs(miss) > ODD_DEVIATIONS * spread:
            notes[
                f"your test {shortened(name)} carried {np.exp(miss):.2f} times its prediction, so check its row"
            ] = np.ones(len(shift), dtype=bool)
    return model.closed(np, answer._replace(shear=answer.shear * np.exp(shift), variance=variance)), notes
