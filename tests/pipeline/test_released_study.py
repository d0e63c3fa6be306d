"""A study folder that the last release's `init` made, with its old scripts and stages."""

import pytest

pytestmark = pytest.mark.pipeline


def test_it_runs_without_git_and_gives_the_metrics_of_todays_clone(from_release, cloned):
    old, new = from_release.metrics(), cloned.metrics()
    assert len(old) > 8
    assert old == {path: text for path, text in new.items() if path.parent.name != "added"}
    assert "Shearcast report" in (from_release.folder / "reports/index.html").read_text(encoding="utf-8")
