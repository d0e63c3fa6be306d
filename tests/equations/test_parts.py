"""The mechanics that several models share, and the codes' limits, against plain calculations."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from samples import GIRDER, RC_BEAM, beams
from shearcast.equations.parts import critical_crack, flexure, section
from shearcast.equations.registry import EQUATIONS


@pytest.mark.parametrize(
    ("a_d", "rho", "fc", "ag", "arm", "roughness"),
    [(3, 0.01, 30, 16, 2.5, 32), (1, 0.02, 120, 32, 1.5, 22), (4, 0.12, 40, 10, 3.5, 26)],
    ids=["usual", "short and strong, with coarse aggregate", "over-reinforced"],
)
def test_the_critical_crack_fails_where_its_strain_meets_its_criterion(a_d, rho, fc, ag, arm, roughness):
    d, Ec, Es = 400, 30_000, 199_948
    # The cracked section's neutral axis, from the first moments of concrete and steel.
    axis = min(brentq(lambda c: c * c / 2 - Es / Ec * rho * (1 - c), 0, 1), 0.5)

    def excess(v):
        strain = v * arm / (rho * Es * (1 - axis / 3)) * (0.6 - axis) / (1 - axis)
        return v - math.sqrt(fc) / 3 / (1 + 120 * strain * d / roughness)

    found = critical_crack.shear_stress(*np.array([[d, a_d, rho, fc, Ec, ag]], dtype=float).T)
    assert found.item() == pytest.approx(brentq(excess, 0, 10), rel=1e-5)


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


def test_the_critical_section_lies_dv_from_the_load_and_its_strain_is_bounded():
    at = section.critical_section(beams(RC_BEAM, {}, {"h_mm": 750, "a_mm": 600}))
    assert at.dv.tolist() == pytest.approx([450, 540])
    assert at.chord.tolist() == pytest.approx([1300 / 450 + 1, 2])
    assert section.steel_strain(np.array([-1.0, 1.0]), np.ones(2), np.ones(2)).tolist() == [-0.0004, 0.006]


def noted(name, row, words, *changes):
    result = EQUATIONS[name](beams(row, *changes))
    notes = [rows for text, rows in (result.notes | result.assumptions).items() if words in text]
    return np.logical_or.reduce([np.zeros(len(changes), dtype=bool), *notes]).tolist()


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
        ("fhwa", UNTESTED, "likely unsafe", "Vf_pct", 1.51, 1.49),
        ("afgc", GIRDER, "at least 2%", "Vf_pct", 2, 1.99),
        ("aci544", GIRDER, "prestress is not counted", "Aps_mm2", None, 3000),
        ("aashto_simplified", RC_BEAM | {"d_mm": 350}, "not permitted", "h_mm", 405, 407),
        ("aashto_simplified", RC_BEAM, "not permitted", "rho_v_pct", 0.120, 0.117),
        ("aashto_simplified", RC_BEAM, "a code limit", "fc_MPa", 103, 104),
        ("aashto_simplified", RC_BEAM | {"rho_v_pct": 0.2}, "a code limit", "fyv_MPa", 689, 690),
        ("aashto_simplified", RC_BEAM, "web crushing", "rho_v_pct", 1.89, 1.92),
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
