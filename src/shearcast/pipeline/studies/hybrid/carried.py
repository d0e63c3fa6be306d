"""What the optional workbooks of RC beams teach. It ships in `carried.json`, because their rows may not.

After `shearcast fetch` and `dvc repro ingest`, running this module writes that file again.
"""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core import params
from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError, exit_on_bad_input
from shearcast.core.files import read_json, write_json
from shearcast.core.traceable import columns
from shearcast.databases import routing
from shearcast.databases.fingerprints import fingerprints
from shearcast.databases.kinds import DEEP
from shearcast.databases.registry import HELD_OUT, SOURCES
from shearcast.learn.dataset import Dataset
from shearcast.learn.hybrid import scope
from shearcast.learn.hybrid.fitting import UnifiedLearner
from shearcast.learn.hybrid.priors import Belief
from shearcast.learn.hybrid.table import own_table
from shearcast.learn.hybrid.unified import Unified
from shearcast.learn.scoring.metrics import Scores
from shearcast.members.beams import Beams
from shearcast.pipeline.studies.hybrid import compilations, pool

FILE = Path(__file__).with_name("carried.json")
CREDITS = {
    source.name: source.credit
    for source in SOURCES
    if source.download and source.database in compilations.DATABASES
}
PLACES = 150


def read() -> dict[str, Any]:
    return read_json(FILE)


def learner(known: dict[str, Any]) -> UnifiedLearner:
    prior = Belief(**{name: np.array(values) for name, values in known["belief"].items()})
    return UnifiedLearner(prior, np.array(known["places"]), sorted(set().union(*known["tests"].values())))


def tested_ranges(model: Unified, rows: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """The database of other compilations holds several kinds of beam."""
    is_mixed = rows["database"] == HELD_OUT
    kinds = rows["database"].mask(is_mixed, routing.databases(rows[is_mixed]))
    return scope.tested_ranges(
        model.answer(np, columns(own_table(Beams.from_values(rows)))), kinds.to_numpy()
    )


def _summed_up(places: FloatArray) -> list[list[float]]:
    """The centres and sizes of clusters of three or more tests, which give away no test."""
    from scipy.cluster import hierarchy

    clusters = pd.DataFrame(places).groupby(hierarchy.fcluster(hierarchy.ward(places), PLACES, "maxclust"))
    return clusters.mean().round(2).assign(count=clusters.size()).query("count > 2").to_numpy().tolist()


def _on_deep_beams(data: Dataset, settings: params.Hybrid, unseen: params.Unseen) -> Scores:
    """With programmes left out. Without their whole compilation, the strut has far fewer tests than the shipped one."""
    is_deep = (data.rows["database"] == DEEP.name).to_numpy()
    results = pool.left_out(UnifiedLearner(), data, unseen)[0]
    return pool.scored(pool.part(data, is_deep), results[:, is_deep], settings)


def taught(settings: params.Hybrid, unseen: params.Unseen) -> dict[str, Any]:
    """The belief comes from those beams alone, so that it holds nothing of the built-in tests."""
    everything = pool.pooled()
    sources = everything.rows["source"]
    if absent := [name for name in CREDITS if not sources.eq(name).any()]:
        raise InputError(
            f"{absent[0]} is not among the tests; run `shearcast fetch`, then `dvc repro ingest`"
        )
    data = pool.part(everything, sources.isin(CREDITS).to_numpy())
    model = UnifiedLearner().fit(data.X, data.y, data.groups).model
    published = pool.part(everything, sources.isin([source.name for source in SOURCES]).to_numpy())
    return {
        "credit": CREDITS,
        "belief": {name: values.round(8).tolist() for name, values in asdict(model.belief).items()},
        "ranges": tested_ranges(model, data.rows),
        "left_out": compilations.scores(published, settings),
        "deep": _on_deep_beams(published, settings, unseen),
        "places": _summed_up(model.tests),
        "tests": {source: fingerprints(tests) for source, tests in data.rows.groupby("source")},
    }


if __name__ == "__main__":
    with exit_on_bad_input():
        write_json(FILE, taught(params.load(params.Hybrid, "hybrid"), params.load(params.Unseen, "unseen")))
