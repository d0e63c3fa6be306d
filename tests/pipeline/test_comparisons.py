"""`hybrid` stands in each of MLflow's comparisons of beams."""

import json

import pandas as pd
import pytest

from shearcast.core.runs import Run
from shearcast.pipeline.tracking.shared_scores import with_shared_scores


def run(experiment, name, dataset, cov, **more):
    return Run(experiment, name, {}, {"unseen_cov": cov}, dataset, f"{experiment} digest", **more)


@pytest.fixture
def reports(tmp_path):
    (tmp_path / "hybrid/tables").mkdir(parents=True)
    (tmp_path / "hybrid/metrics.json").write_text(json.dumps({"nonprestressed": {"cov": 0.11, "n": 16}}))
    compared = {"id": list("ABC"), "V_test_kN": [90, 110, 500], "shared": [True, True, False]}
    pd.DataFrame(compared | {"hybrid_rc_unseen_V_kN": 100}).to_csv(tmp_path / "hybrid/tables/rc_compared.csv")
    return tmp_path


RUNS = [
    run("hybrid", "hybrid_uhpc", "uhpc", 0.2, model="models/hybrid", register_as="hybrid"),
    run("hybrid", "hybrid_rc", "rc", 0.3),
    run("hybrid", "hybrid_sfrc", "sfrc", 0.4),
    *(run(name, "rival", "uhpc", 0.5) for name in ("prestressed", "guidelines", "fe", "nonprestressed")),
    *(run("rc", name, "rc", 0.5) for name in ("linear", "tree")),
    run("tension", "composite", "tension", 0.5),
]


def test_hybrid_joins_each_comparison_once_with_its_scores_on_those_beams(reports):
    joined = [each for each in with_shared_scores(RUNS, reports) if each.name == "hybrid"]
    assert [(each.experiment, each.metrics["unseen_cov"]) for each in joined] == [
        ("prestressed", 0.2),
        ("guidelines", 0.2),
        ("fe", 0.2),
        ("nonprestressed", 0.11),
        ("rc", 0.3),
    ]
    assert joined[-1].metrics["shared_cov"] == pytest.approx(0.02**0.5)
    assert not any(each.model or each.register_as for each in joined)


def test_a_study_that_did_not_score_hybrid_on_the_filtered_beams_shows_no_other_score_there(reports):
    (reports / "hybrid/metrics.json").write_text("{}")
    names = [each.name for each in with_shared_scores(RUNS, reports) if each.experiment == "nonprestressed"]
    assert names == ["rival"]
