"""Both sides of each limit: of a code's scope, of its national choices, and of the values that we assume.

The limits are stated here once more. Those of ACI, Eurocode 2 (2004) and FHWA have sources; the others follow the
rules' own words.
"""

from dataclasses import replace
from math import atan, nan, sin

import drawn_sections
import pandas as pd
import pytest
import restated
from restated.section import KSI, Section, design_table
from restated.shared import Basis

import shearcast
from shearcast.core.errors import InputError

BEAM = Section(V=5e4, M=5e7)
FIBRES = replace(BEAM, fR1=4, fR3=4)
UHPC = replace(drawn_sections.UHPC, V=BEAM.V, M=BEAM.M)
MEMBERS = dict.fromkeys(restated.CODES, BEAM)
MEMBERS |= dict.fromkeys(("ec2_2023_fibres", "mc2010_fibres"), FIBRES)
MEMBERS |= dict.fromkeys(("ecpci", "fhwa", "afgc", "jsce", "aci544"), UHPC)
MEMBERS["mc2010_fibres"] = replace(FIBRES, rho_v=0)
MEMBERS["aci318_stm"] = replace(BEAM, a=1000, plate=200, bearing=200, rho_h=0.003)
STRANDS = {"Ap": 1000, "dp": 500, "fpe": 1100, "fpo": 1300}


def _precompressed(s, share):
    """With as many strands as put this share of f'c on the soffit."""
    s = replace(s, **STRANDS)
    return replace(s, Ap=s.Ap * share * s.fc / s.precompression(s.Ap * s.fpe))


WITH = {
    "fc": lambda s, value: replace(s, fc=value),
    "fy": lambda s, value: replace(s, fy=value),
    "fyv": lambda s, value: replace(s, fyv=value),
    "deck": lambda s, value: replace(s, bf=900, tf=100, fc_deck=value),
    "angle": lambda s, value: replace(s, alpha=value),
    "fpe": lambda s, value: replace(s, **STRANDS | {"fpe": value}),
    "soffit/fc": _precompressed,
    "N/(fc A)": lambda s, value: replace(s, N=-value * s.fc * s.gross.area),
    "dv/d": lambda s, value: replace(s, dv=value * s.d),
    "span/h": lambda s, value: replace(s, span=value * s.h),
    "a/h": lambda s, value: replace(s, a=value * s.h, M=s.V * value * s.h, plate=100, bearing=100),
    "a/d": lambda s, value: replace(s, a=value * s.d, M=s.V * value * s.d, plate=100, bearing=100),
    "fR3": lambda s, value: replace(s, fR1=value, fR3=value),
    "ft": lambda s, value: replace(s, ft_cr=value, ft_loc=value),
    "ft_loc/ft_cr": lambda s, value: replace(s, ft_loc=value * s.ft_cr),
    "eps_loc": lambda s, value: replace(s, eps_loc=value),
    "Vf": lambda s, value: replace(s, Vf=value),
}
"""How a member gets a value of each quantity that has a range."""
SLENDERNESS = ("span/h", "a/h", "a/d")
"""At the limit itself, a region is deep."""
ANY = {"deck": (17, None), "angle": (45, None), "dv/d": (None, 1)}
PRESTRESSED = {"fpe": (None, 1490), "soffit/fc": (None, 1)}
AXIAL = {"N/(fc A)": (None, 0.25)}
SLENDER = {"span/h": (4, None), "a/d": (2, None), "fy": (None, 690)}
TRUSS = ANY | PRESTRESSED | AXIAL | {"span/h": (3, None), "a/h": (1.5, None)}
AASHTO = ANY | SLENDER | {"fc": (16.5, 15 * KSI)}
EC2_2023 = TRUSS | {"fc": (12, 100), "fy": (400, 700), "fyv": (400, 700)}
MODEL_CODE = TRUSS | {"fc": (12, 120), "fy": (None, 600), "fyv": (None, 600)}
GIRDER = ANY | PRESTRESSED | SLENDER | AXIAL | {"fyv": (None, 75 * KSI), "Vf": (0.008, None)}
GUIDELINE = ANY | PRESTRESSED | SLENDER | {"fc": (150, 250), "ft": (5, None), "fyv": (None, 600)}
GUIDELINE |= {"Vf": (0.008, None)}
ACI = ANY | {"fc": (17, 130), "fy": (None, 690), "N/(fc A)": (None, 0.1)}
SCOPES = {
    "aci318": ACI | PRESTRESSED | {"span/h": (4, None), "a/h": (2, None)},
    "aci318_stm": ACI,
    "aashto_general": AASHTO | PRESTRESSED | AXIAL,
    "aashto_tables": AASHTO | PRESTRESSED | AXIAL,
    "aashto_simplified": AASHTO,
    "csa": ANY | PRESTRESSED | AXIAL | SLENDER | {"fc": (20, 80)},
    "ec2_2004": TRUSS | {"fc": (12, 90), "fy": (400, 600), "fyv": (400, 600)},
    "ec2_2023": EC2_2023,
    "ec2_2023_fibres": EC2_2023 | {"fR3": (0.5, 10.4)},
    "mc2010_1": MODEL_CODE,
    "mc2010_2": MODEL_CODE,
    "mc2010_3": MODEL_CODE,
    "mc2010_fibres": {"fc": (12, 100), "fy": (None, 600), "fR3": (0.5, 10.4)},
    "ecpci": GIRDER | {"fc": (120, 250), "ft": (0.75 * KSI, None)},
    "fhwa": GIRDER
    | {"fc": (18 * KSI, 250), "ft": (0.75 * KSI, None), "ft_loc/ft_cr": (1, None), "eps_loc": (0.0025, None)},
    "afgc": GUIDELINE | {"Vf": (0.02, None)},
    "jsce": GUIDELINE,
    "aci544": GUIDELINE | {"fc": (120, 250)},
}


def verdicts(code, sections, **options):
    return shearcast.design(design_table(sections), code, **options)[f"verdict_{code}"].tolist()


@pytest.mark.parametrize("code", restated.CODES)
def test_a_sound_member_passes_unless_a_force_is_unchecked(code):
    twisted = replace(MEMBERS[code], T=1e8)
    assert verdicts(code, [MEMBERS[code], twisted]) == ["pass", "incomplete"]


@pytest.mark.parametrize("code", restated.CODES)
def test_there_is_a_verdict_just_inside_the_scope_and_none_just_outside(code):
    """The member is overloaded, so that it fails whatever else is changed."""
    member, cases = replace(MEMBERS[code], V=2e7), {}
    for quantity, (least, most) in SCOPES[code].items():
        for limit, inwards in ((least, 0.01), (most, -0.01)):
            if limit:
                cases[quantity, limit, "fail"] = WITH[quantity](member, limit * (1 + inwards))
                beyond = limit if quantity in SLENDERNESS else limit * (1 - inwards)
                cases[quantity, limit, "incomplete"] = WITH[quantity](member, beyond)
    results = shearcast.design(design_table(cases.values()), code)
    for case, verdict, notes in zip(cases, results[f"verdict_{code}"], results["notes"], strict=True):
        assert verdict == case[-1], case
        if verdict == "incomplete" and case[0] == "fc":
            assert "the code's" in notes, case


@pytest.mark.parametrize("code", ["aci318"])
def test_a_near_load_goes_to_strut_and_tie(code):
    member = MEMBERS["aci318_stm"]
    deep, slender = (WITH["a/h"](member, slenderness) for slenderness in (1.7, 2.02))
    expected = [restated.CODES["aci318_stm"](deep, Basis()), restated.CODES[code](slender, Basis())]
    results = shearcast.design(design_table([deep, slender]), code)
    assert list(results[f"V_{code}_kN"]) == pytest.approx(
        [answer.resistance / 1e3 for answer in expected], 0.02
    )


@pytest.mark.parametrize(
    ("code", "share", "verdict"),
    [
        ("csa", 0.49, "pass"),
        ("csa", 0.51, "incomplete"),
        ("aci318_stm", 0.79, "incomplete"),
        ("aci318_stm", 0.81, "pass"),
    ],
)
def test_a_near_load_counts_by_its_share_of_the_shear(code, share, verdict):
    """Two equal loads of 50 kN stand 0.8 m from the ends of a span of 4 m, which also has a uniform load."""
    uniform = 50 * (1 / share - 1) / 2
    section = replace(MEMBERS[code], a=0, plate=200, bearing=200).section_columns()
    forces = shearcast.simple_span(4, uniform, [(50, 0.8), (50, 3.2)])
    assert shearcast.design(forces, code, section=section)[f"verdict_{code}"].iloc[1] == verdict


@pytest.mark.parametrize("code", ["aci318"])
def test_strands_on_the_compression_side_are_an_outer_force_without_lift(code):
    member, force = replace(BEAM, **STRANDS | {"dp": 200, "Vp": 3e4}), 1000 * 1100
    expected = restated.CODES[code](replace(BEAM, N=-force, M=BEAM.M + 100 * force), Basis())
    results = shearcast.design(design_table([member]), code, details=True).iloc[0]
    assert 1000 * results[f"V_{code}_kN"] == pytest.approx(expected.resistance)
    assert results[f"utilisation_{code}_steel"] == pytest.approx(expected.ratios["steel"], rel=1e-4)


@pytest.mark.parametrize("code", ["aci318", "aashto_general", "csa", "ec2_2004", "fhwa", "jsce"])
def test_strands_that_rise_from_the_support_add_to_the_shear(code):
    """They rise by 100 mm over 2 m. A model that has no term for them gives no value."""
    member = replace(MEMBERS[code], **STRANDS | {"dp": 400})
    section = member.section_columns() | {"dp_end_mm": 500, "harp_mm": 2000}
    station = shearcast.design(shearcast.simple_span(8, 30), code, section=section).iloc[5]
    lift = -member.Ap * member.fpe * sin(atan(100 / 2000))
    at_one_metre = replace(member, dp=450, Vp=lift, V=90e3, M=105e6)
    expected = nan if code == "jsce" else restated.CODES[code](at_one_metre, Basis()).resistance
    assert 1000 * station[f"V_{code}_kN"] == pytest.approx(expected, rel=1e-4, nan_ok=True)


CRITICAL = [(code, MEMBERS[code]) for code in restated.CODES if code != "aci318_stm"]


@pytest.mark.parametrize(("code", "member"), [*CRITICAL, ("aci318", replace(BEAM, **STRANDS))])
def test_the_shear_at_a_support_is_that_of_the_critical_section(code, member):
    forces = shearcast.simple_span(6, 30).assign(support="")
    results = shearcast.design(forces, code, section=member.section_columns(), supports="ends", details=True)
    shear = results[f"utilisation_{code}_strength"].iloc[0] * results[f"V_{code}_kN"].iloc[0]
    assert 1000 * (90 - shear) / 30 == pytest.approx(restated.CODES[code](member, Basis()).critical)


@pytest.mark.parametrize("code", ["aci318_stm"])
def test_a_strut_carries_the_shear_at_the_support_itself(code):
    forces = shearcast.simple_span(2, 10, [(200, 1)]).assign(support="")
    section = replace(MEMBERS[code], a=0).section_columns()
    results = shearcast.design(forces, code, section=section, supports="ends", details=True)
    assert results[f"utilisation_{code}_strength"].iloc[0] * results[f"V_{code}_kN"].iloc[0] == pytest.approx(
        110
    )


FACTORS = {"gamma_c": (1, 2), "gamma_s": (1, 1.5)}
OF_2023 = FACTORS | {"gamma_V": (1, 2), "k_tc": (0.7, 1), "nu": (0.2, 0.5), "k_A": (0.8, 1)}
OF_2023 |= {"cot_min": (1, 3), "cot_max": (1, 3), "theta_deg": (18.4, 45)}
CHOICES = {
    "ec2_2004": FACTORS
    | {
        "alpha_cc": (0.7, 1),
        "nu": (0.2, 0.75),
        "cot_min": (1, 2.5),
        "cot_max": (1, 2.5),
        "theta_deg": (21.8, 45),
    },
    "ec2_2023": OF_2023,
    "ec2_2023_fibres": {"k_O": (0.3, 1)},
    "mc2010_2": {"cot_min": (1, 2.75), "cot_max": (1, 2.75), "theta_deg": (20, 45)},
}


@pytest.mark.parametrize(
    ("code", "name", "least", "most"),
    [(code, name, *limits) for code, choices in CHOICES.items() for name, limits in choices.items()],
)
def test_a_national_choice_holds_up_to_its_limits(code, name, least, most):
    columns = {"bw_mm": 300, "d_mm": 540, "As_mm2": 2500, "fc_MPa": 35, "fR3_MPa": 4, "V_demand_kN": 50}
    table = pd.DataFrame([columns])

    def resistance(value):
        choices = {name: value, "cot_min": min(value, 1)} if name == "cot_max" else {name: value}
        return shearcast.design(table, code, choices=choices)[f"V_{code}_kN"].iloc[0]

    assert resistance(least) > 0 and resistance(most) > 0
    for value in (0.99 * least, 1.01 * most):
        with pytest.raises(InputError, match=f"allows {name}"):
            resistance(value)


def loaded_to(code, member, basis, share):
    """With this share of the shear that uses up its web, under a moment of V d."""
    for _ in range(40):
        V = restated.CODES[code](member, basis).resistance
        member = replace(member, V=V, M=V * member.d)
    return replace(member, V=share * V, M=share * V * member.d)


STRONG_CHORDS = {"As": 5000, "As2": 3000, "rho_v": 0.0015}
THIN_WEB = replace(UHPC, b=100, b_bottom=400, t_bottom=150, bf=400, tf=150, As=5000, As2=3000, rho_v=0)
FLAT_LAW = replace(THIN_WEB, ft_loc=1.18 * THIN_WEB.ft_cr)
HARDENING = replace(THIN_WEB, ft_loc=1.22 * THIN_WEB.ft_cr)


@pytest.mark.parametrize(
    ("code", "member", "poor", "choices"),
    [
        ("ec2_2023", replace(BEAM, **STRONG_CHORDS), {}, {"k_A": 0.8}),
        ("ec2_2023_fibres", replace(FIBRES, **STRONG_CHORDS | {"rho_v": 0}, slab=True), {}, {"k_O": 0.5}),
        ("fhwa", FLAT_LAW, {"ft_loc": FLAT_LAW.ft_cr}, {}),
    ],
)
def test_a_pass_must_hold_with_the_poor_value(code, member, poor, choices):
    weak, basis = replace(member, **poor), Basis(choices=tuple(choices.items()))
    loaded = [loaded_to(code, weak, basis, share) for share in (0.995, 1.005)]
    assert verdicts(code, [replace(member, V=s.V, M=s.M) for s in loaded]) == ["pass", "incomplete"]


@pytest.mark.parametrize("code", ["fhwa"])
def test_uhpc_that_hardens_by_a_fifth_keeps_its_strength(code):
    assert verdicts(code, [loaded_to(code, HARDENING, Basis(), share) for share in (0.99, 1.01)]) == [
        "pass",
        "fail",
    ]


def _verdicts(code, forces, section):
    return list(shearcast.design(pd.DataFrame(forces), code, section=section)[f"verdict_{code}"])


RECTANGLE = {"bw_mm": 300, "h_mm": 700, "d_mm": 640, "As_mm2": 2460, "fy_MPa": 500, "fc_MPa": 30, "ag_mm": 20}
RECTANGLE |= {"fyv_MPa": 500, "Av_mm2": 157, "s_mm": 200}


@pytest.mark.parametrize(
    ("code", "least"), [("ec2_2004", 0.26 * 0.3 * 30 ** (2 / 3) / 500 * 1580), ("aci318", 1.4 / 500 * 600)]
)
def test_the_least_steel_counts_a_flange_in_tension(code, least):
    """The centroid is 199 mm below the top, so the tension zone is 1580 mm wide on average. ACI takes twice the web."""
    bars = [1.02 * least * 640, 0.98 * least * 640]
    forces = {"As_top_mm2": bars, "V_demand_kN": 20, "M_demand_kNm": [-0.24 * area for area in bars]}
    assert _verdicts(code, forces, RECTANGLE | {"bf_top_mm": 2000, "tf_top_mm": 150}) == ["pass", "fail"]


@pytest.mark.parametrize(
    ("code", "a", "share", "verdict"),
    [
        ("ec2_2004", 0.68, 0.81, "incomplete"),
        ("ec2_2004", 0.72, 0.81, "pass"),
        ("ec2_2004", 0.68, 0.79, "pass"),
    ],
)
def test_a_corbel_is_no_beam_however_far_it_runs_past_its_load(code, a, share, verdict):
    """Of 100 kN, a `share` acts at `a`, and the rest at the tip."""
    rest, at_load = 100 * (1 - share), -100 * (1 - share) * (2 - a)
    forces = {"x_m": [0, a, a, 2], "V_demand_kN": [100, 100, rest, rest]}
    forces["M_demand_kNm"] = [at_load - 100 * a, at_load, at_load, 0]
    assert _verdicts(code, forces, RECTANGLE | {"As_top_mm2": 1000})[0] == verdict


@pytest.mark.parametrize("code", ["aashto_simplified", "aci318_stm"])
def test_a_slight_tension_is_passed_over(code):
    member = MEMBERS[code]
    pulled = [replace(member, N=stress * member.b * member.h) for stress in (0.049, 0.051)]
    assert list(shearcast.design(design_table(pulled), code)[f"V_{code}_kN"].isna()) == [False, True]


@pytest.mark.parametrize(("code", "d", "to_crack"), [("ec2_2004", 1700, 100), ("ec2_2004", 1500, 180)])
def test_at_a_support_the_tie_has_the_strands_up_to_a_crack(code, d, to_crack):
    """In shear the prestress is that of the critical section, which is whole with either end."""
    girder = {"bw_mm": 300, "h_mm": 1800, "d_mm": d, "Aps_mm2": 2500, "fpe_MPa": 1100, "fc_MPa": 50}
    girder |= {"fyv_MPa": 420, "Av_mm2": 258, "s_mm": 300}
    short, long = (
        shearcast.design(
            shearcast.simple_span(30, 40), code, section=girder | {"end_mm": end}, details=True
        ).iloc[0]
        for end in (150, 400)
    )
    steel, crushing = f"utilisation_{code}_steel", f"utilisation_{code}_crushing"
    assert short[steel] / long[steel] == pytest.approx((400 + to_crack) / (150 + to_crack), rel=0.001)
    assert short[crushing] == pytest.approx(long[crushing])
