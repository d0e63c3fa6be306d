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
SPARED = (
    "the direct strut survived in some of your tests, but that is chance, so the value does not count on it"
)
STRONGER_BARS = (
    "your tests had unusually strong bars, and the value takes this beam to have them too (give fy_MPa)"
)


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
    return like.Known(np.asarray(neighbours.places(np, answer.inputs)), answer.failure)


def informed(model: Unified, answer: Answer, siblings: Siblings) -> tuple[Answer, Notes]:
    tests = model.answer(np, own_columns(siblings.beams))
    tested = siblings.beams.V_test / 1000
    failure = like.updated(_as_seen(answer), _as_seen(tests), tested, model.form)
    misses = tests.failure.misses(tested, model.form)
    changes = np.nan_to_num(np.round(100 * (failure.shear / answer.failure.shear - 1))).astype(int)
    notes: Notes = {
        f"your {len(misses)} test{'s' * (len(misses) > 1)} changed the shear strength by {change:+d}%": changes
        == change
        for change in np.unique(changes).tolist()
    }
    notes[STRONGER_BARS] = answer.failure.bends & (failure.bending > answer.failure.bending)
    spared = tests.failure.survived(tested) & (tests.failure.lucky > 1.05 * tests.failure.shear)
    notes[SPARED] = np.full(len(changes), spared.any())
    for name, miss, spread in zip(siblings.names, misses, np.sqrt(tests.failure.variance), strict=True):
        if abs(miss) > ODD_DEVIATIONS * spread:
            notes[
                f"your test {shortened(name)} carried {np.exp(miss):.2f} times its prediction, so check its row"
            ] = np.ones(len(changes), dtype=bool)
    V, low, high = failure.loads(np, model.form)
    return answer._replace(V=V, low=low, high=high, failure=failure), notes
