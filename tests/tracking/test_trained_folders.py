"""A model from `train` is logged, registered and served, and answers as `predict` does."""

import json
import shutil
import urllib.request
from urllib.request import url2pathname

import mlflow
import pandas as pd
import pytest
from made_up_study import lay_out, local_client, tracked
from mlflow.exceptions import MlflowException
from trained_folders import KINDS, OWN, new_rows, trained_folders

import shearcast
from samples import MIX
from shearcast.core.runs import Run, write_runs


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = lay_out(tmp_path_factory.mktemp("trained"))
    shutil.copytree(trained_folders(tmp_path_factory), folder / "models/own")
    runs = [
        Run("own", name, {"seed": 0}, {}, "own", "0" * 64, [], f"models/own/{name}", name) for name in KINDS
    ]
    write_runs(folder / "reports/own", runs)
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("MLFLOW_TRACKING_URI", raising=False)
        assert tracked(folder)["registered"] == sorted(KINDS)
    return folder


def registered(study, name):
    source = local_client(study).get_model_version_by_alias(name, "best").source
    return url2pathname(source.removeprefix("file://"))


@pytest.mark.parametrize("name", KINDS)
def test_a_registered_model_gives_the_table_that_predict_gives(study, name):
    rows, model = new_rows(name), mlflow.pyfunc.load_model(registered(study, name))
    rows.iloc[0, 0] *= 3
    answer = model.predict(rows)
    pd.testing.assert_frame_equal(answer, shearcast.predict(rows, study / "models/own" / name))
    assert set(answer["in_range"]) == {True, False} and answer.filter(like="_lo").gt(0).all(axis=None)
    assert set(model.metadata.get_output_schema().input_names()) == set(answer) - set(rows)
    assert model.predict(model.input_example).filter(like="_lo").gt(0).all(axis=None)


def test_it_asks_for_the_users_columns(study):
    model = mlflow.pyfunc.load_model(registered(study, "mine"))
    assert model.metadata.metadata["further_columns"] == [OWN, "curing", "chill"]
    with pytest.raises(MlflowException, match="curing"):
        model.predict(new_rows("mine").drop(columns="curing"))


def test_it_holds_what_a_beam_with_a_mix_needs(study):
    rows = new_rows("mine", 1).assign(**MIX, fc_MPa=150)
    answer = mlflow.pyfunc.load_model(registered(study, "mine")).predict(rows)
    pd.testing.assert_frame_equal(answer, shearcast.predict(rows, study / "models/own/mine"))


def test_the_server_answers_json_and_csv(study, listening):
    rows = new_rows("mine", 3).assign(curing=["air", "STEAM", "oil"])
    expected = shearcast.predict(rows, study / "models/own/mine")
    bodies = {
        "application/json": json.dumps({"inputs": rows.to_dict("records")}),
        "text/csv": rows.to_csv(index=False),
    }
    options = ("-m", registered(study, "mine"), "--env-manager=local", "--host=127.0.0.1", "--workers=1")
    with listening(study, "mlflow", "models", "serve", *options) as address:
        for kind, body in bodies.items():
            request = urllib.request.Request(f"{address}/invocations", body.encode(), {"Content-Type": kind})
            response = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)
            answer = pd.DataFrame(json.load(response)["predictions"])
            values = ["V_mine_kN", "V_mine_lo_kN", "V_mine_hi_kN"]
            pd.testing.assert_frame_equal(answer[values], expected[values])
            assert answer["V_mine_kN"].notna().tolist() == [True, True, False]
            assert "unknown category" in answer["notes"][2]
