"""The routes behind the page's check of a member."""

import json
import re
from urllib.parse import urlencode

import numpy as np
import pytest

CODES = ("aci318", "ec2_2004", "csa", "aashto_general")
DRAWING = {"bw_mm": 300, "h_mm": 700, "fc_MPa": 30, "cover": 30, "bars": "4x28", "fy_MPa": 500}


@pytest.fixture
def post(ask):
    def post(route, form, codes, units="si"):
        typed = json.dumps({name: str(value) for name, value in form.items()})
        query = urlencode({"typed": typed, "codes": ",".join(codes), "units": units})
        status, answer = ask(f"/api/table/{route}?{query}", b"")
        assert status == 200, answer
        return answer

    return post


def random_member(random):
    """With no stirrups yet, so that any which are proposed move the bars."""
    bw, h = random.choice([300, 350, 400]), random.choice([500, 550, 600, 650, 700])
    span = round(random.uniform(7, 9) * h / 1000, 2)
    shear = random.uniform(0.8, 1.5) * bw * h / 1000
    return {
        "bw_mm": f"{bw} mm",
        "h_mm": f"{h} mm",
        "fc_MPa": "40 MPa",
        "cover": f"{random.choice([25, 30, 40])} mm",
        "bars": "5x25",
        "top_bars": "2x20",
        "fy_MPa": "420 MPa",
        "ag_mm": "20 mm",
        "span": f"{span} m",
        "uniform": f"{1.4 * shear / span:.1f} kN/m",
        "points": f"{0.5 * shear:.0f} kN@{random.uniform(0.35, 0.65) * span:.2f} m",
    }


@pytest.mark.parametrize(("seed", "units", "bar"), [(0, "si", r"Ø\d+ at \d+,"), (1, "us", r"#\d at \d+ in,")])
def test_proposed_stirrups_pass_when_they_are_typed_back(post, seed, units, bar):
    random, typed_back = np.random.default_rng(seed), 0
    for _ in range(4):
        form = random_member(random)
        first = json.loads(post("member", form, CODES, units))["members"][0]["codes"]
        for code, zones in zip(CODES, (answer["stirrups"] for answer in first), strict=True):
            if zones:
                again = json.loads(post("member", form | {"stirrups": "; ".join(zones)}, [code], units))
                assert again["members"][0]["codes"][0]["verdict"] == "pass", (form, code, zones)
                assert again["members"][0]["codes"][0]["stirrups"] == zones
                assert all(re.match(f"{bar}|no stirrups", zone) for zone in zones)
                typed_back += 1
    assert typed_back >= 12


def test_a_spacing_that_only_the_depth_without_stirrups_allows_is_not_proposed(post):
    # ACI 318 allows d/2. The bars lie at 605 mm without stirrups, and at 597 mm inside those of 8 mm.
    form = DRAWING | {"h_mm": 649, "bw_mm": 280, "fyv_MPa": 420, "V_demand_kN": 150, "M_demand_kNm": 100}
    answer = json.loads(post("member", form, ["aci318"]))["members"][0]["codes"][0]
    assert answer["stirrups"] == ["Ø8 at 250, 2 legs, 420 MPa"]


def test_the_sheet_has_the_drawing_as_it_was_typed(post):
    zones = "Ø10 at 150, from 0 to 2 m; no stirrups needed, from 2 to 5 m; Ø8 at 200, 4 legs, from 5 to 8 m"
    form = DRAWING | {"fyv_MPa": 500, "stirrups": zones, "span": 8, "uniform": 40, "points": "100@2"}
    member = post("member-sheet", form, ["csa"]).partition("<body>")[2].partition("<section>")[0]
    text = " ".join(re.sub("<[^>]*>", " ", member).split())
    for words in (
        "Cover to the stirrups 30 mm",
        "Bottom bars 4x28",
        "Effective depth 646 mm",
        "Point loads 100 kN at 2 m",
        "From 0 to 2 m Ø10 at 150, 2 legs, 500 MPa From 2 to 5 m none From 5 to 8 m Ø8 at 200, 4 legs",
    ):
        assert words in text
    assert member.count("<svg") == 3
