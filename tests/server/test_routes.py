"""The JSON routes of a running server, and what it refuses."""

import io
import json
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

import pandas as pd
import pytest

import shearcast
from random_beams import random_beams
from samples import MIX, RC_BEAM, ROOT, table
from shearcast.server import guard


def test_one_beam_gets_the_librarys_numbers_in_either_units(ask):
    expected = shearcast.predict(table(RC_BEAM)).iloc[0]
    inches = {name: value for name, value in RC_BEAM.items() if name != "bw_mm"} | {"bw_in": str(300 / 25.4)}
    for values in (RC_BEAM, inches):
        found = json.loads(ask("/api/beam", {"values": values})[1])
        assert {each["name"]: each["V"] for each in found["models"]} == pytest.approx(
            {name[2:-3]: V for name, V in expected.filter(regex=r"^V_(?!.*_(lo|hi)_kN)").items()}
        )
    assert ask("/api/beam", {"values": RC_BEAM | {"d_mm": 900}}) == (
        422,
        '{"detail":"d_mm: the effective depth must be less than the height h_mm"}',
    )
    assert ask("/api/beam", {"values": {}})[0] == 422


def test_a_sheets_link_keeps_text_as_text(ask):
    status, page = ask("/sheet?" + urlencode(RC_BEAM | {"id": "<img src=x>"}))
    assert status == 200 and "&lt;img src=x&gt;" in page and "<img" not in page


def test_a_table_is_read_corrected_predicted_and_scored_and_nothing_is_kept(ask, server):
    odd = table(RC_BEAM, {"id": "=1+1"}).rename(columns={"bw_mm": "Zork"}).to_csv(index=False)
    found = json.loads(ask("/api/table/reading", odd)[1])
    assert found["error"] and {"header": "d_mm", "meaning": "d_mm"}.items() <= found["columns"][3].items()
    assert ask("/api/table/predictions", odd)[0] == 422
    _, text = ask("/api/table/predictions?" + urlencode({"columns": '{"Zork": "bw_mm"}'}), odd)
    found = pd.read_csv(io.StringIO(text)).iloc[0]
    assert found["V_csa_kN"] == pytest.approx(shearcast.predict(table(RC_BEAM))["V_csa_kN"][0], rel=1e-5)
    assert found["id"] == "'=1+1"
    assert "ft_pred_MPa" in ask("/api/table/predictions", table(MIX).to_csv(index=False))[1]
    tests = (ROOT / "docs/examples/tests.csv").read_bytes()
    assert ask("/api/table/scores", tests)[1].startswith("model,n,mean,cov")
    assert "<h1>" in ask("/api/table/evaluation", tests)[1]
    assert [
        ask("/api/table/reading" + query, body)[0] for query, body in (("", b""), ("?columns=[", tests))
    ] == [422, 422]
    assert not [path for path in server[1].rglob("*") if path.is_file()]


def test_a_table_with_moments_is_checked_as_the_command_checks_it(ask):
    forces = table(RC_BEAM | {"V_demand_kN": 80, "M_demand_kNm": 150})
    _, text = ask("/api/table/predictions?level=design", forces.to_csv(index=False))
    expected = shearcast.design(forces)["utilisation_csa"].item()
    assert pd.read_csv(io.StringIO(text))["utilisation_csa"].item() == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "evil.example"},
        {"Host": "127.0.0.1.evil.example"},
        {"Origin": "http://evil.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"},
    ],
)
def test_another_site_is_refused(ask, headers):
    assert ask("/api/form")[0] == 200
    assert [ask("/api/form", **headers)[0], ask("/api/beam", {"values": RC_BEAM}, **headers)[0]] == [403, 403]


def test_too_large_a_body_is_refused_before_it_is_sent_or_once_it_passes_the_limit(ask):
    assert ask("/api/table/reading", b"", **{"Content-Length": str(guard.MOST_UPLOAD + 1)})[0] == 413
    assert (
        ask("/api/beam", iter([b" " * (guard.MOST_FORM + 1)]), **{"Content-Type": "application/json"})[0]
        == 413
    )


def test_it_answers_while_it_works_on_a_large_table(ask):
    with ThreadPoolExecutor() as pool:
        large, answered = (
            pool.submit(ask, "/api/table/predictions", random_beams(40_000).to_csv(index=False)),
            0,
        )
        while not large.done():
            answered += ask("/api/beam", {"values": RC_BEAM})[0] == 200
    assert large.result()[0] == 200 and answered > 5
