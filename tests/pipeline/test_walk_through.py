"""The manual's page on studies, as written but at small budgets."""

import re
import shlex
import shutil

import pytest
import yaml

from samples import ROOT, small_params

pytestmark = pytest.mark.pipeline


def test_a_study_trains_predicts_and_exports(cloned, tmp_path):
    shutil.copytree(ROOT / "docs/examples", tmp_path / "work/docs/examples")
    place = type(cloned)(tmp_path / "work")
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/study.md").read_text(encoding="utf-8"), re.S)
    said = {}
    for words in map(shlex.split, "".join(blocks).splitlines()):
        if words[0] != "cd":
            said[words[1]] = place.run(*words)
            continue
        place.folder /= words[1]
        tables = yaml.safe_load((place.folder / "params.yaml").read_text())["ingest"]["tables"]
        small_params(place.folder / "params.yaml", {"ingest": {"tables": tables}})
        shutil.copytree(cloned.folder / ".campaigns", place.folder / ".campaigns")
    assert "Stage 3 of" in said["repro"] and "V_rc_kN" in said["predict"]
    assert (place.folder / "for_a_colleague/card.json").exists()
