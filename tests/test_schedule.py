"""What a stage says about its place in the run."""

from pathlib import Path

import yaml

from shearcast.pipeline.schedule import BETWEEN, SECONDS, TAKEN, record, standing


def test_every_stage_knows_its_place():
    stages = yaml.safe_load((Path(__file__).parents[1] / "dvc.yaml").read_text())["stages"]
    assert {name.partition("@")[0] for name in SECONDS} == stages.keys() - {"listed_table"}
    assert standing("report").startswith(f"Stage {len(SECONDS)} of {len(SECONDS)}.")
    assert standing("mine") == ""


def test_the_time_left_follows_this_machines_pace_and_then_each_stages_own_time(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    record("xgboost", 3 * SECONDS["xgboost"])
    assert f"about {3 * (SECONDS['track'] + SECONDS['report']) + 2 * BETWEEN:.0f} s" in standing("track")
    record("track", 500)
    record("report", 100)
    assert "about 10 min" in standing("track")
    TAKEN.write_text('{"track": 5')
    assert f"about {SECONDS['report'] + BETWEEN:.0f} s" in standing("report")
