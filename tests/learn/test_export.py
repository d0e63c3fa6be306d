"""ONNX files, cards and the models that ship in the package."""

import json
import shutil
import subprocess
import sys

import numpy as np
import onnxruntime
import pandas as pd
import pytest

from random_beams import random_beams
from shearcast import InputError, params
from shearcast.learn import features
from shearcast.learn.learners import nonprestressed
from shearcast.learn.learners.suite import suite
from shearcast.learn.storage import store
from shearcast.learn.storage.export import write_onnx
from shearcast.prediction.recommended import hybrid_inputs
from shearcast.simulate.designs import sample_designs
from shearcast.studies import shipping
from shearcast.studies.data import databases
from shearcast.studies.hybrid import pool
from shearcast.tables.beams import Beams

# Run in isolated mode with every other library out of reach, as in another tool's environment.
ALONE = """
import sys
sys.modules.update(dict.fromkeys(["shearcast", "sklearn", "xgboost", "torch", "pandas", "scipy", "onnx"]))
import numpy, onnxruntime
session = onnxruntime.InferenceSession(sys.argv[1])
numpy.save(sys.argv[2], session.run(["Y"], {"X": numpy.load(sys.argv[2])})[0])
"""


@pytest.fixture
def training(study, monkeypatch):
    """The built-in data, as each shipped model sees it."""
    monkeypatch.chdir(study)
    pooled = pool.pooled()
    beams = [
        pool.part(pooled, (pooled.rows["database"] == name).to_numpy()) for name in ("uhpc", "rc", "sfrc")
    ]
    mixes = [databases.dataset("tension")]
    return {
        "hybrid": beams,
        "xgboost": [databases.dataset("uhpc")],
        "xgboost_monotone": [features.beam_dataset("uhpc", beams[0].rows, features.dimensionless)],
        "tension": mixes,
        "tension_composite": mixes,
    }


@pytest.mark.parametrize("name", shipping.NAMES)
def test_a_shipped_model_gives_its_example_and_was_trained_on_the_built_in_data(training, name):
    model = store.load(store.SHIPPED / name)
    example = model.card["example"]
    assert np.ravel(model.predict(pd.DataFrame([example["input"]]))) == pytest.approx(
        example["output"], rel=1e-6
    )
    digests = [entry["digest"] for entry in store.training_entries(model.card)]
    assert digests == [data.digest for data in training[name]], "run `python bootstrap.py ship`"


@pytest.mark.parametrize("name", shipping.NAMES)
def test_onnxruntime_alone_matches_python(training, tmp_path, name):
    model = store.load(store.SHIPPED / name)
    if name.startswith("tension"):
        X = training[name][0].X[model.inputs]
        random = X.apply(lambda column: column.sample(frac=1, random_state=len(column.name)).to_numpy())
    else:
        prepared = {"hybrid": hybrid_inputs, "xgboost": features.prestressed}.get(
            name, features.dimensionless
        )
        X = prepared(Beams.from_values(pd.concat([data.rows for data in training[name]])))
        random = prepared(
            Beams.from_frame(sample_designs(params.load(params.DesignRanges, "designs"), 200, 11))
        )
    X = pd.concat([X, random])
    np.save(tmp_path / "values.npy", X.to_numpy(dtype=float))
    subprocess.run(
        [sys.executable, "-I", "-c", ALONE, model.folder / "model.onnx", tmp_path / "values.npy"], check=True
    )
    np.testing.assert_allclose(
        np.load(tmp_path / "values.npy"), model.predict(X).reshape(len(X), -1), rtol=1e-4
    )


def learners():
    return suite(6, 0) | nonprestressed.learners("set4", 6, 0)


@pytest.mark.parametrize("name", learners())
def test_every_scikit_learn_model_exports(builtin, tmp_path, name):
    data = features.beam_dataset("rc", builtin["rc"].rows.iloc[::3], features.slender)
    learner = learners()[name].fit(data.X, data.y, data.groups)
    X = pd.concat([data.X, features.slender(Beams.from_frame(random_beams(200, 0, uhpc=False)))])
    session = onnxruntime.InferenceSession(write_onnx(learner, list(X), 1, tmp_path / "model.onnx"))
    np.testing.assert_allclose(session.run(None, {"X": X.to_numpy()})[0][:, 0], learner.predict(X), rtol=1e-4)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format_version": 99}, "version 99 is not known"),
        ({"inputs": 5}, "its inputs cannot be used"),
        ({"file": "../model.pkl"}, "its file cannot be used"),
        ({"sha256": "0"}, "does not match its card"),
        ({"onnx": {"sha256": "0"}}, "model.onnx: missing or damaged"),
    ],
)
def test_a_damaged_card_or_file_is_refused(tmp_path, change, message):
    folder = shutil.copytree(store.SHIPPED / "xgboost", tmp_path / "xgboost")
    (folder / "card.json").write_text(json.dumps(store.read_card(folder) | change))
    with pytest.raises(InputError, match=message):
        store.load(folder, quick=True)


def test_a_pickle_inside_a_model_is_never_loaded(tmp_path):
    folder = shutil.copytree(store.SHIPPED / "hybrid", tmp_path / "hybrid")
    with np.load(folder / "unified.npz") as arrays:
        np.savez(tmp_path / "unified.npz", **dict(arrays) | {"surrogate.low": np.array([{}], dtype=object)})
    shutil.copy(tmp_path / "unified.npz", folder)
    (folder / "card.json").write_text(
        json.dumps(store.read_card(folder) | {"sha256": store.sha256(folder / "unified.npz")})
    )
    with pytest.raises(InputError, match="allow_pickle"):
        store.load(folder)


def test_a_model_trained_on_other_data_does_not_ship(tmp_path, monkeypatch):
    folder = shutil.copytree(store.SHIPPED, tmp_path / "models") / "xgboost"
    card = store.read_card(folder)
    card["training_data"]["credit"]["my_lab"] = "ours"
    (folder / "card.json").write_text(json.dumps(card))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(store, "SHIPPED", tmp_path / "shipped")
    with pytest.raises(InputError, match="my_lab"):
        shipping.run()
