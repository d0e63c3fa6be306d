"""The mechanics that several models share, and the codes' limits, against plain calculations."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from samples import GIRDER, RC_BEAM, beams
from shearcast.equations.design_codes import nominal_moment
from shearcast.equations.equation import Options
from shearcast.equations.parts import fibres, flexure, tension_curve
from shearcast.equations.registry import EQUATIONS
from shearcast.members.gaps.estimates import composite_strength


@pytest.mark.parametrize(
    ("change", "kNm"),
    [
        # 500 kN of steel against 2,550 kN of concrete: 499.8 x 0.5 x (1 - 0.2 x 0.196).
        ({}, 240.1),
        # 2,200 kN against 0.85 x 40 x (75,000 + 600 x 250) = 7,650 kN, and 0.3 x 5 x 300 x 560² of fibres.
        ({"Aps_mm2": 1000, "bf_top_mm": 900, "tf_top_mm": 300, "ft_loc_MPa": 5}, 1035.1 + 141.1),
        # The concrete alone limits it: 2,550 x 0.5 x 0.8.
        ({"As_mm2": 100_000}, 1020.0),
    ],
)
def test_the_flexural_estimate_by_hand(change, kNm):
    given = {"bw_mm": 300, "h_mm": 560, "d_mm": 500, "bf_top_mm": 300, "tf_top_mm": 0, "fc_MPa": 40}
    given |= {"As_mm2": 1000, "fy_MPa": 500, "Aps_mm2": 0, "ft_loc_MPa": 0} | change
    found = flexure.bending(np, {name: np.array([value], dtype=float) for name, value in given.items()})
    assert found.item() / 1e6 == pytest.approx(kNm, rel=1e-3)


def noted(name, row, words, *changes):
    result = EQUATIONS[name](beams(row, *changes))
    notes = [rows for text, rows in (result.notes | result.assumptions).items() if words in text]
    return np.logical_or.reduce([np.zeros(len(changes), dtype=bool), *notes]).tolist()


FIBROUS = GIRDER | {"Aps_mm2": None, "fpe_MPa": None, "As_mm2": 3000}
UNTESTED = GIRDER | {"ft_loc_MPa": None}


@pytest.mark.parametrize(
    ("name", "row", "words", "column", "inside", "outside"),
    [
        ("ecpci", GIRDER, "a/d outside", "a_mm", 890, 870),
        ("ecpci", GIRDER, "a/d outside", "a_mm", 6790, 6810),
        ("ecpci", GIRDER, "fc_MPa outside", "fc_MPa", 105, 103),
        ("ecpci", GIRDER, "fc_MPa outside", "fc_MPa", 211, 213),
        ("ecpci", GIRDER | {"a_mm": 900}, "d_mm outside", "d_mm", 261, 259),
        ("ecpci", GIRDER | {"h_mm": 1500}, "d_mm outside", "d_mm", 1324, 1326),
        ("ecpci", GIRDER, "less than 0.8%", "Vf_pct", 0.81, 0.79),
        ("ecpci", GIRDER, "meant for steel fibres", "fibre_type", "hooked", "pva"),
        ("ecpci", UNTESTED, "PCI-UHPC minimum", "Vf_pct", 0.9, 0.89),
        ("ecpci", GIRDER, "PCI-UHPC minimum", "fc_MPa", 120.1, 119.9),
        ("ecpci", GIRDER, "PCI-UHPC minimum", "ft_flexural_MPa", 13.9, 13.7),
        ("ecpci", GIRDER, "PCI-UHPC minimum", "ft_loc_MPa", 5.2, 5.1),
        ("ecpci", GIRDER | {"fyv_MPa": 500}, "web crushing", "rho_v_pct", 0.5, 4),
        ("fhwa", GIRDER | {"Aps_mm2": 6000}, "web crushing", "ft_loc_MPa", 6, 22),
        ("bermudez_hung", FIBROUS, "bf_top/bw outside", "bf_top_mm", 799, 801),
        ("bermudez_hung", FIBROUS | {"bf_top_mm": 80}, "bf_top/bw outside", "bf_top_mm", 80, 801),
        ("afgc", GIRDER, "at least 2%", "Vf_pct", 2, 1.99),
        ("aci544", GIRDER, "prestress is not counted", "Aps_mm2", None, 3000),
        ("aashto_simplified", RC_BEAM | {"d_mm": 350}, "not permitted", "h_mm", 405, 407),
        ("aashto_simplified", RC_BEAM, "not permitted", "rho_v_pct", 0.120, 0.117),
        ("aashto_simplified", RC_BEAM, "a code limit", "fc_MPa", 103, 104),
        ("aashto_simplified", RC_BEAM | {"rho_v_pct": 0.2}, "a code limit", "fyv_MPa", 689, 690),
        ("aashto_simplified", RC_BEAM, "web crushing", "rho_v_pct", 1.89, 1.92),
        ("aashto_tables", RC_BEAM | {"As_mm2": 20_000}, "web crushing", "rho_v_pct", 0.5, 4),
        ("aashto_tables", RC_BEAM | {"rho_v_pct": 0.5}, "largest strain", "As_mm2", 20_000, 1500),
        ("aci318", RC_BEAM, "a code limit", "fc_MPa", 68, 69.5),
        ("aci318", RC_BEAM, "a code limit", "rho_v_pct", 0.94, 0.95),
        ("aci318", RC_BEAM | {"rho_v_pct": 0.2}, "a code limit", "fyv_MPa", 420, 421),
        ("aci318", RC_BEAM | {"rho_v_pct": 0.2}, "a code limit", "As_mm2", 38_000, 39_500),
    ],
)
def test_a_note_begins_at_its_limit(name, row, words, column, inside, outside):
    passive = {"As_mm2": 3000, "fpe_MPa": None} if column == "Aps_mm2" else {}
    assert noted(name, row | passive, words, {column: inside}, {column: outside}) == [False, True]


@pytest.mark.parametrize(("fc", "least"), [(25, 0.35), (64, 0.496)])
def test_aci318_drops_the_size_effect_from_the_minimum_of_stirrups(fc, least):
    ratios = 100 * least / 420 * np.array([0.99, 1.01])
    found = EQUATIONS["aci318"](beams(RC_BEAM | {"fc_MPa": fc}, *({"rho_v_pct": each} for each in ratios)))
    concrete = (found.V / (300 * 500) - ratios * 4.2) / math.sqrt(fc)
    assert concrete.tolist() == pytest.approx([0.66 * 0.015 ** (1 / 3) * math.sqrt(2 / 3), 0.17])


@pytest.mark.parametrize(("fc", "beta_1"), [(21, 0.85), (42, 0.75), (70, 0.65)])
def test_an_over_reinforced_section_has_the_codes_stress_block(fc, beta_1):
    depth = brentq(lambda c: 0.85 * fc * 300 * beta_1 * c - 15_000 * 599.84 * (500 - c) / c, 1, 500)
    expected = 0.85 * fc * 300 * beta_1 * depth * (500 - beta_1 * depth / 2)
    found = nominal_moment(beams(RC_BEAM | {"As_mm2": 15_000, "fy_MPa": 500, "fc_MPa": fc}))
    assert found.item() == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("d", "Aps", "fpe"), [(150, 600, 1200), (450, 300, 600), (450, 900, 1200)])
def test_jsce_as_printed_gains_from_the_moment_that_cancels_the_prestress(d, Aps, fpe):
    bw, h, a, fc, ft = 100, d + 50, 3 * d, 150, 4
    force, z = Aps * fpe, 0.9 * d
    cancelling = force * (d - h / 2 + h / 6) / (a / 2)
    factors = min((1000 / d) ** 0.25, 1.5) * min((100 * Aps / (bw * d)) ** (1 / 3), 1.5)

    def excess(V):
        angle = max(math.atan(2 * V / (bw * z) / (force / (bw * h))) / 2, math.radians(30))
        concrete = min(1 + cancelling / V, 2) * factors * 0.2 * fc ** (1 / 3) * bw * d
        return concrete + ft * bw * z / math.tan(angle) - V

    row = {"bw_mm": bw, "h_mm": h, "d_mm": d, "a_mm": a, "fc_MPa": fc, "Aps_mm2": Aps, "fpe_MPa": fpe}
    found = EQUATIONS["jsce"](beams(row | {"ft_loc_MPa": ft}), Options(as_printed=True))
    assert found.V.item() == pytest.approx(brentq(excess, 1, 1e7))


def test_the_tension_curve_cracks_elastically_and_ends_when_the_fibres_pull_out():
    strains, stresses = tension_curve.corners(
        *np.array([[8, 10, 0.003, 50_000, 12], [8, 10, 0, 50_000, 0]]).T, 100
    )
    np.testing.assert_allclose(strains, [[0, 1.6e-4, 0.003, 0.033], [0, 1.6e-4, 2e-4, 2e-4]])
    assert stresses.tolist() == [[0, 8, 10, 0]] * 2


def test_polymer_fibres_pull_out_at_their_own_bond():
    found = fibres.fibre_shear(beams(GIRDER, {"fibre_type": "pva", "lf_mm": 12, "df_mm": 0.04}))
    assert found.item() == pytest.approx(0.41 * 0.04 * 0.25 * 0.02 * 300)


def test_the_rule_of_mixtures_adds_the_matrix_and_both_kinds_of_fibre():
    assert composite_strength(1.3, 0.5) == pytest.approx(5 + 4.55 + 1)


@pytest.mark.parametrize("name", ["aashto_general", "aashto_tables"])
def test_a_weak_tension_chord_limits_the_shear_and_says_so(name):
    changes = {"fy_MPa": 600}, {"fy_MPa": 250, "As_mm2": 900}, {}
    row = RC_BEAM | {"As_mm2": 4000, "rho_v_pct": 0.2}
    assert noted(name, row, "tension chord governs", *changes) == [False, True, False]
    assert noted(name, row, "is not checked", *changes) == [False, False, True]
    heavy = row | {"rho_v_pct": 1.5, "fy_MPa": 250, "As_mm2": 9000}
    assert noted(name, heavy, "tension chord governs", {}, {"fy_MPa": 900}) == [True, False]
