"""Eurocode 2, the Model Code, CSA and the strut-and-tie model, against worked cases and fib's structuralcodes.

codes_cases.csv says how each of its values was obtained.
"""

from math import atan, degrees, radians, sqrt, tan
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq, minimize_scalar
from structuralcodes.codes import ec2_2004, mc2010

import shearcast
from random_beams import random_beams
from samples import RC_BEAM, table
from shearcast.codes.choices import Choices
from shearcast.databases.assemble import builtin
from shearcast.equations.equation import Options
from shearcast.equations.registry import EQUATIONS
from shearcast.members.beams import Beams
from shearcast.members.gaps.residual import residual_strengths
from shearcast.tables.beams import read_beams

CASES = pd.read_csv(Path(__file__).with_name("codes_cases.csv"))
both_levels = pytest.mark.parametrize(("level", "gc", "gs"), [("mean", 1, 1), ("design", 1.5, 1.15)])


def kN(name, row, **options):
    return shearcast.predict(table(row), name, **options)[f"V_{name}_kN"].item()


# That case takes the strain at the nominal strength, and is tested so in test_worked_examples.py.
CASES = CASES[(CASES["model"] != "fhwa") | (CASES["level"] == "mean")]


@pytest.mark.parametrize("at", CASES.index, ids=CASES["id"] + " " + CASES["model"] + " " + CASES["level"])
def test_worked_case(at):
    case = CASES.loc[at]
    beams = read_beams(CASES.loc[[at], :"eps_t_loc"])
    assert (
        pytest.approx(case["V_kN"], rel=0.001)
        == EQUATIONS[case["model"]](beams, Options(case["level"], choices=Choices.of({"k_tc": 1}))).V / 1000
    )


@pytest.mark.parametrize(
    ("name", "mean", "cov"),
    [("ec2_2004", 1.09, 0.166), ("ec2_2023", 1.08, 0.127), ("mc2010_2", 1.20, 0.145), ("csa", 1.24, 0.145)],
)
def test_the_slender_beams_score_as_in_a_separate_calculation(builtin, name, mean, cov):
    beams = Beams.from_values(builtin["rc"].rows)
    ratio = beams.V_test / EQUATIONS[name](beams).V
    assert ratio.mean() == pytest.approx(mean, abs=0.005)
    assert ratio.std(ddof=1) / ratio.mean() == pytest.approx(cov, abs=0.001)


def members(seed):
    """Slender beams with axial force; half have enough stirrups, and some of those are inclined."""
    frame, random = random_beams(40, seed, uhpc=False), np.random.default_rng(seed)
    area = read_beams(frame).area
    return frame.assign(
        a_mm=frame["a_mm"] + 1.5 * frame["d_mm"],
        fc_MPa=0.9 * frame["fc_MPa"],
        As_mm2=2 * frame["As_mm2"],
        rho_v_pct=frame["rho_v_pct"].mask(frame["rho_v_pct"] > 0, frame["rho_v_pct"] + 0.3),
        N_kN=random.uniform(-4, 0.5, 40) * area / 1000,
        stirrup_angle_deg=random.choice([45, 60, 90], 40),
    ), area


def largest(function, low, high):
    inside = minimize_scalar(lambda x: -function(x), bounds=(low, high), options={"xatol": 1e-7})
    return max(-inside.fun, function(low), function(high))


@both_levels
def test_eurocode_2004_agrees_with_structuralcodes(level, gc, gs):
    frame, areas = members(1)

    def expected(b, area):
        z, N, fcd, alpha = 0.9 * b.d_mm, -1000 * b.N_kN, b.fc_MPa / gc, b.stirrup_angle_deg

        def truss(theta):
            ties = ec2_2004.VRds(b.rho_v_pct / 100 * b.bw_mm, 1, z, theta, b.fyv_MPa, alpha, gs)
            struts = [ec2_2004.VRdmax(b.bw_mm, z, b.fc_MPa, theta, each, area, fcd, alpha) for each in (N, 0)]
            # At design level an outer compression does not strengthen the struts.
            return min(ties, struts[0] if level == "mean" else min(struts))

        concrete = ec2_2004.VRdc(b.fc_MPa, b.d_mm, b.As_mm2, b.bw_mm, N, area, fcd, gamma_c=gc)
        return max(concrete, largest(truss, degrees(atan(0.4)) + 1e-6, 45))

    found = EQUATIONS["ec2_2004"](read_beams(frame), Options(level)).V
    np.testing.assert_allclose(found, list(map(expected, frame.itertuples(), areas)), rtol=1e-4)


@both_levels
@pytest.mark.parametrize("approximation", [1, 2, 3])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_model_code_agrees_with_structuralcodes(approximation, level, gc, gs):
    frame = members(2)[0]
    frame = frame.assign(N_kN=0.0) if approximation == 1 else frame

    def resistance(b, V):
        z, alpha = 0.9 * b.d_mm, b.stirrup_angle_deg
        loads = mc2010.create_load_dict(V * (b.a_mm - b.d_mm), V, 1000 * b.N_kN, 0)
        # structuralcodes does not hold the strain at 0.003; a larger area does that.
        area = b.As_mm2 * max(mc2010.epsilon_x(200_000, b.As_mm2, z, loads) / 0.003, 1)
        steel, ag = (200_000, area, loads), b.ag_mm * (b.fc_MPa <= 70)
        alone = mc2010.v_rdc(min(approximation, 2), b.fc_MPa, z, b.bw_mm, ag, *steel, gamma_c=gc)
        if not b.rho_v_pct:
            return alone
        flattest = 30 if approximation == 1 else 20 + 10_000 * mc2010.epsilon_x(200_000, area, z, loads)

        def parts(theta):
            ties = mc2010.v_rds(b.rho_v_pct / 100 * b.bw_mm, 1, z, b.fyv_MPa, theta, alpha, gs)
            return ties, mc2010.v_rd_max(
                min(approximation, 2), b.fc_MPa, b.bw_mm, theta, z, *steel, alpha, gc
            )

        truss = largest(lambda theta: min(parts(theta)), min(flattest, 45), 45)
        if approximation == 3:
            ties, most = parts(flattest)
            both = ties + mc2010.v_rdc(3, b.fc_MPa, z, b.bw_mm, ag, *steel, alpha, gc)
            return max(alone, truss, min(both, most, parts(45)[1]))
        return max(alone, truss)

    expected = [brentq(lambda V, b=b: resistance(b, V) - V, 1, 1e8) for b in frame.itertuples()]
    found = EQUATIONS[f"mc2010_{approximation}"](read_beams(frame), Options(level)).V
    np.testing.assert_allclose(found, expected, rtol=1e-3)


DEEP = {"bw_mm": 300, "h_mm": 1100, "d_mm": 1000, "a_mm": 1000, "As_mm2": 9000, "fy_MPa": 500, "fc_MPa": 30}
DEEP |= {"plate_mm": 400, "rho_v_pct": 0.3, "rho_h_pct": 0.3}


def test_the_strut_and_tie_model_meets_each_of_its_limits():
    unit = 0.85 * 30 * 300
    # A light tie yields: the top node is as deep as the tie's force needs.
    tie = 1000 * 500
    assert kN("aci318_stm", DEEP | {"As_mm2": 1000}) == pytest.approx(
        tie * (1 - tie / unit / 2000) / 1000, rel=2e-3
    )
    assert kN("aci318_stm", DEEP | {"plate_mm": 100}) == pytest.approx(0.8 * unit * 100 / 1000)
    # The tie's node, 200 mm high, holds 0.8 of the stress; the top node balances its force.
    assert kN("aci318_stm", DEEP) == pytest.approx(0.8 * unit * 200 * (1 - 0.16 / 2) / 1000, rel=2e-3)
    stocky = DEEP | {"h_mm": 1300, "plate_mm": 600}
    assert kN("aci318_stm", stocky) == pytest.approx(0.83 * sqrt(30) * 300)
    assert kN("aci318_stm", stocky, level="design") == pytest.approx(0.75 * 0.83 * sqrt(30) * 300)


def test_without_web_steel_the_strut_has_the_factor_0_4():
    def upper_less_lower(node):
        theta = atan(1 - node / 2000)
        return (300 - 400) * np.sin(theta) + (node - 200) * np.cos(theta), theta

    theta = upper_less_lower(brentq(lambda node: upper_less_lower(node)[0], 0, 900))[1]
    expected = 0.4 * 0.85 * 30 * 300 * (400 * np.sin(theta) + 200 * np.cos(theta)) * np.sin(theta)
    bare = DEEP | {"rho_v_pct": 0, "rho_h_pct": 0, "plate_mm": 300, "plate_support_mm": 400}
    assert kN("aci318_stm", bare) == pytest.approx(expected / 1000, rel=2e-3)
    assert np.isnan(kN("aci318_stm", DEEP | {"a_mm": 1001 / tan(radians(25))}))


def test_annex_l_adds_fibres_to_three_quarters_of_the_stirrups():
    row = RC_BEAM | {"rho_v_pct": 0.2, "fyv_MPa": 500, "fR3_MPa": 3}
    assert kN("ec2_2023_fibres", row) == pytest.approx((0.75 + 0.99) * 2.5 * 300 * 450 / 1000)


def test_eurocode_2023_steepens_its_struts_in_tension_and_flattens_them_in_compression():
    row = RC_BEAM | {"rho_v_pct": 0.2, "fyv_MPa": 500, "As_mm2": 900, "fy_MPa": 500}
    V = kN("ec2_2023", row | {"N_kN": 300})
    assert pytest.approx((2.5 - 0.1 * 300 / V) * 135, rel=1e-6) == V
    assert kN("ec2_2023", row | {"N_kN": -3 * 168}) == pytest.approx(3 * 135)


def test_residual_strengths_are_estimated_from_the_fibres_with_a_note_and_mostly_on_the_safe_side():
    rows = builtin("sfrc").rows.drop_duplicates(["fR1_MPa", "fR3_MPa"])
    estimated = residual_strengths(Beams.from_values(rows.assign(fR1_MPa=np.nan, fR3_MPa=np.nan)))
    assert 1 < np.median(rows["fR1_MPa"] / estimated.fR1) < 1.6
    assert 1 < np.median(rows["fR3_MPa"] / estimated.fR3) < 1.6
    row = RC_BEAM | {"fibre_type": "hooked", "Vf_pct": 0.75, "lf_mm": 50, "df_mm": 0.8}
    found = shearcast.predict(table(row, {}, {"fR1_MPa": 4, "fR3_MPa": 3}), "mc2010_fibres")
    assert found["notes"].str.contains("fR3_MPa assumed from the steel fibres").tolist() == [True, False]


def test_strong_concrete_with_brittle_fibres_is_not_taken_for_uhpc():
    row = RC_BEAM | {"fc_MPa": 96, "fibre_type": "hooked", "Vf_pct": 0.6, "fR1_MPa": 6.3, "fR3_MPa": 1.3}
    found = shearcast.predict(table(row), ["fhwa", "wang", "xgboost", "mc2010_fibres"])
    assert found.filter(regex="^V_").notna().sum(axis=1).item() == 1
    assert np.isnan(kN("mc2010_fibres", row, level="design"))
