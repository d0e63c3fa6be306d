"""How far a beam lies from real tests, in the terms that drive its strength."""

import numpy as np

from shearcast.core.array_api import Array, Columns, Namespace
from shearcast.core.arrays import FloatArray, IntArray
from shearcast.core.traceable import at_least, product
from shearcast.learn.hybrid.mechanics import span, steel_ratio, ties

BLOCK = 4000


@np.errstate(divide="ignore")
def places(xp: Namespace, c: Columns) -> Array:
    """A row for each beam. The weights make a step of 1 in any term worth about a third of the strength."""
    web = c["bw_mm"] * c["d_mm"]
    terms = (
        (0.7, c["d_mm"]),
        (1.2, span(c)),
        (0.7, steel_ratio(c)),
        (1.2, c["fc_MPa"]),
        (0.8, 1.5 + c["ft_loc_MPa"]),
        (0.8, 1.5 + ties(c)),
        (0.5, 5 + c["Aps_mm2"] * c["fpe_MPa"] / web),
        (0.6, 1 + c["top_overhang_mm"] / c["bw_mm"]),
    )
    return xp.stack([weight * xp.log(term) for weight, term in terms], axis=1)


def _squares(xp: Namespace, own: Array, tests: FloatArray) -> Array:
    """The squared distances, less each beam's own square."""
    return product(xp, own, -2 * tests.T) + xp.asarray((tests**2).sum(axis=1))


def nearest(xp: Namespace, own: Array, tests: FloatArray) -> Array:
    if not len(tests):
        return 0 * own[:, 0]
    if xp is np and len(own) > BLOCK:  # type: ignore[arg-type]
        return np.concatenate([nearest(np, own[at : at + BLOCK], tests) for at in range(0, len(own), BLOCK)])  # type: ignore[arg-type]
    return xp.sqrt(at_least(xp, xp.min(_squares(xp, own, tests), axis=1) + xp.sum(own * own, axis=1), 0.0))


def counted(own: FloatArray, tests: FloatArray, about: IntArray, near: float) -> IntArray:
    """For each beam, the tests and the programmes within `near`. `about` has each place's programme and count."""
    order = np.argsort(about[:, 0], kind="stable")
    starts = np.flatnonzero(np.diff(about[order, 0], prepend=-1))
    found = np.zeros((len(own), 2), dtype=int)
    for at in range(0, len(own), BLOCK):
        part = own[at : at + BLOCK]
        close = np.asarray(_squares(np, part, tests[order])) < near**2 - (part**2).sum(axis=1)[:, None]
        some = np.flatnonzero(close.any(axis=1))
        programmes = np.logical_or.reduceat(close[some], starts, axis=1).sum(axis=1)
        found[at + some] = np.column_stack(
            [close[some].astype(np.float32) @ about[order, 1].astype(np.float32), programmes]
        )
    return found
