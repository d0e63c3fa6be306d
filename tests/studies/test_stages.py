import pandas as pd
import pytest
from matplotlib.figure import Figure

from samples import small_params
from shearcast import InputError
from shearcast.core import params
from shearcast.core.files import staged
from shearcast.pipeline.studies.outputs import outputs
from shearcast.pipeline.studies.predictions import predictions_for


def test_a_failed_stage_leaves_the_old_output_and_no_scraps(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "result.txt").write_text("old")
    with pytest.raises(RuntimeError), staged("stage", "result.txt") as root:
        (root / "result.txt").write_text("half")
        raise RuntimeError
    assert [path.read_text() for path in tmp_path.rglob("*.txt")] == ["old"]


@pytest.mark.parametrize(
    ("kind", "key", "change", "place"),
    [
        (params.Xgboost, "xgboost", {"test_share": 30}, "xgboost.test_share"),
        (params.Xgboost, "xgboost", {"trails": 3}, "xgboost.trails"),
        (params.Simulate, "simulate", {"ranges": {"h_mm": [900, 300]}}, "simulate.ranges.h_mm"),
    ],
)
def test_a_bad_parameter_is_named(tmp_path, kind, key, change, place):
    small_params(tmp_path / "params.yaml", {key: change})
    with pytest.raises(InputError, match=place):
        params.load(kind, key, tmp_path / "params.yaml")


def test_figures_go_to_the_study_that_is_the_working_folder_now(tmp_path, monkeypatch):
    for study in (tmp_path / "one", tmp_path / "other"):
        study.mkdir()
        monkeypatch.chdir(study)
        with outputs("mine") as out:
            saved = [out.figure(name, Figure()) for name in ("first", "second")]
        assert all((study / path).exists() for path in saved)


def test_an_earlier_stages_predictions_are_matched_by_test_and_not_by_place(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tests = pd.DataFrame({"id": ["007", "NA", "NA", "B"], "V_test_kN": [100, 200, 200, 1 / 3]})
    with outputs("earlier") as out:
        out.table("predictions", tests.assign(V=[1, 2, 3, 4]).iloc[[3, 1, 0, 2]])
    assert predictions_for(tests, "earlier")["V"].tolist() == [1, 2, 3, 4]
    with pytest.raises(InputError, match="lacks the test B"):
        predictions_for(tests.assign(V_test_kN=[100, 200, 200, 5]), "earlier")
