"""`pass` is said only inside a code's scope, and of members that hold in every way that the code asks."""

import io
import shlex
from pathlib import Path

import pandas as pd
import pytest

import shearcast
from samples import shearcast as command
from samples import table
from shearcast import InputError
from shearcast.equations.registry import CODES

MEMBERS = Path(__file__).with_name("cases") / "members"
RUNS = pd.read_csv(MEMBERS / "runs.csv")
SECTION = {
    "bw_mm": 300,
    "h_mm": 700,
    "d_mm": 640,
    "As_mm2": 2460,
    "As_top_mm2": 402,
    "fy_MPa": 500,
    "fc_MPa": 30,
}
SECTION |= {"fyv_MPa": 500, "Av_mm2": 157, "s_mm": 200, "legs": 2, "ag_mm": 20}
SOUND = SECTION | {"V_demand_kN": 200, "M_demand_kNm": 300}
DEEP = SECTION | {"bw_mm": 400, "h_mm": 1200, "d_mm": 1100, "As_mm2": 5000, "Av_mm2": 226, "rho_h_pct": 0.3}
UHPC = {"fc_MPa": 160, "Vf_pct": 2, "ft_cr_MPa": 7, "ft_loc_MPa": 7, "eps_t_loc": 0.004}


def verdicts(code, *changes, **options):
    return shearcast.design(table(SOUND, *changes), code, **options)[f"verdict_{code}"].tolist()


@pytest.mark.parametrize(("line", "expected"), RUNS[["command", "expect"]].to_numpy(), ids=RUNS["name"])
def test_members_as_users_give_them(line, expected):
    done = command(*(MEMBERS / word if word.endswith(".csv") else word for word in shlex.split(line)))
    if done.returncode:
        assert done.returncode == 2 and "refused" in expected, done.stderr
        return
    said = set(pd.read_csv(io.StringIO(done.stdout)).filter(regex="^verdict_").to_numpy().ravel())
    assert next(worst for worst in ("fail", "incomplete", "pass") if worst in said) in expected.split()


@pytest.mark.parametrize("name", CODES)
@pytest.mark.parametrize("load", [20, 2000])
def test_no_sectional_rule_passes_or_fails_a_deep_span(name, load):
    fibres = {"Vf_pct": 0.6, "fR1_MPa": 4, "fR3_MPa": 4} if name.endswith("fibres") else {}
    is_uhpc = name in ("ecpci", "fhwa", "afgc", "jsce", "aci544")
    checked = shearcast.design(
        shearcast.simple_span(2.8, load), name, section=DEEP | (UHPC if is_uhpc else fibres)
    )
    assert set(checked[f"verdict_{name}"]) == {"incomplete"}


def test_a_deep_region_goes_to_strut_and_tie():
    forces, section = shearcast.simple_span(2.4, 10, [(900, 1.2)]), DEEP | {"plate_mm": 400}
    sound = shearcast.design(forces, ["aci318", "aci318_stm"], section=section)
    assert set(sound["verdict_aci318"]) == {"pass"}
    assert sound["V_aci318_kN"].tolist() == sound["V_aci318_stm_kN"].tolist()
    bare = shearcast.design(forces, "aci318", section=section | {"rho_h_pct": 0.1})
    assert set(bare["governs_aci318"]) == {"minimum stirrups"} and set(bare["verdict_aci318"]) == {"fail"}
    # Plates of a tenth of the height carry 0.75 x 0.8 x 0.85 x 30 x 400 x 120 = 734 kN.
    heavy = shearcast.simple_span(2.4, 10, [(1600, 1.2)])
    assert set(shearcast.design(heavy, "aci318", section=section)["verdict_aci318"]) == {"pass"}
    assert shearcast.design(heavy, "aci318", section=DEEP)["notes"].str.contains("assumed plate_mm").all()


def test_only_the_stretch_before_a_near_load_is_deep():
    checked = shearcast.design(
        shearcast.simple_span(8, 20, [(200, 0.8)]), ["csa", "ec2_2004"], section=SECTION
    )
    assert checked["x_m"][checked["verdict_csa"] == "incomplete"].agg(["min", "max"]).tolist() == [0, 0.8]
    assert set(checked["verdict_ec2_2004"]) == {"pass"}


def test_outside_the_scope_even_a_failure_is_incomplete():
    weak = {"V_demand_kN": 900}
    assert verdicts("csa", {}, weak, {"fc_MPa": 19}, weak | {"fc_MPa": 19}) == [
        "pass",
        "fail",
        *["incomplete"] * 2,
    ]


def test_the_top_chord_needs_its_bars_but_not_at_a_simple_end():
    near_zero = {"M_demand_kNm": 5, "V_demand_kN": 330, "As_top_mm2": 200}
    changes = near_zero | {"As_top_mm2": 1500}, near_zero, near_zero | {"As_top_mm2": None}
    assert verdicts("ec2_2004", *changes, near_zero | {"M_demand_kNm": 0}) == [
        "pass",
        "fail",
        "incomplete",
        "pass",
    ]


def test_a_choice_beyond_a_codes_limits_is_refused():
    for choice in ({"cot_max": 3}, {"theta_deg": 21}, {"nu": 1}, {"gamma_c": 0.9}, {"alpha_cc": "nan"}):
        with pytest.raises(InputError, match="ec2_2004 allows"):
            verdicts("ec2_2004", {}, choices=choice)
    chosen, usual = (
        shearcast.design(table(SOUND), "ec2_2023", choices=each) for each in ({"cot_max": 3}, None)
    )
    assert chosen["V_ec2_2023_kN"].item() == usual["V_ec2_2023_kN"].item()


def test_stirrups_of_unknown_ductility_must_hold_as_class_a():
    # They carry 157/200 x 576 x 435 = 197 kN for each unit of cot(theta).
    loads = [
        {"V_demand_kN": 197 * cot, "M_demand_kNm": 250, "As_mm2": 3000, "As_top_mm2": 1000}
        for cot in (1.9, 2.2)
    ]
    assert verdicts("ec2_2023", *loads) == ["pass", "incomplete"]
    assert verdicts("ec2_2023", *loads, choices={"k_A": 1}) == ["pass", "pass"]
    assert verdicts("ec2_2023", *loads, choices={"k_A": 0.8}) == ["pass", "fail"]


@pytest.mark.parametrize("name", ["fhwa", "afgc", "jsce"])
@pytest.mark.parametrize(
    ("column", "share"), [("ft_direct_MPa", 0.95), ("ft_flexural_MPa", 0.33), ("ft_split_MPa", 0.6783)]
)
def test_a_converted_tensile_strength_is_tried_at_its_poor_end(name, column, share):
    plain = UHPC | {
        "ft_cr_MPa": 7,
        "ft_loc_MPa": 7,
        "Av_mm2": 0,
        "As_mm2": 5000,
        "As_top_mm2": 2000,
        "bw_mm": 120,
    }
    V = shearcast.design(table(SOUND, plain | {"V_demand_kN": 550}), name)[f"V_{name}_kN"].item()
    converted = plain | {"ft_cr_MPa": None, "ft_loc_MPa": None, column: 7 / share}
    loads = [
        row | {"V_demand_kN": V * used} for row, used in ((plain, 0.95), (converted, 0.95), (converted, 0.5))
    ]
    assert verdicts(name, *loads) == ["pass", "incomplete", "pass"]


def test_a_short_end_is_checked_beside_a_point_load():
    girder = {"As_mm2": 0, "Aps_mm2": 1400, "fpe_MPa": 1100, "fc_MPa": 50, "a_mm": 3000, "M_demand_kNm": None}
    girder |= {"V_demand_kN": 330, "Av_mm2": 100}
    checked = shearcast.design(
        table(SOUND | girder, {"end_mm": 3000}, {"end_mm": 50}), "aashto_general", details=True
    )
    assert checked["utilisation_aashto_general"].is_monotonic_increasing
    assert checked["notes"].str.contains("still building up").tolist() == [False, True]


def test_uhpc_needs_steel_fibres_and_a_strength_that_its_test_shows():
    split = UHPC | {"ft_cr_MPa": None, "ft_loc_MPa": None, "ft_split_MPa": 9}
    changes = UHPC, UHPC | {"fibre_type": "pe"}, split, split | {"ft_split_MPa": 16}
    assert verdicts("ecpci", *changes) == ["pass", "incomplete", "incomplete", "pass"]


def test_a_mark_from_a_drawing_gives_the_spacing_too():
    row = {name: value for name, value in SOUND.items() if name not in ("Av_mm2", "s_mm", "legs")}
    checked = shearcast.design(table(row, {"stirrups": "#3@8in"}, {"stirrups": "Ø16 at 500"}), "aci318")
    assert (
        checked["verdict_aci318"].tolist() == ["pass", "fail"] and checked["governs_aci318"][1] == "spacing"
    )


@pytest.mark.parametrize("name", ["aashto_simplified", "mc2010_1"])
def test_noise_in_the_axial_force_is_no_tension(name):
    checked = shearcast.design(table(SOUND, {"N_kN": 0}, {"N_kN": 1e-9}), name)
    assert checked[f"V_{name}_kN"].nunique(dropna=False) == 1


def worst(forces, code, section=SECTION, **options):
    said = set(shearcast.design(forces, code, section=section, **options)[f"verdict_{code}"])
    return next(verdict for verdict in ("fail", "incomplete", "pass") if verdict in said)


def test_a_central_load_shares_its_plate_between_two_shear_spans():
    section = DEEP | {"plate_mm": 150, "plate_support_mm": 400}
    # The node under the plate carries 0.75 x 0.85 x 30 x 400 x 150 = 1148 kN in all.
    for load, verdict in ((1130, "pass"), (1165, "fail")):
        assert worst(shearcast.simple_span(2.4, 0, [(load, 1.2)]), "aci318", section) == verdict
    lone = [section | {"a_mm": 1200, "V_demand_kN": V, "M_demand_kNm": None} for V in (560, 590, 1165)]
    assert verdicts("aci318", *lone) == ["pass", "incomplete", "fail"]


def test_a_strut_starts_at_the_middle_of_its_support():
    section, forces = (
        DEEP | {"plate_mm": 900, "plate_support_mm": 300},
        shearcast.simple_span(4, 0, [(900, 2)]),
    )

    def resistance(forces, **more):
        return shearcast.design(forces, "aci318_stm", section=section | more)["V_aci318_stm_kN"].iloc[0]

    lone = pd.DataFrame({"V_demand_kN": [450]})
    assert resistance(forces) == pytest.approx(resistance(lone, a_mm=2000, plate_mm=450))
    assert resistance(forces.replace("centre", "yes")) == pytest.approx(
        resistance(lone, a_mm=2150, plate_mm=450)
    )


def test_a_girders_end_is_checked_in_shear_with_the_prestress_of_its_critical_section():
    girder = {"bw_mm": 150, "h_mm": 1800, "d_mm": 1700, "bf_top_mm": 1000, "tf_top_mm": 150, "bf_bot_mm": 660}
    girder |= {
        "tf_bot_mm": 200,
        "Aps_mm2": 4000,
        "fpe_MPa": 1100,
        "fc_MPa": 50,
        "fyv_MPa": 420,
        "Av_mm2": 258,
    }
    girder |= {"s_mm": 300, "ag_mm": 20, "strand_dia_mm": 12.7, "end_mm": 150}
    end = shearcast.design(
        shearcast.simple_span(30, 60), "aashto_general", section=girder, details=True
    ).iloc[0]
    x = 0.9 * 1.7
    there = {"V_demand_kN": 60 * (15 - x), "M_demand_kNm": 30 * x * (30 - x), "end_mm": 150 + 1000 * x}
    critical = shearcast.design(pd.DataFrame([girder | there]), "aashto_general")
    assert end["V_aashto_general_kN"] == pytest.approx(critical["V_aashto_general_kN"].item(), rel=0.002)
