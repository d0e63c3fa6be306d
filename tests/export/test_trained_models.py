"""A folder from `train` or `fit` is listed and exported as ours are."""

import io
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import Ridge
from trained_folders import KINDS, OWN, card_inputs, made_up_beams, new_rows, trained_folders, training

import shearcast as api
from samples import shearcast
from shearcast.learn.storage import store
from shearcast.learn.storage.graph import Graph

BEAM = ["bw_mm", "d_mm", "a_mm", "As_mm2", "fc_MPa"]


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    return trained_folders(tmp_path_factory)


def exported(model, folder):
    done = shearcast("export", model, folder)
    assert done.returncode == 0, done.stderr
    return folder


def script(folder, inputs):
    inputs.to_csv(folder / "rows.csv", index=False)
    return subprocess.run([sys.executable, "run.py", "rows.csv"], cwd=folder, capture_output=True, text=True)


def assert_script_as_predict(folder, rows, inputs):
    done, predicted = script(folder, inputs), api.predict(rows, folder)
    assert done.returncode == 0, done.stderr
    expected = predicted.drop(columns=[*rows, "notes"]).astype(float).fillna({"in_range": 0})
    answer = pd.read_csv(io.StringIO(done.stdout), index_col="id").astype(float)
    np.testing.assert_allclose(answer, expected, rtol=1e-5)
    return answer


@pytest.mark.parametrize("name", KINDS)
def test_the_script_and_the_exported_folder_answer_as_the_model(trained, tmp_path, name):
    rows, folder = new_rows(name), exported(trained / name, tmp_path / name)
    rows.iloc[0, 0] *= 2
    pd.testing.assert_frame_equal(api.predict(rows, folder), api.predict(rows, trained / name))
    answer = assert_script_as_predict(folder, rows, card_inputs(store.read_card(folder), rows))
    assert set(answer["in_range"]) == {0, 1} and answer.notna().all(axis=None)
    example = pd.read_csv(
        io.StringIO(subprocess.check_output([sys.executable, folder / "run.py"], text=True))
    )
    assert example.iloc[0, 1] == pytest.approx(store.read_card(folder)["example"]["output"][0], rel=1e-5)
    assert (
        store.read_card(exported(folder, tmp_path / "again"))["sha256"] == store.read_card(folder)["sha256"]
    )


def test_plain_inputs_are_checked_against_each_other_and_through_their_ratios(tmp_path):
    tests = made_up_beams().assign(h_mm=lambda beams: beams["d_mm"] + beams["fc_MPa"])[[*BEAM, "h_mm"]]
    tests = tests.join(made_up_beams()[["programme", "V_test_kN"]])
    api.train(tests, inputs=[*BEAM, "h_mm"], learners="power_law", repeats=1).save(tmp_path / "plain")
    usual = {"bw_mm": 250, "d_mm": 400, "a_mm": 1300, "As_mm2": 2000, "fc_MPa": 40, "h_mm": 450}
    changes = [{}, {"a_mm": 1900}, {"As_mm2": 3500}, {"h_mm": 380}, {"As_mm2": 0}, {"fc_MPa": 4000}]
    rows = pd.DataFrame([usual | change for change in changes])
    answer = assert_script_as_predict(exported(tmp_path / "plain", tmp_path / "out"), rows, rows)
    assert answer["in_range"].tolist() == [1, 0, 0, 0, 0, 0] and answer["V_kN"].notna().sum() == 3


def test_the_script_reads_categories_as_shearcast_does_and_asks_for_every_column(trained, tmp_path):
    rows, folder = new_rows("mine", 2).assign(curing=[" STEAM", None]), exported(trained / "mine", tmp_path)
    inputs = card_inputs(store.read_card(folder), rows).assign(curing=rows["curing"])
    assert assert_script_as_predict(folder, rows, inputs)["V_kN"].notna().tolist() == [True, False]
    assert "False" in script(folder, inputs[:1].assign(rho_v_fyv_MPa=1.5)).stdout
    assert "'oil' is not one of" in script(folder, inputs.assign(curing="oil")).stderr
    assert f"needs the column {OWN}" in script(folder, inputs.drop(columns=OWN)).stderr
    graph, card = Graph(folder / store.STANDALONE), store.read_card(folder)
    x = {
        entry["name"]: [card["example"]["input"].get(entry["name"], np.nan)] * 3
        for entry in card["standalone"]["inputs"]
    }
    assert np.isnan(graph.run(x | {"curing": [1, 1.5, 3]})["V_kN"]).tolist() == [False, True, True]


def test_the_card_explains_the_inputs_in_plain_text(trained, tmp_path):
    text = (exported(trained / "corrected", tmp_path) / "README.md").read_text(encoding="utf-8")
    assert (
        "shearcast predict beams.csv --model ec2_2004" in text and "beams of unseen programmes | 60" in text
    )
    assert "RCA &lt;/script>" in text and "<" not in text and "hold the inputs" not in text


@pytest.mark.parametrize("learner", ["gaussian_process", "svm"])
def test_the_card_says_where_the_file_holds_the_tests(tmp_path, learner):
    training("mine", learner).save(tmp_path / "mine")
    done = shearcast("export", "mine", "out", cwd=tmp_path)
    pages = [(tmp_path / "out" / name).read_text(encoding="utf-8") for name in ("README.md", "form.html")]
    assert all("the inputs of tests from the table" in text for text in (done.stderr, *pages))
    assert store.read_card(tmp_path / "out")["holds_inputs_of"] == ["the table"]


@pytest.mark.parametrize("programmes", [10, 1])
def test_an_estimator_from_fit_is_exported_with_or_without_unseen_scores(tmp_path, programmes):
    tests = made_up_beams()[[*BEAM, "V_test_kN"]].assign(
        programme=[f"lab {n % programmes}" for n in range(60)]
    )
    api.fit(tests, Ridge(), name="ridge").save(tmp_path / "ridge")
    folder, rows = exported(tmp_path / "ridge", tmp_path / "out"), new_rows("mine")[BEAM]
    plain = rows.assign(F=0, rho_v_fyv_MPa=0, sigma_p_MPa=0, b_bw=1)
    assert_script_as_predict(folder, rows, card_inputs(store.read_card(folder), plain))
    for text in ((folder / "form.html").read_text(encoding="utf-8"), shearcast("models", folder).stdout):
        assert ("too few programmes" in text) == (programmes == 1)


def test_models_lists_each_folder_under_the_name_that_finds_it(trained, tmp_path):
    shutil.copytree(trained / "mine", tmp_path / "models/own/mine")
    shutil.copytree(trained / "tensile", tmp_path / "mixes")
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken/card.json").write_text("[]")
    done = shearcast("models", cwd=tmp_path)
    cov = store.read_card(trained / "mine")["outputs"][0]["scores"]["unseen"]["cov"]
    assert done.returncode == 0 and "broken is left out" in done.stderr
    for words in ("\nmine\n", "\nmixes\n", f"COV {cov:.2f} on 60 beams", f"{OWN}, curing", "gives ft_MPa"):
        assert words in done.stdout
    alone = shearcast("models", trained / "cracking").stdout
    assert "first_crack_kN" in alone and "hybrid" not in alone
    assert "\ncorrected\n" in shearcast("models", "--models", trained).stdout
    assert shearcast("models", tmp_path / "models").returncode == 2


def test_a_model_of_beams_is_checked_as_one_whatever_it_is_called(tmp_path):
    tests = made_up_beams()[["programme", *BEAM, "V_test_kN"]]
    api.train(tests, learners="power_law", folds=3, repeats=1, name="tension_steel").save(tmp_path / "model")
    folder = exported(tmp_path / "model", tmp_path / "exported")
    rows = pd.read_csv(folder / "example.csv").iloc[[0, 0]].assign(d_mm=[400, 0.4])
    assert pd.read_csv(io.StringIO(script(folder, rows).stdout))["V_kN"].notna().tolist() == [True, False]
