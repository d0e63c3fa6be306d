"""The constants that only deep beams can teach. They ship in `strut.json`, because those beams' rows may not."""

from pathlib import Path
from typing import Any

import numpy as np

from shearcast.core import params
from shearcast.core.errors import InputError
from shearcast.core.files import read_json, write_json
from shearcast.core.traceable import columns
from shearcast.learn.dataset import Dataset
from shearcast.learn.hybrid import scope
from shearcast.learn.hybrid.fitting import UnifiedLearner
from shearcast.learn.hybrid.priors import PRIORS, SCATTER, STRUT
from shearcast.learn.hybrid.surrogate import Surrogate
from shearcast.learn.storage import store
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.hybrid import pool

FILE = Path(__file__).with_name("strut.json")
SOURCE = "megahed2024"
CONSTANTS, SCATTERS = (*STRUT, "stirrups_offset"), ("strut", "valley", "stirrups", "brittle")


def carried(data: Dataset) -> dict[str, Any]:
    """What the file holds; or nothing if those beams are among the tests, so that each fold learns it anew."""
    return {} if (data.rows["source"] == SOURCE).any() else read_json(FILE)


def learner(surrogate: Surrogate, known: dict[str, Any]) -> UnifiedLearner:
    priors = {name: PRIORS[name]._replace(**each) for name, each in known.get("constants", {}).items()}
    return UnifiedLearner(surrogate, PRIORS | priors, dict(SCATTER) | known.get("scatter", {}))


def refit(settings: params.Hybrid, unseen: params.Unseen) -> None:
    """On those beams alone, so that the file holds nothing of the tests on which the model is scored."""
    data = pool.pooled()
    data = pool.part(data, (data.rows["source"] == SOURCE).to_numpy())
    if not len(data):
        raise InputError(f"{SOURCE} is not among the tests; run `shearcast fetch`, then `dvc repro ingest`")
    surrogate = store.load(store.SHIPPED / "hybrid").native.surrogate
    found, model = pool.left_out(UnifiedLearner(surrogate), data, unseen)
    spreads = dict(zip(model.constants, np.sqrt(np.diag(model.covariance)), strict=True))
    sizes = dict(zip(SCATTER, model.sizes.round(3).tolist(), strict=True))
    known = {
        "credit": databases.credits("deep")[SOURCE],
        "constants": {
            name: {"mean": round(model.constants[name], 4), "spread": round(spreads[name], 4)}
            for name in CONSTANTS
        },
        "scatter": {name: sizes[name] for name in SCATTERS},
        "ranges": scope.tested_ranges(model.answer(np, columns(data.X)), "deep")["deep"],
        "unseen": pool.scored(data, found, settings),
    }
    write_json(FILE, known)
