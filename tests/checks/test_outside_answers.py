"""Answers that others worked out. Each group names its source; the inputs are in their units.

Left out: Brzev and Pao's V_r of 219.9 kN, which is by CSA's simplified method, and structuralcodes' V_Rd,max with
stirrups held to 0.8 f_yk, a national option that is here the choice `nu` (tested as such).
"""

from pathlib import Path

import pandas as pd
import pytest

import shearcast
from shearcast.checks import stirrups
from shearcast.members.units import INCH, KIP, KSI
from shearcast.tables.stations.reading import read_stations
from shearcast.verdicts.members import checked_design

CASES = Path(__file__).with_name("cases")
KIPS, KIP_FT = 1000 * KIP, 12_000 * KIP * INCH
PLAIN = {
    "bw_mm": 300,
    "h_mm": 600,
    "d_mm": 540,
    "As_mm2": 2000,
    "fy_MPa": 500,
    "fc_MPa": 30,
    "V_demand_kN": 100,
    "M_demand_kNm": 0,
}


def worked(code, **symbols):
    base = checked_design(read_stations(pd.DataFrame([PLAIN])), [code]).checks[0].calculation
    symbols = {"V_0": symbols.get("V", 1e5)} | symbols
    return base.but(**{name: float(value) for name, value in symbols.items()})


def value(at, name):
    if name == "Av/s":
        return float(stirrups.needed(at, stirrups.suffices(at.but(rho_v=0.0)))[0] * at("b"))
    return float(at.each(name)[0])


# mento (mihdicaballero/mento), and CSI's SAFE example RC-BM-001.
MENTO = {
    "b": 254,
    "h": 406.4,
    "A_g": 254 * 406.4,
    "d": 350.8,
    "A_s": 396,
    "f_c": 4 * KSI,
    "f_yv": 60 * KSI,
    "rho_v": 1.6624 / 254,
    "V": 37.727 * KIPS,
}
BARE = MENTO | {"d": 360.4, "rho_v": 0, "V": 8 * KIPS}
SAFE = {"b": 12 * INCH, "d": 15 * INCH, "A_s": 1000, "f_c": 4 * KSI, "f_yv": 60 * KSI, "V": 50.4 * KIPS}
# McCormac, Design of Reinforced Concrete, example 19.5; Hassoun, Structural Concrete, 19.8.
AREA = 288 * INCH**2
MCCORMAC = {
    "b": 12 * INCH,
    "h": 24 * INCH,
    "d_p": 18 * INCH,
    "A_p": 1000,
    "A_s": 0,
    "f_pe": 1100,
    "f_c": 4 * KSI,
    "P": 250 * KIPS,
    "A_g": AREA,
    "I_g": 13_824 * INCH**4,
    "y_t": 12 * INCH,
    "has_dead": 1,
    "V_d": 7.2 * KIPS,
    "V": 33.84 * KIPS,
    "M_d": 38.4 * KIP_FT,
    "M": 180.48 * KIP_FT,
    "V_p": 31.009 * KIPS,
}
HASSOUN = {
    "b": 6 * INCH,
    "h": 40 * INCH,
    "d_p": 32 * INCH,
    "A_p": 1000,
    "f_c": 5 * KSI,
    "P": 0.823 * KSI * AREA,
    "A_g": AREA,
    "V_p": 23.2 * KIPS,
}
# WSDOT's WBFL library; structuralcodes (fib-international).
WBFL = {
    "M": 500 * KIPS * INCH,
    "N": 100 * KIPS,
    "V": 50 * KIPS,
    "V_p": 20 * KIPS,
    "z": 48 * INCH,
    "b": 6 * INCH,
    "A_s": 1.25 * INCH**2,
    "A_p": 9.44 * INCH**2,
    "f_po": 200 * KSI,
    "E_c": 4000 * KSI,
    "A_ct": 500 * INCH**2,
    "f_c": 7 * KSI,
    "rho_v": 0.15,
    "phi": 0.85,
}
SLAB = {"b": 1000, "z": 300, "A_s": 3000, "E_s": 210_000, "a_g": 16}
UHPC = {"E_c": 6933 * KSI, "f_tloc": 1.2 * KSI, "f_tcr": 1.02 * KSI, "f_yv": 60 * KSI}
GIRDER = UHPC | {
    "M": 1402.3 * KIP_FT,
    "V": 377.3 * KIPS,
    "A_p": 10 * INCH**2,
    "A_s": 0,
    "f_pg": 189 * KSI,
    "A_ct": 362.61 * INCH**2,
    "z": 50.88 * INCH,
    "rho_v": 0.2 / 6 / 3.5,
    "eps_tloc": 0.004,
    "gamma_u": 1,
}
TEE = UHPC | {
    "M": 100.4 * KIP_FT,
    "V": 61.4 * KIPS,
    "A_s": 14.04 * INCH**2,
    "A_ct": 139.32 * INCH**2,
    "z": 19.68 * INCH,
    "rho_v": 0.4 / 6 / 12,
    "eps_tloc": 0.003,
    "gamma_u": 1,
}
C25 = {"b": 200, "d": 560, "f_c": 25, "f_yv": 500, "rho_v": 0.2262 / 200, "A_g": 120_000}
STRUT = {"b": 100, "z": 300, "A_g": 40_000, "P": 1e5, "rho_v": 0.01, "f_c": 20}
# Eurocode 2 Worked Examples (European Concrete Platform, 2017), as xcfem/xc recomputes them.
SMALL = {"b": 100, "d": 175, "f_c": 40, "sigma_cp": 5, "A_s": 0}
WEB = {"b": 150, "z": 500, "rho_v": 226.19 / 150**2, "f_yv": 450, "alpha_cc": 0.85}
INCLINED = WEB | {"z": 675, "rho_v": 157.08 / 150**2, "alpha": 45}
# Blueprints (Blueprints-org/blueprints), and a Spanish design note whose author calls it unvalidated.
NEW = {"b": 300, "d": 500, "A_s": 1500, "d_dg": 32}
MC = {"f_c": 35, "z": 140, "E_s": 210_000, "M": 40e6, "V": 2e4, "N": 1e3}
# Brzev and Pao, example 6.2, as limitstates quotes it.
PAO = {"h": 500, "d": 437.5, "f_c": 25, "f_yv": 400}

EXAMPLES = [
    ("aci318", MENTO, "V_Rd", 239_247, 0.01),
    ("aci318", MENTO, "Av/s", 1.00623, 0.02),
    ("aci318", MENTO | {"N": -88_960}, "V_Rd", 248_847, 0.01),
    ("aci318", MENTO | {"N": -88_960}, "Av/s", 0.91803, 0.02),
    ("aci318", BARE, "V_Rd", 35_480, 0.015),
    ("aci318", BARE | {"V": 6 * KIPS}, "Av/s", 0, 0),
    ("aci318", SAFE, "Av/s", 0.592 * INCH / 12, 0.02),
    ("aci318", SAFE | {"rho_v": 0.03}, "V_Rd", 85.381 * KIPS, 0.01),
    ("aci318", MCCORMAC | {"sigma_p": 2.17 * KSI}, "V_ci", 54.634 * KIPS, 0.01),
    ("aci318", MCCORMAC, "V_cw", 142.006 * KIPS, 0.01),
    ("aci318", HASSOUN, "V_cw", 118.2 * KIPS, 0.01),
    ("aashto_general", WBFL, "beta", 6.85714, 1e-4),
    ("aashto_general", WBFL, "theta", 27.6, 1e-4),
    ("aashto_tables", WBFL, "beta", 6.32, 1e-3),
    ("aashto_tables", WBFL, "theta", 22.3, 1e-3),
    *(
        ("aashto_general", SLAB | {"f_c": fc * KSI, "V": V, "M": 750 * V}, "V_c", Vc * KIPS, 0.003)
        for fc, V, Vc in ((3.625, 273_971, 61.57), (10.15, 380_025, 85.41), (14.5, 424_083, 95.31))
    ),
    ("fhwa", GIRDER, "theta", 30.34975, 0.002),
    ("fhwa", TEE, "theta", 32.43715, 0.002),
    ("ec2_2004", C25, "Av/s", 0.183, 0.005),
    ("ec2_2004", C25 | {"V": 350e3}, "Av/s", 0.7533, 0.005),
    ("ec2_2004", C25, "V_Rd", 123_924, 0.001),
    ("ec2_2004", C25 | {"rho_v": 0.03}, "V_Rd", 453_600, 0.001),
    ("ec2_2004", C25 | {"rho_v": 0, "d": 566, "A_s": 804}, "V_Rd", 56_510, 0.001),
    ("ec2_2004", C25 | {"rho_v": 0, "d": 566, "A_s": 804, "N": -5e4}, "V_Rd", 63_590, 0.001),
    ("ec2_2004", C25 | {"rho_v": 0, "d": 570, "A_s": 0}, "V_Rd", 40_090, 0.001),
    ("ec2_2004", SMALL, "V_c", 24_082, 0.001),
    (
        "ec2_2004",
        SMALL | {"P": 1e5, "sigma_1": 0, "I_g": 100 * 200**3 / 12, "S_g": 5e5},
        "V_c",
        43_956,
        0.001,
    ),
    ("ec2_2004", WEB | {"nu": 0.616}, "V_Rd", 382_913, 0.01),
    ("ec2_2004", WEB | {"f_c": 60, "nu": 0.532}, "V_Rd", 562_640, 0.01),
    ("ec2_2004", INCLINED | {"nu": 0.616}, "V_Rd", 608_941, 0.005),
    ("ec2_2004", INCLINED | {"nu": 0.616, "V": 608_940}, "F_V", 339_017, 0.01),
    ("ec2_2004", {"b": 100, "d": 250, "A_g": 30_000, "A_s": 200, "f_c": 20, "N": -5e4}, "V_c", 20_538, 0.002),
    ("ec2_2004", STRUT, "V_max", 131_100, 0.001),
    ("ec2_2004", STRUT | {"f_c": 70}, "V_max", 318_600, 0.001),
    ("ec2_2004", STRUT | {"alpha": 45}, "V_max", 262_200, 0.001),
    ("ec2_2004", STRUT | {"nu": 0.6}, "V_max", 142_500, 0.001),
    (
        "ec2_2004",
        {"V": 2e5, "z": 350, "f_yv": 500, "cot_min": 3**0.5, "cot_max": 3**0.5, "b": 300},
        "Av/s",
        0.7588,
        0.001,
    ),
    ("ec2_2023", NEW | {"a_v": 500}, "tau_c", 0.58593, 0.001),
    ("ec2_2023", NEW, "tau_min", 0.522, 0.001),
    ("ec2_2023", NEW | {"M": 200e6, "V": 150e3}, "tau_c", 0.6269, 0.001),
    ("ec2_2023", NEW | {"M": 200e6, "V": 150e3, "N": -2e5}, "tau_c", 0.66618, 0.001),
    ("ec2_2023", {"d_s": 500, "A_s": 1500, "d_p": 450, "A_p": 800}, "d", 483.784, 1e-5),
    ("ec2_2023", {"M_b": 120e6, "z": 300, "F_V": 1e3, "N": 1e4}, "F_t", 406e3, 1e-5),
    ("ec2_2023", NEW | {"d_dg": 36, "a_v": 500}, "V_Rd", 82_300, 0.001),
    ("ec2_2023", NEW | {"rho_v": 0.03}, "V_max", 574_000, 0.001),
    ("mc2010_1", {"f_c": 35, "z": 180}, "V_Rd", 31_294, 0.001),
    ("mc2010_1", {"f_c": 35, "z": 180, "b": 200}, "V_Rd", 20_863, 0.001),
    ("mc2010_2", MC | {"a_g": 16}, "V_Rd", 48_828, 0.002),
    ("mc2010_2", MC | {"a_g": 32}, "V_Rd", 50_375, 0.002),
    (
        "mc2010_1",
        {"f_c": 35, "z": 180, "b": 200, "rho_v": 0.0125, "f_yv": 500, "cot_min": 1.19175, "cot_max": 1.19175},
        "V_Rd",
        216_096,
        0.001,
    ),
    ("csa", PAO, "V_max", 475_000, 0.02),
    ("csa", PAO, "rho_min", 0.225 / 300, 0.001),
    ("csa", PAO, "s_max", 273, 0.02),
]


@pytest.mark.parametrize(("code", "inputs", "name", "expected", "within"), EXAMPLES)
def test_examples_of_others(code, inputs, name, expected, within):
    assert value(worked(code, **inputs), name) == pytest.approx(expected, rel=within)


def test_sections_by_structuralcodes_and_separate_scripts():
    for code, rows in pd.read_csv(CASES / "sections.csv").groupby("model"):
        found = shearcast.design(rows.loc[:, :"N_kN"], code)
        assert found[f"V_{code}_kN"].tolist() == pytest.approx(rows["V_kN"].tolist(), rel=0.001)
        given = rows["stirrups_needed_pct"].dropna()
        assert found[f"stirrups_needed_{code}_pct"][given.index].tolist() == pytest.approx(
            given.tolist(), rel=0.002
        )


def test_uhpc_girder_by_a_separate_script():
    """That script puts gamma_u on f_t,loc in the strut angle as well, which the AASHTO draft does not; and it
    counts fibres in the deck."""
    at = checked_design(read_stations(CASES / "uhpc_girder.csv"), ["fhwa"]).checks[0].calculation
    theirs = at.but(k_a=0.85 * at("k_a"), z_u=at("z"))("u_strength")[[1, 4, 6]]
    assert theirs == pytest.approx([0.85, 0.76, 0.40], abs=0.005)
    assert all(theirs < at("u_strength")[[1, 4, 6]]) and all(at("u_strength")[[1, 4, 6]] < 1.1 * theirs)
