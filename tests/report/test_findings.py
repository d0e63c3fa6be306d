"""The report's words follow from its figures."""

import pytest

from shearcast.documents.findings import advice, verdict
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
