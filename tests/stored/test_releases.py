"""What each release stored opens whole, and gives the numbers that the release gave."""

import http.client
import io
import json
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import pandas as pd
import pytest

import shearcast as api
from samples import RC_BEAM, ROOT, shearcast, table
from shearcast.learn.storage import store

HERE = Path(__file__).parent
FIRST, SECOND, THIRD = "8e98faf", "7e50483", "595f76f"
RELEASES = sorted(path.parent.name for path in HERE.glob("*/files.tar.xz"))
LATER = [name for name in RELEASES if name != FIRST]
VALUES = ["V_hybrid_kN", "V_hybrid_lo_kN", "V_hybrid_hi_kN"]


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """A folder with each release's files under its name."""
    folder = tmp_path_factory.mktemp("stored")
    for release in RELEASES:
        with tarfile.open(HERE / release / "files.tar.xz") as archive:
            archive.extractall(folder / release, filter="data")
    return folder


def numbers(release, name):
    return pd.read_csv(HERE / release / "numbers" / f"{name}.csv", skip_blank_lines=False)


def assert_same(answer, released, rtol=1e-7):
    written = pd.read_csv(io.StringIO(answer.to_csv()), index_col=0)
    pd.testing.assert_frame_equal(written[list(released)], released, check_dtype=False, rtol=rtol, atol=0)


def rewrite_card(folder, change):
    (folder / store.CARD).write_text(json.dumps(change(store.read_card(folder))))


def without(*keys):
    return lambda card: {key: value for key, value in card.items() if key not in keys}


def test_every_release_has_a_fixture():
    assert set(RELEASES) >= {FIRST, SECOND, THIRD}


def test_the_first_hybrid_gives_its_numbers_and_vouches_only_for_ordinary_beams(stored):
    beams, released = pd.read_csv(stored / FIRST / "beams.csv"), numbers(FIRST, "hybrid")
    answer = api.predict(beams, "hybrid", models=stored / FIRST / "models")
    assert_same(answer, released[VALUES])
    assert released["V_hybrid_kN"].isna().sum() > 10 and released["V_hybrid_kN"].notna().sum() > 80
    ordinary, was_in_range = beams["fc_MPa"] < 80, released["in_range"].eq(True)
    in_range = answer["in_range"].fillna(False).astype(bool)
    assert in_range[ordinary].equals(was_in_range[ordinary]) and in_range.any()
    assert not (in_range & ~was_in_range).any()
    assert answer["notes"][was_in_range & ~in_range].str.contains("retrain").all()


def test_the_second_hybrid_gives_its_numbers_and_says_where_its_interval_is_too_narrow(stored):
    beams, released = pd.read_csv(stored / SECOND / "beams.csv"), numbers(SECOND, "hybrid")
    answer = api.predict(beams, "hybrid", models=stored / SECOND / "models")
    assumed = beams["assumed"].notna() | beams["w_c"].notna()
    assert_same(answer, released[["V_hybrid_kN", "hybrid_mode"]])
    assert_same(answer[~assumed], released[~assumed])
    assert not answer["in_range"][assumed].any() and answer["notes"][assumed].str.contains("retrain").all()


@pytest.mark.parametrize("release", sorted(set(LATER) - {SECOND}))
def test_a_later_hybrid_gives_its_numbers(stored, release):
    answer = api.predict(
        pd.read_csv(stored / release / "beams.csv"), "hybrid", models=stored / release / "models"
    )
    assert_same(answer, numbers(release, "hybrid"))


@pytest.mark.parametrize(
    ("source", "first_field"),
    [
        ("learn/hybrid/form.py", "rules: Rules"),
        ("members/gaps/rules.py", "depth_over_height: float"),
    ],
)
def test_a_new_version_of_the_form_leaves_a_stored_hybrid_its_numbers(stored, package, source, first_field):
    copy, python = package
    changes = {
        source: (f"    {first_field}", f"    version: int = 99\n    added: float = 1.0\n    {first_field}"),
        "learn/hybrid/mechanics.py": ("niwa = 0.244", "niwa = 0.488"),
    }
    for name, (before, after) in changes.items():
        text = (copy / name).read_text()
        assert before in text
        (copy / name).write_text(text.replace(before, after, 1))
    # The beam that is given by its mix would need the tension model, which has a form too.
    beams = pd.read_csv(stored / THIRD / "beams.csv").query("w_c != w_c").dropna(axis=1, how="all")
    beams.to_csv(copy / "beams.csv", index=False)
    models = shutil.copytree(store.SHIPPED, copy / "stored", ignore=shutil.ignore_patterns("campaigns"))
    script = (
        "import sys, pandas, shearcast\n"
        "print(shearcast.predict(pandas.read_csv(sys.argv[1]), 'hybrid', models=sys.argv[2]).to_csv())"
    )
    answer = pd.read_csv(io.StringIO(python("-c", script, copy / "beams.csv", models)))
    today = api.predict(beams, "hybrid", models=models).filter(like="V_hybrid")
    np.testing.assert_allclose(answer[list(today)], today, rtol=1e-5)


@pytest.fixture(params=[FIRST, SECOND, THIRD])
def older(request, stored, tmp_path):
    """The models of a release, with a `hybrid` whose form is not today's."""
    models = shutil.copytree(stored / request.param / "models", tmp_path / "models")
    assert store.load(models / "hybrid").is_older_hybrid
    return models


@pytest.mark.parametrize("older", [THIRD], indirect=True)
def test_an_older_hybrid_widens_its_interval_for_mixes_and_assumed_cells(stored, older):
    answer = api.predict(pd.read_csv(stored / THIRD / "beams.csv"), "hybrid", models=older)
    assert_same(answer, numbers(THIRD, "hybrid"))


@pytest.mark.parametrize(("older", "release"), [(SECOND, SECOND), (THIRD, THIRD)], indirect=["older"])
def test_without_its_standalone_file_it_gives_the_same_value_or_none_and_no_promise(stored, older, release):
    rewrite_card(older / "hybrid", without("standalone"))
    beams, released = pd.read_csv(stored / release / "beams.csv"), numbers(release, "hybrid")
    answer = api.predict(beams, "hybrid", models=older)
    valued = answer["V_hybrid_kN"].notna() & beams["assumed"].isna()
    assert_same(answer[valued], released[VALUES][valued])
    assert valued.sum() > 60 and not answer["in_range"].any()


def test_an_older_hybrid_without_a_sound_onnx_file_is_one_message(older):
    for graph in (older / "hybrid").glob("*.onnx"):
        graph.write_bytes(b"")
    with pytest.raises(api.InputError, match="missing or damaged"):
        api.predict(table(RC_BEAM), "hybrid", models=older)
    rewrite_card(older / "hybrid", without("onnx", "standalone"))
    with pytest.raises(api.InputError, match="retrain"):
        api.predict(table(RC_BEAM), "hybrid", models=older)


@pytest.mark.parametrize(
    "arguments",
    [
        "predict beams.csv --model hybrid --details",
        "predict --set bw_mm=300 --set d_mm=500 --set a_mm=1750 --set As_mm2=2250 --set fc_MPa=36",
        "sheet beams.csv --model hybrid --out sheet.html",
        "evaluate tests.csv --model hybrid --out scored",
        "sweep --set bw_mm=200 --set d_mm=300 --set rho_w_pct=2 --set fc_MPa=35 --vary a_d=2:5:4 --model hybrid",
        "explain beams.csv --model hybrid --out explained",
        "export hybrid for_a_colleague",
        "models",
    ],
    ids=lambda arguments: " ".join(arguments.split()[:2]),
)
def test_the_commands_take_an_older_hybrid(older, arguments):
    for name in ("beams.csv", "tests.csv"):
        shutil.copy(ROOT / "docs/examples" / name, older.parent)
    done = shearcast(*arguments.split(), "--models", older, cwd=older.parent)
    assert done.returncode == 0, done.stderr


def test_an_older_hybrid_cannot_learn_from_the_users_tests_and_says_so(older):
    with pytest.raises(api.InputError, match="cannot learn from your tests"):
        api.predict(table(RC_BEAM), "hybrid", models=older, like=table(RC_BEAM, {"V_test_kN": 150}))


def test_the_server_takes_an_older_hybrid(older):
    command = [sys.executable, "-m", "shearcast", "serve", "--port", "0", "--models", older]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            connection = http.client.HTTPConnection(re.search(r"http://(\S+)", server.stdout.readline())[1])
            body = json.dumps({"values": RC_BEAM})
            connection.request("POST", "/api/beam", body, {"Content-Type": "application/json"})
            served = {model["name"]: model["V"] for model in json.load(connection.getresponse())["models"]}
            connection.request("GET", f"/sheet?{urlencode(RC_BEAM)}")
            assert connection.getresponse().status == 200
        finally:
            server.terminate()
    expected = api.predict(table(RC_BEAM), "hybrid", models=older)
    assert served["hybrid"] == pytest.approx(expected["V_hybrid_kN"][0])


@pytest.mark.parametrize(
    ("release", "name"),
    [*((release, "xgboost") for release in RELEASES), *((release, "xgboost_monotone") for release in LATER)],
)
def test_trees_give_their_numbers(stored, release, name):
    answer = api.predict(
        pd.read_csv(stored / release / "beams.csv"), name, models=stored / release / "models"
    )
    # The first releases' trees gave a value to beams that are far from their kind.
    refused_now = answer["notes"].str.contains("the trees need fibres|far outside the trees")
    assert_same(answer[~refused_now], numbers(release, name)[~refused_now], rtol=1e-5)
    assert answer[f"V_{name}_kN"].notna().sum() > 40


@pytest.mark.parametrize("preset", ["network", "composite"])
@pytest.mark.parametrize("release", RELEASES)
def test_models_of_mixes_give_their_numbers(stored, release, preset):
    mixes = pd.read_csv(stored / release / "mixes.csv")
    assert_same(
        api.tension(mixes, preset=preset, models=stored / release / "models"), numbers(release, preset)
    )


@pytest.mark.parametrize("name", ["svm_quadratic", "linear_stepwise"])
@pytest.mark.parametrize("release", RELEASES)
def test_scikit_learn_models_give_their_numbers(stored, release, name):
    released, models = numbers(release, name), stored / release / "models"
    np.testing.assert_allclose(
        store.load(models / "rc" / name).predict(released), released["V_kN"], rtol=1e-7
    )
    assert api.predict(table(RC_BEAM), f"rc/{name}", models=models)[f"V_rc/{name}_kN"][0] > 0


@pytest.mark.parametrize("release", RELEASES)
def test_a_suites_name_still_stands_for_one_of_its_stored_learners(stored, release):
    names = ["rc", "rc/svm_quadratic", "rc/linear_stepwise"]
    answer = api.predict(table(RC_BEAM), names, models=stored / release / "models").iloc[0]
    served, *learners = (answer[f"V_{name}_kN"] for name in names)
    assert served > 0 and served in learners


@pytest.mark.parametrize("name", ["formula", "estimator"])
@pytest.mark.parametrize("release", sorted(set(LATER) - {SECOND}))
def test_fitted_models_give_their_numbers(stored, release, name):
    folder = stored / release
    beams = pd.read_csv(folder / "beams.csv")[:40]
    assert_same(
        api.predict(beams, folder / "fitted" / name, models=folder / "models"), numbers(release, name)
    )


@pytest.mark.parametrize("name", ["hybrid", "rc/linear_stepwise"])
@pytest.mark.parametrize("release", LATER)
def test_an_exported_script_still_runs(stored, release, name):
    folder = stored / release / "exported" / name
    done = subprocess.run([sys.executable, folder / "run.py"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert_same(pd.read_csv(io.StringIO(done.stdout)), pd.read_csv(folder / "numbers.csv"), rtol=1e-5)


@pytest.mark.parametrize("release", LATER)
def test_an_exported_folder_is_a_model(stored, release):
    folder = stored / release
    answer = api.predict(
        pd.read_csv(folder / "beams.csv"), folder / "exported/hybrid", models=folder / "models"
    )
    assert_same(answer, numbers(release, "hybrid")[VALUES[:1]])


@pytest.mark.parametrize("release", LATER)
def test_a_reading_file_reads_its_table_as_it_did(stored, release, tmp_path):
    arguments = ["odd.csv", "--reading", "reading.yaml", "--model", "aci318", "--out", tmp_path / "read.csv"]
    done = shearcast("predict", *arguments, cwd=stored / release)
    assert done.returncode == 0, done.stderr
    today, released = (
        pd.read_csv(folder / "read.csv", sep=None, engine="python")["V_aci318_kN"].tolist()
        for folder in (tmp_path, stored / release)
    )
    assert today == released
