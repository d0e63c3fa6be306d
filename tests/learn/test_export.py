"""ONNX files, cards and the models that ship in the package."""

import json
import os
import shutil
import subprocess
import sys

import ndonnx as ndx
import numpy as np
import onnxruntime
import pandas as pd
import pytest

import shearcast
from random_beams import beams_of_every_kind, random_beams
from samples import ROOT
from shearcast import InputError
from shearcast.core import params
from shearcast.core.traceable import product
from shearcast.export.folder import export
from shearcast.learn import features
from shearcast.learn.hybrid.prepared import hybrid_inputs
from shearcast.learn.learners import nonprestressed
from shearcast.learn.learners.suite import suite
from shearcast.learn.storage import cards, store
from shearcast.learn.storage.export import as_onnx
from shearcast.learn.storage.graph import Graph
from shearcast.members.beams import Beams
from shearcast.pipeline.studies import shipping
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.hybrid import pool
from shearcast.simulate.designs import sample_designs
from shearcast.tables.beams import read_beams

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
    digests = [entry["digest"] for entry in cards.training_entries(model.card)]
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
        random = prepared(read_beams(sample_designs(params.load(params.DesignRanges, "designs"), 200, 11)))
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
def test_every_scikit_learn_model_exports(builtin, name):
    data = features.beam_dataset("rc", builtin["rc"].rows.iloc[::3], features.slender)
    learner = learners()[name].fit(data.X, data.y, data.groups)
    X = pd.concat([data.X, features.slender(read_beams(random_beams(200, 0, uhpc=False)))])
    session = onnxruntime.InferenceSession(as_onnx(learner, list(X), 1))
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
        np.savez(tmp_path / "unified.npz", **dict(arrays) | {"tests": np.array([{}], dtype=object)})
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


@pytest.mark.parametrize("name", ["hybrid", "xgboost", "xgboost_monotone"])
def test_an_export_gives_the_commands_values_on_beams_with_gaps(builtin, name):
    tests = builtin["uhpc"].rows.drop(columns=["reference", "source", "source_row"]).dropna(axis=1, how="all")
    frame = pd.concat([tests, beams_of_every_kind(400)], ignore_index=True)
    expected = shearcast.predict(frame, name, models=store.SHIPPED).filter(regex=f"^V_{name}")
    known = expected.notna().all(axis=1)
    prepared = {"hybrid": hybrid_inputs, "xgboost": features.prestressed}.get(name, features.dimensionless)
    X = prepared(read_beams(frame[known]))
    assert list(X) == store.load(store.SHIPPED / name).inputs and known.sum() > 150
    assert known[: len(tests)][(tests["Vf_pct"] > 0) | (name == "hybrid")].all()
    found = Graph(store.SHIPPED / name / "model.onnx").run({"X": X.to_numpy()})["Y"]
    np.testing.assert_allclose(found, expected[known].iloc[:, : found.shape[1]], rtol=1e-4)


def test_without_its_optional_inputs_hybrids_export_takes_every_input_as_measured():
    frame, model = (
        sample_designs(params.load(params.DesignRanges, "designs", ROOT / "params.yaml"), 16, 5),
        store.load(store.SHIPPED / "hybrid"),
    )
    X = hybrid_inputs(read_beams(frame)).drop(columns=model.optional)
    expected = shearcast.predict(frame, "hybrid", models=store.SHIPPED)["V_hybrid_kN"]
    assert X.shape[1] == 25
    for found in (Graph(model.folder / "model.onnx").run({"X": X.to_numpy()})["Y"], model.predict(X)):
        np.testing.assert_allclose(found[:, 0], expected, rtol=1e-6)


@pytest.mark.parametrize(
    "start",
    ["import shearcast.learn.storage.graph as g; g.Graph(b'x').session", "import run; run.session('x')"],
)
def test_onnxruntimes_telemetry_is_off_before_it_is_imported(tmp_path, start):
    export("xgboost", tmp_path, store.SHIPPED)
    (tmp_path / "onnxruntime.py").write_text(
        "import os\nprint(os.environ.get('ORT_DISABLE_TELEMETRY'))\nos.sys.exit()"
    )
    variables = {name: value for name, value in os.environ.items() if name != "ORT_DISABLE_TELEMETRY"}
    assert (
        subprocess.check_output([sys.executable, "-c", start], cwd=tmp_path, env=variables, text=True)
        == "1\n"
    )


@pytest.mark.parametrize("shape", [(3, 2), (4, 3, 2), (0, 2)])
@pytest.mark.parametrize("rows", [0, 5])
def test_a_traced_product_is_numpys_even_with_no_rows_or_no_terms(tmp_path, shape, rows):
    random = np.random.default_rng(0)
    values, constants = random.random((rows, shape[-2])), random.random(shape)
    X = ndx.argument(shape=("rows", shape[-2]), dtype=ndx.float64)
    graph = ndx.build({"X": X}, {"Y": product(ndx, X, constants)})
    (tmp_path / "product.onnx").write_bytes(graph.SerializeToString())
    found = Graph(tmp_path / "product.onnx").run({"X": values})["Y"]
    np.testing.assert_allclose(found, values @ constants, strict=True)
