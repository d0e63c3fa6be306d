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
from shearcast.pipeline.studies.hybrid.pool import failure_of

COUNTS, MOST_SETS = (0, 1, 2, 3), 30


def scores(data: Dataset, results: FloatArray, form: Form) -> dict[str, Scores]:
    """On the programmes that have four tests or more, from the `results` of a model that had seen none of them."""
    places = np.asarray(neighbours.places(np, completed(np, columns(data.X), form.rules)[0]))
    scored = {}
    programmes = [
        rows for rows in data.groups.groupby(data.groups).indices.values() if len(rows) > COUNTS[-1]
    ]

    def known(rows: list[int]) -> like.Known:
        return like.Known(places[rows], failure_of(results[rows]))

    for count in COUNTS if programmes else ():
        lines = []
        for row, others in ((row, rows[rows != row]) for rows in programmes for row in rows):
            sets = list(
                islice(combinations(np.random.default_rng(row).permutation(others), count), MOST_SETS)
            )
            for siblings in map(list, sets):
                loads = like.updated(known([row]), known(siblings), data.y[siblings], form).loads(np, form)
                lines.append((1 / len(sets), *(data.y[row] / np.concatenate(loads))))
        weights, ratios, over_low, over_high = np.array(lines).T
        mean = np.average(ratios, weights=weights)
        scored[str(count)] = {
            "n": round(weights.sum()),
            "mean": mean,
            "cov": np.sqrt(np.average((ratios - mean) ** 2, weights=weights)) / mean,
            "coverage": np.average((over_low >= 1) & (over_high <= 1), weights=weights),
            "width": np.median(over_low / over_high),
        }
    return scored
