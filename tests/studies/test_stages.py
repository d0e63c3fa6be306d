import pytest
from matplotlib.figure import Figure

from samples import small_params
from shearcast import InputError
from shearcast.core import params
from shearcast.core.files import staged
from shearcast.pipeline.studies.outputs import outputs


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


def test_a_figure_is_saved_as_it_was_when_it_was_handed_over(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    figure = Figure()
    with outputs("mine") as out:
        for name in ("first", "second"):
            figure.suptitle(f"The {name} title")
            out.figure(name, figure)
    for name in ("first", "second"):
        assert f"The {name} title" in (tmp_path / f"reports/mine/figures/{name}.svg").read_text()
