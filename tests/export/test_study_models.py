"""Any learner can be stored, used from the command line, and handed over."""

import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from sklearn.compose import TransformedTargetRegressor
from sklearn.ensemble import HistGradientBoostingRegressor
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel, WhiteKernel
from sklearn.linear_model import GammaRegressor, Ridge
from sklearn.neighbors import KNeighborsRegressor
from sklearn.neural_network import MLPRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import shearcast as api
from samples import GIRDER, RC_BEAM, shearcast, table
from shearcast.core.params import Unseen
from shearcast.export.folder import export
from shearcast.learn import features
from shearcast.learn.learners.regressor import Regressor, standardised
from shearcast.learn.scoring.evaluate import evaluate
from shearcast.learn.scoring.splits import random_folds, random_holdout
from shearcast.learn.storage import cards, store
from shearcast.learn.storage.graph import Graph
from shearcast.tables.beams import read_beams

LEARNERS = {
    "gamma": make_pipeline(StandardScaler(), GammaRegressor(alpha=0.01)),
    "log": TransformedTargetRegressor(
        make_pipeline(StandardScaler(), Ridge()), func=np.log, inverse_func=np.exp
    ),
    "root": TransformedTargetRegressor(
        make_pipeline(StandardScaler(), Ridge()), func=np.sqrt, inverse_func=np.square
    ),
    "process": make_pipeline(
        StandardScaler(), GaussianProcessRegressor(ConstantKernel() * RBF() + WhiteKernel(), normalize_y=True)
    ),
    "neighbours": standardised(KNeighborsRegressor()),
    "mlp": standardised(MLPRegressor(hidden_layer_sizes=(8,), max_iter=50, random_state=0)),
    "histogram": HistGradientBoostingRegressor(max_iter=20),
}


def stored(folder, learners, data):
    split = random_holdout(len(data), 0.2, 0)
    protocol = split, Unseen(folds=2, repeats=1, seed=0), random_folds(len(split.train), 2, 0)
    found = evaluate({name: Regressor(each) for name, each in learners.items()}, data, *protocol)
    for name, each in found.items():
        store.save(folder / "rc" / name, f"rc/{name}", each, data, {"sarkhosh2014": "Sarkhosh 2014"})
    return found


@pytest.fixture(scope="module")
def data(builtin):
    return features.beam_dataset("rc", builtin["rc"].rows.iloc[::4].reset_index(drop=True), features.slender)


@pytest.fixture(scope="module")
def models(tmp_path_factory, data):
    folder = tmp_path_factory.mktemp("study") / "models"
    return folder, stored(folder, LEARNERS, data)


@pytest.mark.parametrize("name", LEARNERS)
def test_it_loads_and_has_a_true_onnx_file_or_none(models, data, name):
    model, expected = store.load(models[0] / "rc" / name), models[1][name].final.predict(data.X)
    np.testing.assert_allclose(model.predict(data.X), expected)
    assert ("onnx" in model.card) == (model.folder / "model.onnx").exists() != ("onnx_missing" in model.card)
    assert "onnx" in model.card or name not in ("gamma", "log", "process")
    if "onnx" in model.card:
        found = Graph(model.folder / "model.onnx").run({"X": data.X.to_numpy()})["Y"][:, 0]
        np.testing.assert_allclose(found, expected, rtol=1e-4, atol=1e-3)


def test_a_wrong_export_is_withdrawn_and_the_card_and_the_log_say_why(tmp_path, data, caplog):
    stored(tmp_path, {"root": LEARNERS["root"]}, data)
    assert "differed from the model" in store.read_card(tmp_path / "rc/root")["onnx_missing"]
    assert "rc/root is stored without model.onnx, because it differed" in caplog.text


def halved(values):
    return values / 2


def test_a_learner_that_could_not_be_loaded_again_is_refused_at_once(tmp_path, data):
    own = TransformedTargetRegressor(Ridge(), func=halved, inverse_func=halved, check_inverse=False)
    with pytest.raises(api.InputError, match="halved, which could run any code"):
        stored(tmp_path, {"own": own}, data)


def test_predict_evaluate_and_models_take_a_studys_own(models, data):
    folder, found = models
    best = min(found, key=lambda name: found[name].scores()["unseen"]["mape"])
    frame = pd.concat([table(RC_BEAM, {}, {"rho_v_pct": 0.3}), table(GIRDER)], ignore_index=True)
    answer = api.predict(frame, ["rc", "rc/log"], models=folder)
    X = features.slender(read_beams(table(RC_BEAM)))
    assert answer["V_rc_kN"][0] == pytest.approx(found[best].final.predict(X)[0])
    assert answer["V_rc/log_kN"][0] == pytest.approx(found["log"].final.predict(X)[0])
    assert "stirrups are not counted" in answer["notes"][1] and np.isnan(answer["V_rc_kN"][2])
    assert list(api.predict(answer, ["rc", "rc/log"], models=folder)) == list(answer)
    tests = data.rows[["bw_mm", "d_mm", "a_mm", "As_mm2", "fc_MPa", "V_test_kN"]]
    assert set(api.evaluate(tests, ["rc/gamma", "csa"], models=folder)["model"]) == {"rc/gamma", "csa"}
    listed = shearcast("models", cwd=folder.parent).stdout
    assert f"the best of its suite, rc/{best}" in listed and "\nrc/neighbours\n" in listed
    with pytest.raises(api.InputError, match="there is no model"):
        api.predict(frame, "rc/../rc/log", models=folder)


@pytest.mark.parametrize("name", ["hybrid", "tension_composite", "xgboost", "rc/log", "rc/root"])
def test_an_exported_folder_runs_its_example_and_gives_credit(models, tmp_path, name):
    export(name, tmp_path, models[0] if "/" in name else store.SHIPPED)
    card = store.read_card(tmp_path)
    done = subprocess.run([sys.executable, tmp_path / "run.py"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert pd.read_csv(io.StringIO(done.stdout)).iloc[0, 1] == pytest.approx(
        card["example"]["output"][0], rel=1e-4
    )
    text = (tmp_path / "README.md").read_text(encoding="utf-8")
    assert "## Limits" in text and all(
        credit in text for credit in cards.training_entries(card)[0]["credit"].values()
    )


def test_the_script_passes_over_no_column(tmp_path):
    export("hybrid", tmp_path)
    table(RC_BEAM, {"rho_v": 0.3}).to_csv(tmp_path / "mine.csv", index=False)
    done = subprocess.run(
        [sys.executable, "run.py", "mine.csv"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode and "no input rho_v" in done.stderr
