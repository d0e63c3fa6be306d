"""How well a UHPC test is predicted once some others of its programme are known."""

from itertools import combinations, islice

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.core.traceable import columns
from shearcast.learn.dataset import Dataset
from shearcast.learn.hybrid import like, neighbours
from shearcast.learn.hybrid.form import Form
from shearcast.learn.scoring.metrics import Scores
from shearcast.members.gaps.columns import completed
from shearcast.pipeline.studies.hybrid.pool import RESULTS

COUNTS, MOST_SETS = (0, 1, 2, 3), 30


def scores(data: Dataset, found: FloatArray, form: Form) -> dict[str, Scores]:
    """On the programmes that have four tests or more, from `RESULTS` of a model that had seen none of them."""
    V, variance, shared = (found[:, RESULTS.index(name)] for name in ("V_kN", "variance", "shared"))
    every = like.Known(
        np.asarray(neighbours.places(np, completed(np, columns(data.X), form.rules)[0])), variance, shared
    )
    misses, scored = np.log(data.y / V), {}
    programmes = [
        rows for rows in data.groups.groupby(data.groups).indices.values() if len(rows) > COUNTS[-1]
    ]
    for count in COUNTS if programmes else ():
        lines = []
        for row, others in ((row, rows[rows != row]) for rows in programmes for row in rows):
            sets = list(
                islice(combinations(np.random.default_rng(row).permutation(others), count), MOST_SETS)
            )
            for known in (np.array(each, dtype=int) for each in sets):
                own, theirs = (like.Known(*(part[at] for part in every)) for at in (np.array([row]), known))
                shift, left = like.updated(own, theirs, misses[known])
                lines.append((1 / len(sets), misses[row] - shift[0], form.quantile * np.sqrt(left[0])))
        weights, errors, halves = np.array(lines).T
        mean = np.average(np.exp(errors), weights=weights)
        scored[str(count)] = {
            "n": round(weights.sum()),
            "mean": mean,
            "cov": np.sqrt(np.average((np.exp(errors) - mean) ** 2, weights=weights)) / mean,
            "coverage": np.average(
                (errors > -form.tails[0] * halves) & (errors < form.tails[1] * halves), weights=weights
            ),
            "width": np.exp(sum(form.tails) * np.median(halves)),
        }
    return scored
