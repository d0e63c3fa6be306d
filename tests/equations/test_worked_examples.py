"""Each expected value was worked out apart from the package, from the formula in docs/models.md."""

from math import radians, tan

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

import scalar_models
import shearcast
from random_beams import random_beams
from samples import GIRDER, RC_BEAM, ROOT, beams
from shearcast.codes.rulebook import FOLDER
from shearcast.core.notes import as_text
from shearcast.equations.design_codes import nominal_moment
from shearcast.equations.equation import Options
from shearcast.equations.registry import EQUATIONS
from shearcast.members.beams import Beams
from shearcast.tables.beams import read_beams

KSI = scalar_models.KSI

# a/d = 2.5, rho_w = 0.06, b/bw = 2, F = 0.975 x 0.5 + 0.4 x 0.75 = 0.7875, v_b = 1.340 MPa, bw d = 45,000 mm²
HYBRID_FIBRES = {
    **{"bw_mm": 150, "h_mm": 350, "d_mm": 300, "a_mm": 750, "bf_top_mm": 300, "tf_top_mm": 60},
    **{"As_mm2": 2700, "fc_MPa": 140, "ft_loc_MPa": 8, "ft_split_MPa": 14},
    **{"fibre_type": "straight", "Vf_pct": 1.5, "lf_mm": 13, "df_mm": 0.2},
    **{"fibre_type_2": "hooked", "Vf_2_pct": 0.5, "lf_2_mm": 30, "df_2_mm": 0.375},
}
STIRRUPS = {"rho_v_pct": 0.5, "fyv_MPa": 500}  # V_s = 101.25 kN


def kilonewtons(name, row, change=None, **options):
    return EQUATIONS[name](beams(row, change or {}), Options(**options)).V.item() / 1000


@pytest.mark.parametrize(
    ("name", "change", "options", "expected"),
    [
        ("bermudez_hung", {}, {}, 507.85),  # 0.9576 x (6.106 + 3.141) x 1.2746 x 45
        ("kwak", {}, {}, 329.01),  # f_spfc = 8.912
        ("arslan", {}, {}, 384.08),  # c/d = 0.3946
        ("sarveghadi", {}, {}, 409.03),  # f_t = 9.347
        ("wang", {}, {}, 485.31),
        ("yang", {}, {}, 982.78),  # K = 1.8275
        ("yang", {"a_mm": 1200}, {}, 467.06),
        ("afgc", STIRRUPS, {}, 446.34),  # 111.81 + 101.25 + 233.28
        ("afgc", STIRRUPS, {"as_printed": True}, 449.54),  # V_c = 115.01
        ("afgc", STIRRUPS, {"level": "design"}, 446.34 / 1.5),
        ("jsce", STIRRUPS, {}, 521.09),  # 95.84 + 101.25 + 324
        ("jsce", STIRRUPS, {"as_printed": True}, 519.97),  # V_c = 94.72
        ("jsce", STIRRUPS, {"level": "design"}, (95.8446 / 1.3**0.5 + 101.25 + 324 / 1.3) / 1.3),
        ("aci544", STIRRUPS, {}, 435.26),  # 334.01 + 101.25
        ("aci544", STIRRUPS, {"level": "design"}, 435.26 / 1.3),
    ],
)
def test_uhpc_equations(name, change, options, expected):
    assert kilonewtons(name, HYBRID_FIBRES, change, **options) == pytest.approx(expected, abs=0.01)


def test_prestress_flattens_the_guidelines_struts_to_the_principal_direction():
    V = 1000 * kilonewtons("jsce", GIRDER)
    cot = (V - 0.18 * 150**0.5 * 80 * 800) / (9 * 80 * 720)
    stress = [[-3.6e6 / 180_600, V / (80 * 720)], [V / (80 * 720), 0]]
    along, across = np.linalg.eigh(stress)[1][:, 0]
    assert 1 < cot == pytest.approx(min(abs(along / across), 3**0.5))


@pytest.mark.parametrize(
    ("name", "change", "options", "expected"),
    [
        ("aci318", {}, {}, 119.61),  # lambda_s = 0.8165
        ("aci318", {}, {"level": "design"}, 0.75 * 119.61),
        ("aci318", {"rho_v_pct": 0.2, "fyv_MPa": 500}, {}, 279.0),  # (0.17 x 6 + 0.002 x 420) x 150
        ("aci318", {"rho_v_pct": 2, "fyv_MPa": 400}, {}, 747.0),  # (0.17 + 0.66) x 6 x 150
        ("aci318", {"fc_MPa": 100}, {}, 119.61 * 8.3 / 6),
        ("aci318", {"fc_MPa": 100}, {"code_limits": False}, 119.61 * 10 / 6),
        ("aashto_simplified", {}, {}, 134.42),  # d_v = 450
        ("aashto_simplified", {"rho_v_pct": 3, "fyv_MPa": 400}, {}, 1215.0),  # 0.25 x 36 x 135
        ("aashto_simplified", {"rho_v_pct": 3, "fyv_MPa": 400}, {"code_limits": False}, 134.42 + 1620),
        ("aashto_general", {}, {}, 147.98),  # s_xe = 17.74 in, eps_s = 0.001279, beta = 2.202
    ],
)
def test_codes_for_ordinary_concrete(name, change, options, expected):
    assert kilonewtons(name, RC_BEAM, change, **options) == pytest.approx(expected, abs=0.02)


def test_a_beam_built_to_fail_on_one_cell_of_the_table_gets_that_cells_strength():
    # Table B5.2-2 at s_xe = 20 in and a strain of 0.0005: theta = 42.7 degrees, beta = 2.46.
    V = 2.46 / 2 * 134.419e3
    steel = V * (1300 / 450 + 0.5 / tan(radians(42.7))) / (0.0005 * 29000 * KSI)
    change = {"As_mm2": steel, "ag_mm": 1.38 * 450 / 20 - 0.63 * 25.4}
    assert kilonewtons("aashto_tables", RC_BEAM, change) == pytest.approx(V / 1000, rel=1e-5)


@pytest.mark.parametrize(
    ("sizes", "expected"),
    [((200, 350, 300, 1050, 1200, 30), 58.30), ((300, 1000, 920, 5520, 5000, 65), 225.70)],
)
def test_without_stirrups_the_tables_take_the_tension_chords_strain(sizes, expected):
    """Worked separately, after WSDOT's WBFL."""
    beam = dict(zip(("bw_mm", "h_mm", "d_mm", "a_mm", "As_mm2", "fc_MPa"), sizes, strict=True))
    found = kilonewtons("aashto_tables", beam, {"fy_MPa": 500, "ag_mm": 20})
    assert found == pytest.approx(expected, abs=0.02)


def test_the_tables_on_the_built_in_beams_have_the_known_statistics(builtin):
    tests = Beams.from_values(builtin["rc"].rows)
    ratio = tests.V_test / EQUATIONS["aashto_tables"](tests).V
    assert (round(ratio.mean(), 2), round(ratio.std(ddof=1) / ratio.mean(), 3)) == (1.36, 0.143)


@pytest.mark.parametrize(("row", "expected"), [(0, 705.05), (1, 422.2)])
def test_at_design_level_fhwa_also_reduces_the_localisation_strain(row, expected):
    """Worked separately, after WSDOT's WBFL: the resistance where the nominal strength strains the section."""
    beam = pd.read_csv(ROOT / "docs/examples/beams.csv").iloc[[row]].filter(regex="^(?!V_test)")
    V, dv = expected / 0.9, np.maximum(0.9 * beam["d_mm"], 0.72 * beam["h_mm"])
    forces = beam.assign(V_demand_kN=V, M_demand_kNm=V * (beam["a_mm"] - dv) / 1000).drop(columns="a_mm")
    assert shearcast.design(forces, "fhwa")["V_fhwa_kN"].item() == pytest.approx(expected, abs=0.06)


def test_table_b5_2_2_obeys_the_compression_field_theory():
    """Each cell lies where the cracks' tension and their aggregate interlock give the same beta."""
    table, fc = pd.read_csv(FOLDER / "aashto_b5_2_2.csv").to_numpy(), 35 / KSI * 1000

    def betas(theta, sxe, ex):
        cot, eps_1 = 1 / np.tan(theta), ex
        for _ in range(30):
            tension = 4 * cot / (1 + np.sqrt(500 * eps_1))
            eps_2 = 0.002 * (1 - np.sqrt(1 - tension * cot / np.sqrt(fc) * max(1, 0.8 + 170 * eps_1)))
            eps_1 = ex + (ex + eps_2) * cot**2
        return tension, 2.16 / (0.31 + 24 * eps_1 * sxe / np.sin(theta) / 1.38)

    for *cell, printed_theta, beta in table[table[:, 1] > 0]:
        theta = brentq(lambda theta, *cell: np.subtract(*betas(theta, *cell)), 0.45, 1.4, tuple(cell))
        assert betas(theta, *cell)[0] == pytest.approx(beta, rel=0.01)
        assert np.degrees(theta) == pytest.approx(printed_theta, abs=0.55)


@pytest.mark.parametrize("name", ["aashto_general", "aashto_tables"])
def test_aashto_agrees_with_a_scalar_root_finder(name):
    frame = random_beams(600, uhpc=False)
    frame.loc[::3, ["Aps_mm2", "fpe_MPa"]] = np.column_stack([frame["As_mm2"][::3] / 2, np.full(200, 1100)])
    expected = [getattr(scalar_models, name)(row) for row in frame.to_dict("records")]
    np.testing.assert_allclose(EQUATIONS[name](read_beams(frame)).V, expected, rtol=1e-5)


@pytest.mark.parametrize("name", ["aashto_general", "aashto_tables"])
def test_moment_lowers_aashtos_shear_strength(name):
    result = EQUATIONS[name](beams(RC_BEAM, {}, {"a_mm": 3000}, {"a_mm": 3000, "fy_MPa": 250}))
    assert result.V[0] > result.V[1] > result.V[2]
    assert "tension chord governs" in as_text(result.notes, 3)[2]


def test_aci318_on_the_built_in_beams_has_the_known_statistics(builtin):
    tests = Beams.from_values(builtin["rc"].rows)
    ratio = tests.V_test / EQUATIONS["aci318"](tests, Options(code_limits=False)).V
    assert (round(ratio.mean(), 2), round(ratio.std(ddof=1) / ratio.mean(), 3)) == (1.41, 0.174)


@pytest.mark.parametrize(
    ("height", "fc", "spacing"), [(250, 25, 0), (900, 45, 0), (600, 30, 150), (600, 25, 30)]
)
def test_aci318_agrees_with_mento(height, fc, spacing):
    import mento
    from mento import MPa, kN, mm

    peer = mento.RectangularBeam(
        label="peer",
        concrete=mento.Concrete_ACI_318_19(name="concrete", f_c=fc * MPa),
        steel_bar=mento.SteelBar(name="steel", f_y=420 * MPa),
        width=300 * mm,
        height=height * mm,
        c_c=30 * mm,
    )
    if spacing:
        peer.set_transverse_rebar(n_stirrups=1, d_b=10 * mm, s_l=spacing * mm)
    peer.set_longitudinal_rebar_bot(n1=4, d_b1=20 * mm)
    mento.Node(section=peer, forces=mento.Forces(V_z=150 * kN)).check_shear()
    d = peer._d_shear.to("mm").magnitude
    change = {"h_mm": height, "d_mm": d, "a_mm": 3 * d, "fc_MPa": fc, "As_mm2": 400 * np.pi, "fyv_MPa": 420}
    change["rho_v_pct"] = 100 * 50 * np.pi / (300 * spacing) if spacing else 0
    expected = min(peer._phi_V_n, peer._phi_V_max).to("kN").magnitude
    assert kilonewtons("aci318", RC_BEAM, change, level="design") == pytest.approx(expected, rel=1e-6)


def test_flexural_strength_by_hand():
    flanged = {"bf_top_mm": 600, "tf_top_mm": 50, "As_mm2": 3000}
    found = nominal_moment(beams(RC_BEAM | {"fy_MPa": 420}, {}, flanged, {"fy_MPa": None})) / 1e6
    # 945 kN x (500 - 102.9/2); then 459 kN in the overhangs at 475 mm and 801 kN in the web at 500 - 87.3/2.
    np.testing.assert_allclose(found, [423.86, 583.58, np.nan], atol=0.01)
