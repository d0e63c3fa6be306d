"""Axial force, harped strands, inclined stirrups and the transfer of prestress, in every model."""

from math import cos, radians, sin, sqrt, tan

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq, fsolve

import shearcast
from random_beams import random_beams
from samples import GIRDER, RC_BEAM, table
from scalar_models import EP, ES, KSI
from shearcast.equations.equation import Options
from shearcast.equations.registry import EQUATIONS
from shearcast.tables.beams import read_beams

PLAIN_GIRDER = {name: GIRDER[name] for name in list(GIRDER)[:11]} | {
    "fc_MPa": 60,
    "bw_mm": 160,
    "Aps_mm2": 1500,
}
BARS = GIRDER | {"Aps_mm2": 0, "fpe_MPa": 0, "As_mm2": 6000, "fy_MPa": 600}
FIBRES = {"fibre_type": "hooked", "Vf_pct": 0.7, "lf_mm": 50, "df_mm": 0.8}
MODELS = [*EQUATIONS, "xgboost", "hybrid"]


def answers(name, row, *changes, **options):
    found = shearcast.predict(table(row, *changes), name, **options)
    return found[f"V_{name}_kN"].tolist(), found["notes"].tolist()


def own_beam(name, rows):
    """The first of these beams that the model is meant for."""
    equation = EQUATIONS.get(name)
    return next((row for row in rows if not equation or equation.applies(read_beams(table(row)))[0]), None)


@pytest.mark.parametrize("name", MODELS)
def test_tension_lowers_a_strength_or_is_refused_and_compression_is_counted_or_noted(name):
    row = own_beam(name, [BARS, RC_BEAM, RC_BEAM | FIBRES, RC_BEAM | {"a_mm": 700}])
    (plain, pulled, pushed), notes = answers(name, row, {}, {"N_kN": 150}, {"N_kN": -150})
    assert pulled < plain or (np.isnan(pulled) and "N_kN" in notes[1])
    assert (
        pushed > 1.000001 * plain
        or (pushed == pytest.approx(plain) and "N_kN" in notes[2])
        or name == "mc2010_1"
    )


@pytest.mark.parametrize("name", MODELS)
def test_lift_and_a_short_end_are_counted_or_said(name):
    if row := own_beam(name, [GIRDER, PLAIN_GIRDER, PLAIN_GIRDER | FIBRES]):
        thick = {"strand_dia_mm": 25, "a_mm": 900, "end_mm": 10}
        (plain, lifted, long, whole, short), notes = answers(
            name, row, {}, {"Vp_kN": 80}, {"end_mm": 3000}, thick | {"end_mm": 3000}, thick
        )
        # ACI 318 counts the lift against web-shear cracks alone, which do not govern here.
        assert name == "aci318" or plain < lifted < plain + 100 or (lifted == plain and "Vp_kN" in notes[1])
        assert long == plain
        assert name == "aci544" or (not short > whole and "building up" in notes[4])


def test_near_a_short_end_the_section_by_the_support_has_part_of_the_prestress():
    row = PLAIN_GIRDER | {"fpe_MPa": 300, "strand_dia_mm": 15}
    (short,), (note,) = answers("ec2_2004", row | {"end_mm": 90})
    assert short == pytest.approx(answers("ec2_2004", row | {"fpe_MPa": 300 * (90 + 720) / (89 * 15)})[0][0])
    assert "near the support governs" in note


@pytest.mark.parametrize(("name", "diameters"), [("fhwa", 24), ("ecpci", 20)])
def test_uhpc_transfers_its_prestress_sooner(name, diameters):
    girder = GIRDER | {"a_mm": 200, "strand_dia_mm": 15}
    notes = [answers(name, girder | {"end_mm": 15 * diameters - 100 + more})[1][0] for more in (-2, 2)]
    assert ["building up" in note for note in notes] == [True, False]


ACT = 80 * 450 + 370 * 180
LOADED = GIRDER | {
    "Aps_mm2": 2000,
    "rho_v_pct": 0.8,
    "fyv_MPa": 900,
    "stirrup_angle_deg": 55,
    "N_kN": 300,
    "Vp_kN": 90,
}


def chord_force(V):
    return V * 1680 / 720 + 150e3 + abs(V - 90e3) - 2000 * 1200


def test_ecpci_follows_ross_et_als_equations_with_every_term():
    def reserve(V):
        cot, alpha = 1 / tan(radians(29 + 3500 * chord_force(V) / (EP * 2000))), radians(55)
        stress = 1.33 * 0.75 * KSI * cot + 0.008 * 900 * (cot + 1 / tan(alpha)) * sin(alpha)
        return stress * 80 * 720 + 90e3 - V

    assert answers("ecpci", LOADED)[0] == pytest.approx([brentq(reserve, 7.2e5, 2e6) / 1000])


@pytest.mark.parametrize("fyv", [300, 900])
def test_fhwa_follows_ross_et_als_equations_with_every_term(fyv):
    s, cot_a = sin(radians(55)), 1 / tan(radians(55))

    def misfits(unknowns):
        V, cot, fv = unknowns * [1e6, 1, 100]
        eps_s = (chord_force(V) - 8 * ACT) / (EP * 2000)
        tie, x = 2 * 0.008 * (1 + cot_a / cot) * fv / 48_000 * s, cot * cot
        eps_2 = -2 * 9 / 48_000 * x - tie * (1 + x)
        return [
            (9 * cot + 0.008 * fv * (cot + cot_a) * s) * 80 * 720 / 1e6 + 0.09 - V / 1e6,
            1000 * (eps_s / 2 * (1 + x) + 2 * 9 / 48_000 * x * x + tie * x * (1 + x) - 0.004),
            (min(ES * (0.004 - eps_s / 2 + eps_2) / s, fyv) - fv) / 100,
        ]

    expected = 1000 * fsolve(misfits, [1.0, 1.3, 3.0])[0]
    assert answers("fhwa", LOADED | {"fyv_MPa": fyv})[0] == pytest.approx([expected], rel=1e-4)


def test_fhwa_stops_where_its_longitudinal_steel_yields():
    row = BARS | {"fy_MPa": 250, "As_mm2": 5000}
    (V,), (note,) = answers("fhwa", row)
    # The bars need a block 22 mm deep in the flange, so their lever arm is d less half of that.
    assert pytest.approx((5000 * 250 + 8 * ACT) * (800 - 11) / 2400 / 1000, rel=0.001) == V
    assert "yield of the tension chord governs" in note


def test_fhwa_has_no_design_value_where_it_has_no_mean_one():
    beams = read_beams(random_beams(3000, 5))
    mean, design = (EQUATIONS["fhwa"](beams, Options(level)).V for level in ("mean", "design"))
    assert np.isnan(mean).sum() > 100
    assert np.isnan(design[np.isnan(mean)]).all()


@pytest.mark.parametrize("name", ["aci318", "aashto_simplified"])
def test_at_45_degrees_inclined_stirrups_carry_sine_plus_cosine(name):
    row = RC_BEAM | {"rho_v_pct": 0.2, "fyv_MPa": 400}
    (upright, more, inclined), _ = answers(name, row, {}, {"rho_v_pct": 0.4}, {"stirrup_angle_deg": 60})
    assert inclined - upright == pytest.approx((more - upright) * (sin(radians(60)) + cos(radians(60)) - 1))


def test_a_model_of_vertical_stirrups_notes_steep_ones_and_refuses_flat_ones():
    row = GIRDER | {"rho_v_pct": 1}
    (upright, steep, flat), notes = answers(
        "afgc", row, {}, {"stirrup_angle_deg": 45}, {"stirrup_angle_deg": 30}
    )
    assert steep == upright and "stirrup_angle_deg is not counted" in notes[1]
    assert np.isnan(flat)


def test_csa_doubles_the_strain_once_tension_cracks_the_whole_depth():
    row = RC_BEAM | {"N_kN": 2000, "As_mm2": 9000, "a_mm": 1250, "ag_mm": 20}

    def reserve(V):
        ex = 2 * (V * 800 / 450 + V + 1e6) / (2 * ES * 9000)
        return 0.4 / (1 + 1500 * ex) * 1300 / 1450 * sqrt(36) * 300 * 450 - V

    (V,), (note,) = answers("csa", row)
    assert pytest.approx(brentq(reserve, 0, 1e6) / 1000) == V
    assert "doubles the strain" in note


@pytest.mark.parametrize("force", [1200, -4000])
def test_no_model_answers_for_a_tie_that_has_yielded_or_for_a_column(force):
    found = shearcast.predict(table(RC_BEAM | {"N_kN": force, "fy_MPa": 500}), list(EQUATIONS))
    assert found.filter(regex="^V_").isna().all(axis=None)


@pytest.mark.parametrize("h", [110, 900])
def test_afgcs_fibre_stress_is_the_mean_over_the_cracks_opening(h):
    row = {
        "bw_mm": 100,
        "h_mm": h,
        "d_mm": 0.9 * h,
        "a_mm": 3 * h,
        "As_mm2": 5 * h,
        "fc_MPa": 144,
        "Vf_pct": 2,
    }
    row |= {"lf_mm": 12, "ft_cr_MPa": 7, "ft_loc_MPa": 10, "eps_t_loc": 0.002}
    w_u = 2 / 3 * h * 0.002
    w_lim = max(w_u, 0.3)
    stress = quad(lambda w: np.interp(w, [0, w_u, w_u + 3], [7, 10, 0]), 0, w_lim)[0] / w_lim
    expected = (0.21 * 12 + 0.81 * stress / 1.25) * 100 * 0.9 * h / 1000
    assert answers("afgc", row)[0] == pytest.approx([expected], rel=1e-5)


def test_a_t_beam_in_a_slab_counts_two_thicknesses_of_it():
    tee = BARS | {"bf_bot_mm": 0, "tf_bot_mm": 0}
    (isolated, in_slab, narrow), notes = answers(
        "bermudez_hung", tee, {}, {"top_flange": "slab"}, {"bf_top_mm": 280}
    )
    assert in_slab == narrow == pytest.approx(isolated * (280 / 500) ** 0.35)
    assert ["top_flange" in note for note in notes] == [True, False, False]


@pytest.mark.parametrize("header", ["N (kN)", "Nu", "Axial force (kN)", "NEd [kip]", "Axial load, N (kN)"])
def test_an_axial_force_under_another_header_raises_a_question_on_its_sign(header):
    with pytest.raises(shearcast.InputError, match=r"needs its sign.*=N_k.*=N_compression_k"):
        shearcast.predict(
            table(RC_BEAM | {header: 120}).rename(columns={"bw_mm": "Web width (mm)"}), "aci318"
        )
    # A table in our own names is asked nothing.
    (note,) = shearcast.predict(table(RC_BEAM | {header: 120}), "aci318")["notes"]
    assert "out of range" in note and "needs its sign" in note
    mapped = answers("aci318", RC_BEAM | {header: 120}, columns={header: "N_compression_kN"})[0]
    assert mapped == answers("aci318", RC_BEAM | {"N_kN": -120})[0]
    assert mapped == pytest.approx(answers("aci318", RC_BEAM | {"N_kip": -120 / 4.44822})[0])


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ({"Vp (kip)": 20}, {"Vp_kN": 88.964}),
        ({"Stirrup angle (°)": 45}, {"stirrup_angle_deg": 45}),
        ({"α": 45}, {"stirrup_angle_deg": 45}),
        ({"fR,1 (MPa)": 5, "f_R3 [MPa]": 4}, {"fR1_MPa": 5, "fR3_MPa": 4}),
        ({"Overhang (cm)": 5, "Strand diameter (in)": 0.7}, {"end_mm": 50, "strand_dia_mm": 17.78}),
    ],
)
def test_other_peoples_headers_for_these_inputs_are_read(theirs, ours):
    row, name = PLAIN_GIRDER | FIBRES | {"rho_v_pct": 0.5}, "ec2_2023_fibres"
    assert answers(name, row | theirs, strict=True)[0] == pytest.approx(
        answers(name, row | ours)[0], rel=1e-5
    )
