"""What a stage says about its place in the run."""

from pathlib import Path

import yaml

from shearcast.pipeline.schedule import SECONDS, standing


def test_every_stage_knows_its_place():
    stages = yaml.safe_load((Path(__file__).parents[1] / "dvc.yaml").read_text())["stages"]
    assert {name.partition("@")[0] for name in SECONDS} == stages.keys() - {"listed_table"}
    assert standing("report").startswith(f"Stage {len(SECONDS)} of {len(SECONDS)}.")
    assert standing("mine") == ""
