"""The report's words follow from its figures."""

from itertools import takewhile

import pytest

from shearcast.documents.findings import KINDS, advice, verdict
from shearcast.documents.templating import templates


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (0.1, "csa scatters less than hybrid"),
        (0.21, "csa scatters about as much"),
        (0.3, "hybrid scatters least"),
    ],
)
def test_the_verdict_names_whichever_model_scatters_least_on_shared_beams(other, words):
    compared = {
        name: {"shared": {"n": 9, "mean": 1.2, "cov": cov}} for name, cov in (("hybrid", 0.2), ("csa", other))
    }
    assert verdict({"compared": compared | {"narrow": {"all": {"cov": 0.01}}}}).startswith(words)
    assert ("against csa" in advice({"compared": compared})) == (other == 0.1)


def test_a_score_that_rests_on_a_negative_prediction_is_marked():
    cells = templates().get_template("parts.html").module.cells
    assert "†" in cells({"mean": -0.18, "nonpositive": 2}, {"mean": 2})
    assert "†" in cells({"cov": 2.24, "nonpositive": 0, "max": 19}, {"cov": 2})
    assert "†" not in cells({"mean": 1.1, "nonpositive": 0, "max": 2}, {"mean": 2})


def _answers(kinds, rejected=0):
    """The first section's part on each kind of beam, for a study with tests of these `kinds`."""
    scores = {"n": 40, "mean": 1.0, "cov": 0.2, "sd": 0.2, "width": 2.0, "coverage": 0.9}
    extent = {"d_mm": [210, 640], "fc_MPa": [20, 50], "rho_v_pct": [0, 0.4]}
    scored = {"unseen": scores, "compared": {}, "extent": extent}
    metrics = {
        "train": {"entries": {}},
        "hybrid": dict.fromkeys(kinds, scored) | {"left_out": {"kinds": {"deep": {"unseen": scores}}}},
        "ingest": {name: {"groups": "programmes", "rejected": rejected, "duplicates": 0} for name in KINDS},
    }
    parts = (
        templates()
        .get_template("answers.html")
        .generate(metrics=metrics.get, only=False, kinds=KINDS, advice=advice, verdict=verdict)
    )
    return "".join(takewhile(lambda part: "In short" not in part, parts))


def test_the_report_says_that_deep_beams_are_absent_only_where_they_are():
    assert "has no deep RC beams" in _answers(["rc"])
    with_deep = _answers(["rc", "deep"])
    assert "has no deep" not in with_deep and with_deep.count("<h3>Deep RC beams") == 1
    assert "depths of 210 to 640 mm" in with_deep and "none has stirrups" not in with_deep
    rejected = _answers(["rc"], rejected=7)
    assert "has no deep" not in rejected and "all set aside (7)" in rejected
