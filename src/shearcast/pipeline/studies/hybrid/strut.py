"""The constants that only deep beams can teach. They ship in `strut.json`, because those beams' rows may not."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core import params
from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError, exit_on_bad_input
from shearcast.core.files import read_json, write_json
from shearcast.core.traceable import columns
from shearcast.databases.fingerprints import fingerprints, recognised
from shearcast.learn.dataset import Dataset
from shearcast.learn.hybrid import scope
from shearcast.learn.hybrid.fitting import SELECTION, UnifiedLearner
from shearcast.learn.hybrid.priors import PRIORS, SCATTER, SELECTED, STRUT
from shearcast.learn.hybrid.surrogate import Surrogate
from shearcast.learn.scoring.metrics import Scores
from shearcast.learn.scoring.splits import Split
from shearcast.learn.storage import store
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.hybrid import pool

FILE = Path(__file__).with_name("strut.json")
SOURCE = "megahed2024"
CONSTANTS = (*STRUT, *(name for name in PRIORS if name.startswith("concrete_")))
SCATTERS, PLACES = ("strut", "valley", "stirrups", "brittle"), 80


def carried(data: Dataset) -> dict[str, Any]:
    """What the file holds; or nothing if most of those beams are among the tests, so that each fold learns it anew."""
    known = read_json(FILE)
    prints = known["tests"][SOURCE]
    return {} if recognised(data.rows, prints).sum() > len(prints) / 2 else known


def with_selection(data: Dataset) -> Dataset:
    """Those beams are taken to be stronger than beams at large, under whichever name a study has them."""
    is_selected = recognised(data.rows, read_json(FILE)["tests"][SOURCE])
    return replace(
        data, X=data.X.assign(**{SELECTION: data.X[SELECTION].mask(is_selected, SELECTED[SOURCE])})
    )


def learner(surrogate: Surrogate, known: dict[str, Any]) -> UnifiedLearner:
    priors = {name: PRIORS[name]._replace(**each) for name, each in known.get("constants", {}).items()}
    return UnifiedLearner(
        surrogate,
        PRIORS | priors,
        dict(SCATTER) | known.get("scatter", {}),
        np.array(known.get("places", [])),
        sorted(set().union(*known.get("tests", {}).values())),
    )


def _summed_up(places: FloatArray) -> list[list[float]]:
    """The centres and sizes of clusters of three or more tests, which give away no test."""
    from scipy.cluster import hierarchy

    clusters = pd.DataFrame(places).groupby(hierarchy.fcluster(hierarchy.ward(places), PLACES, "maxclust"))
    return clusters.mean().round(2).assign(count=clusters.size()).query("count > 2").to_numpy().tolist()


def compilations(learner: UnifiedLearner, data: Dataset, settings: params.Hybrid) -> dict[str, Scores]:
    """The scores of each of the two databases of slender beams, by a model that has seen only the other."""
    found, database = {}, data.rows["database"].to_numpy()
    for name in ("rc", pool.SECOND) if pool.SECOND in database else ():
        rows = database == name
        results, _ = pool.fitted(learner, data, Split(np.flatnonzero(~rows), np.flatnonzero(rows)))
        found[name] = pool.scored(pool.part(data, rows), results[None], settings)
    return found


def refit(settings: params.Hybrid, unseen: params.Unseen) -> None:
    """On those beams alone, so that the file holds nothing of the tests on which the model is scored."""
    everything = pool.pooled()
    data = pool.part(
        everything,
        (everything.rows["source"].eq(SOURCE) | everything.rows["database"].eq(pool.SECOND)).to_numpy(),
    )
    deep = (data.rows["source"] == SOURCE).to_numpy()
    if not deep.any():
        raise InputError(f"{SOURCE} is not among the tests; run `shearcast fetch`, then `dvc repro ingest`")
    surrogate = store.load(store.SHIPPED / "hybrid").native.surrogate
    found, model = pool.left_out(UnifiedLearner(surrogate), data, unseen)
    spreads = dict(zip(model.constants, np.sqrt(np.diag(model.covariance)), strict=True))
    sizes = dict(zip(SCATTER, model.sizes.round(3).tolist(), strict=True))
    known = {
        "credit": "; ".join([databases.credits("deep")[SOURCE], *databases.credits(pool.SECOND).values()]),
        "constants": {
            name: {"mean": round(model.constants[name], 4), "spread": round(spreads[name], 4)}
            for name in CONSTANTS
        },
        "scatter": {name: sizes[name] for name in SCATTERS},
        "ranges": scope.tested_ranges(model.answer(np, columns(data.X[deep])), "deep")["deep"],
        "unseen": pool.scored(pool.part(data, deep), found[:, deep], settings),
        "compilations": compilations(UnifiedLearner(surrogate), everything, settings),
        "places": _summed_up(model.tests),
        "tests": {source: fingerprints(tests) for source, tests in data.rows.groupby("source")},
    }
    write_json(FILE, known)


if __name__ == "__main__":
    with exit_on_bad_input():
        refit(params.load(params.Hybrid, "hybrid"), params.load(params.Unseen, "unseen"))
