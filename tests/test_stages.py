import pytest
import yaml

from samples import ROOT, small_params
from shearcast import InputError, params
from shearcast.files import staged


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


def test_every_stage_declares_what_it_reads_and_writes():
    for name, stage in yaml.safe_load((ROOT / "dvc.yaml").read_text())["stages"].items():
        stage = stage.get("do", stage)
        assert stage["cmd"].split()[1] in stage["deps"], name
        assert stage["outs"], name
