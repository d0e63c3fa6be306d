"""A study folder that the last release's `init` made, with its old scripts and stages."""

import json
from pathlib import Path

import pytest

pytestmark = pytest.mark.pipeline


def test_it_runs_without_git_and_gives_the_metrics_of_todays_clone(from_release, cloned):
    old, new = from_release.metrics(), cloned.metrics()
    assert len(old) > 8
    # Its designs are the release's, and it lacks the newer stages.
    hybrid = Path("reports/hybrid/metrics.json")
    for each in (old, new):
        each[hybrid] = json.loads(each[hybrid])
        del each[hybrid]["sfrc"]["rivals"], each[hybrid]["sfrc"]["compared"]
    alike = [path for path in old if path.parent.name != "calibration"]
    assert {path: old[path] for path in alike} == {path: new[path] for path in alike}
    assert "Shearcast report" in (from_release.folder / "reports/index.html").read_text(encoding="utf-8")
