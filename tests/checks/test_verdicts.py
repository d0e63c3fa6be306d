from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import shearcast
from samples import GIRDER, table
from shearcast import InputError

CASES = Path(__file__).with_name("cases")
CODES = ["aci318", "ec2_2004", "csa", "aashto_general"]
SECTION = {
    "bw_mm": 300,
    "h_mm": 600,
    "d_mm": 540,
    "As_mm2": 3900,
    "fy_MPa": 420,
    "fc_MPa": 30,
    "Av_mm2": 157,
    "s_mm": 200,
    "fyv_MPa": 420,
}
SOUND = SECTION | {"V_demand_kN": 200, "M_demand_kNm": 250}
UHPC = {name: value for name, value in GIRDER.items() if name != "a_mm"} | {
    "V_demand_kN": 400,
    "M_demand_kNm": 500,
}


def checked(*changes, row=SOUND, code="ec2_2004", **options):
    found = shearcast.design(table(row, *changes), code, **options)
    return found.rename(columns=lambda name: name.replace(f"_{code}", ""))


@pytest.mark.parametrize("run", [shearcast.design, lambda *given: shearcast.predict(*given, level="design")])
def test_sections_that_must_pass_fail_or_be_incomplete(run):
    cases = pd.read_csv(CASES / "verdicts.csv")
    found = run(cases.drop(columns=["expect", "why"]), CODES)
    for code in CODES:
        assert found[f"verdict_{code}"].tolist() == cases["expect"].tolist()
    assert found["governs_ec2_2004"][2:7].tolist() == [
        "spacing",
        "minimum stirrups",
        "tension steel",
        "tension steel",
        "web crushing",
    ]


@pytest.mark.parametrize(
    ("change", "missing"),
    [
        ({"Av_mm2": None, "s_mm": None, "rho_v_pct": 0.3}, "s_mm"),
        ({"M_demand_kNm": None}, "M_demand_kNm is not given"),
        ({"M_demand_kNm": -100}, "As_top_mm2"),
        ({"P (kN)": 500}, "column P (kN) is not read"),
        ({"Mz": 40}, "column Mz is not read"),
        ({"V3 (kN)": 60}, "a lateral shear"),
        ({"fyv_MPa": None, "V_demand_kN": 330}, "the assumed fyv_MPa"),
        ({"fc_MPa": "thirty"}, "not a number"),
        ({"note": "GFRP bars"}, "FRP"),
    ],
)
def test_what_is_missing_is_named(change, missing):
    found = checked({}, change)
    assert found["verdict"].tolist() == ["pass", "incomplete"]
    assert missing in found["notes"][1]


def test_a_failure_stands_whatever_is_missing():
    found = checked(
        {"fy_MPa": None, "M_demand_kNm": 3000},
        {"M_demand_kNm": -100, "V_demand_kN": 900},
        {"T_kNm": 90, "s_mm": 900},
    )
    assert set(found["verdict"]) == {"fail"}


def test_the_moments_sign_picks_the_tension_face():
    found = checked({"M_demand_kNm": -250, "As_top_mm2": 3900}, {"M_demand_kNm": -250, "As_top_mm2": 600}, {})
    assert found["verdict"].tolist() == ["pass", "fail", "pass"]
    assert found["utilisation"][0] == pytest.approx(found["utilisation"][2])


def test_bars_of_no_area_have_the_codes_least_value():
    found = checked({"As_mm2": 0, "Av_mm2": 0, "M_demand_kNm": 0})
    assert found["V_kN"][0] == pytest.approx(0.035 * (1 + (200 / 540) ** 0.5) ** 1.5 * 30**0.5 * 162)


def test_stirrups_are_sized_under_strict_and_suffice():
    bare = {"Av_mm2": None, "s_mm": None}
    row = {name: value for name, value in (SOUND | bare).items() if value is not None}
    for code in CODES:
        needed = checked(row=row, code=code, strict=True)["stirrups_needed_pct"][0]
        found = checked(*({"Av_mm2": 600 * needed * share, "s_mm": 200} for share in (1, 0.99)), code=code)
        assert found["verdict"].tolist() == ["pass", "fail"]


def test_national_choices(tmp_path):
    (tmp_path / "annex.yaml").write_text("gamma_s: 1.0\ntheta_deg: 45\n")
    assert checked(choices=tmp_path / "annex.yaml")["V_kN"][0] == pytest.approx(157 / 200 * 486 * 0.42)
    crushed = {"Av_mm2": 2000}
    usual, early = (
        checked(crushed, code="ec2_2023", choices=each)["V_kN"][0] for each in (None, {"k_tc": 1})
    )
    assert usual / early == pytest.approx(0.85)
    with pytest.raises(InputError, match="no choice 'gama_c'"):
        checked(choices={"gama_c": 1.4})


def test_a_guessed_tensile_strength_never_passes():
    found = checked({}, {"ft_loc_MPa": None, "ft_cr_MPa": None}, row=UHPC, code="fhwa")
    assert found["verdict"].tolist() == ["pass", "incomplete"]


def test_a_weaker_deck_and_higher_strands_lower_the_bending_strength():
    loaded = UHPC | {"M_demand_kNm": 2500}
    found = checked({}, {"fc_deck_MPa": 30}, {"dp_mm": 600}, row=loaded, code="fhwa", details=True)
    assert (found["utilisation_steel"][1:] > 1.1 * found["utilisation_steel"][0]).all()


def test_a_point_load_that_breaks_the_bars_fails_in_predict():
    beam = table(
        SECTION | {"As_mm2": 600, "a_mm": 1800, "Vu (kN)": -250}, {}, {"As_mm2": 3900, "Vu (kN)": 150}
    )
    found = shearcast.predict(beam, "ec2_2004", level="design", strict=True)
    assert found["verdict_ec2_2004"].tolist() == ["fail", "pass"]
    assert found["utilisation_ec2_2004"].tolist() == pytest.approx(
        (beam["Vu (kN)"].abs() / found["V_ec2_2004_kN"]).tolist()
    )
    assert "fails in tension steel" in found["notes"][0]
    mean = shearcast.predict(beam.assign(As_mm2=[600, 6000], s_mm=400), "aci318")["notes"]
    assert mean.str.contains("beyond the beam's bending strength").tolist() == [True, False]


def test_a_codes_step_is_not_tripped_by_rounding():
    found = checked(
        {"fc_MPa": 70},
        {"fc_MPa": 10.153 * 6.894757},
        {"fc_MPa": 72},
        row=SOUND | {"Av_mm2": 0},
        code="mc2010_2",
    )
    assert found["V_kN"][1] == pytest.approx(found["V_kN"][0], rel=0.001)
    assert found["notes"].str.contains("steps down").tolist() == [False, False, True]


def test_more_load_never_turns_a_failure_into_a_pass():
    random = np.random.default_rng(0)
    rows = table(SOUND, *[{}] * 200).assign(
        V_demand_kN=random.uniform(20, 500, 200),
        M_demand_kNm=random.uniform(0, 700, 200),
        s_mm=random.uniform(80, 500, 200),
    )
    light, heavy = (
        shearcast.design(
            rows.assign(V_demand_kN=rows["V_demand_kN"] * by, M_demand_kNm=rows["M_demand_kNm"] * by)
        ).filter(like="verdict")
        for by in (1, 1.2)
    )
    assert (light == "fail").to_numpy().any() and not ((light == "fail") & (heavy == "pass")).to_numpy().any()
