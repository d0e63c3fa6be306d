"""Answers that others worked out, each reached through `design` from a table that a user could write.

Each group names its source, and keeps its units. Where the answer is an inner quantity, the test says what follows from
it. Inputs that a source leaves open, and that do not bear on its answer, are ours.

Left out: Brzev and Pao's V_r of 219.9 kN, which is by CSA's simplified method.
"""

from math import radians, sqrt, tan
from pathlib import Path

import pandas as pd
import pytest

import shearcast

CASES = Path(__file__).with_name("cases")
INCH, KIP = 25.4, 4.4482216
"""In mm and kN."""
STIFFER = 210_000 / 199_948
"""Where a source has bars of 210 GPa, so much more area of ours is as stiff."""


class Checked:
    """One section's results, in kN and mm. A table in ksi is checked by the inch-pound edition."""

    def __init__(self, code, row):
        self.row, self.code = dict(row), code
        choices, units = self.row.pop("choices", None), "us" if "fc_ksi" in row else "si"
        table = pd.DataFrame([self.row])
        self.results = shearcast.design(table, code, choices=choices, units=units, details=True).iloc[0]

    def given(self, name, si, us, factor):
        return self.row[f"{name}_{si}"] if f"{name}_{si}" in self.row else factor * self.row[f"{name}_{us}"]

    def ratio(self, check):
        return self.results[f"utilisation_{self.code}_{check}"]

    def resistance(self):
        in_kip = self.results.get(f"V_{self.code}_kip")
        return self.results[f"V_{self.code}_kN"] if in_kip is None else KIP * in_kip

    def strength(self):
        """Before the limit for crushing."""
        return self.given("V_demand", "kN", "kip", KIP) / self.ratio("strength")

    def crushing(self):
        return self.given("V_demand", "kN", "kip", KIP) / self.ratio("crushing")

    def stirrups(self):
        """The A_v/s that is needed."""
        return self.results[f"stirrups_needed_{self.code}_pct"] / 100 * self.given("bw", "mm", "in", INCH)

    def spacing(self):
        """The largest that is allowed."""
        return self.row["s_mm"] / self.ratio("spacing")

    def chord(self):
        """Its force, by Eurocode's design strength of the bars."""
        return self.ratio("steel") * self.row["As_mm2"] * self.row["fy_MPa"] / 1.15 / 1000


resistance, strength, crushing = Checked.resistance, Checked.strength, Checked.crushing
stirrups, spacing, chord = Checked.stirrups, Checked.spacing, Checked.chord


def section(bw, h, d, As, fc, V=100, M=0, **others):
    sizes = {"bw_mm": bw, "h_mm": h, "d_mm": d, "As_mm2": As, "fc_MPa": fc, "fy_MPa": 500}
    return sizes | {"V_demand_kN": V, "M_demand_kNm": M} | others


def us_section(bw, h, d, As, fc, V, M=0, **others):
    """In inches, ksi, kip and kip-in."""
    sizes = {"bw_in": bw, "h_in": h, "d_in": d, "As_in2": As, "fc_ksi": fc, "fy_ksi": 60, "fyv_ksi": 60}
    return sizes | {"V_demand_kip": V, "M_demand_kNm": M * KIP * INCH / 1000} | others


# mento (mihdicaballero/mento), and CSI's SAFE example RC-BM-001.
MENTO = us_section(10, 16, 350.8 / INCH, 396 / INCH**2, 4, 37.727, rho_v_pct=100 * 1.6624 / 254)
BARE = MENTO | {"d_in": 360.4 / INCH, "rho_v_pct": 0, "V_demand_kip": 8}
SAFE = us_section(12, 18, 15, 1.5, 4, 50.4)
# McCormac, Design of Reinforced Concrete, example 19.5; Hassoun, Structural Concrete, 19.8. With hardly any moment
# beyond the dead load's, V_cw governs. Hassoun's girder is here its web, under the same 823 psi.
DEAD = {"V_dead_kip": 7.2, "M_dead_kNm": 12 * 38.4 * KIP * INCH / 1000}
MCCORMAC = us_section(
    12, 24, 18, 0, 4, 33.84, 12 * 180.48, Aps_in2=250 / 160, fpe_ksi=160, Vp_kip=31.009, **DEAD
)
UNCRACKED = {"M_demand_kNm": 1.01 * DEAD["M_dead_kNm"]}
HASSOUN = us_section(6, 40, 32, 0, 5, 82.3, Aps_in2=0.823 * 240 / 160, fpe_ksi=160, Vp_kip=23.2, **DEAD)
ACI = [
    (MENTO, resistance, 239.247, 0.001),
    (MENTO, stirrups, 1.00623, 0.001),
    (MENTO | {"N_kN": -88.96}, resistance, 248.847, 0.001),
    (MENTO | {"N_kN": -88.96}, stirrups, 0.91803, 0.001),
    (BARE, resistance, 35.48, 0.015),
    (BARE | {"V_demand_kip": 6}, stirrups, 0, 0),
    (SAFE, stirrups, 0.592 * INCH / 12, 0.002),
    (SAFE | {"rho_v_pct": 3}, resistance, 85.381 * KIP, 0.01),
    (MCCORMAC, resistance, 0.75 * 54.634 * KIP, 0.005),
    (MCCORMAC | UNCRACKED, resistance, 0.75 * 142.006 * KIP, 0.005),
    (HASSOUN | UNCRACKED, resistance, 88.65 * KIP, 0.005),
]

# mento again; Eurocode 2 Worked Examples (European Concrete Platform, 2017), as xcfem/xc recomputes them; and
# structuralcodes (fib-international). The last has an outer force where we have prestress, which alone strengthens
# our struts, and its stirrups held to 0.8 f_yk are our choice `nu`.
C25 = section(200, 600, 560, 804, 25, fyv_MPa=500, rho_v_pct=100 * 0.2262 / 200)
PLAIN = C25 | {"rho_v_pct": 0, "d_mm": 566, "V_demand_kN": 30}
PRESTRESS = {"Aps_mm2": 100, "fpe_MPa": 1000}
C30, C60 = ({"alpha_cc": 0.85, "nu": nu} for nu in (0.616, 0.532))
WEB = section(150, 600, 550, 1000, 30, dv_mm=500, Av_mm2=226.19, s_mm=150, fyv_MPa=450, choices=C30)
INCLINED = WEB | {"h_mm": 800, "d_mm": 750, "dv_mm": 675, "Av_mm2": 157.08, "stirrup_angle_deg": 45}
STRUT = section(100, 400, 350, 400, 20, dv_mm=300, rho_v_pct=1, fyv_MPa=500, **PRESTRESS)
EC2_2004 = [
    (C25, stirrups, 0.183, 0.005),
    (C25 | {"V_demand_kN": 350}, stirrups, 0.7533, 0.005),
    (C25, resistance, 123.924, 0.001),
    (C25 | {"rho_v_pct": 3}, resistance, 453.6, 0.001),
    (PLAIN, resistance, 56.51, 0.001),
    (PLAIN | {"N_kN": -50}, resistance, 63.59, 0.001),
    (PLAIN | {"d_mm": 570, "As_mm2": 5}, resistance, 40.09, 0.001),
    (section(100, 200, 175, 5, 40, N_kN=-100), resistance, 24.0817, 0.001),
    (section(100, 200, 175, 0, 40, dp_mm=120, **PRESTRESS), resistance, 43.9565, 0.001),
    (WEB, resistance, 382.913, 0.01),
    (WEB | {"fc_MPa": 60, "choices": C60}, resistance, 562.64, 0.01),
    (INCLINED, resistance, 608.9415, 0.005),
    (INCLINED | {"V_demand_kN": 608.94}, chord, 339.0166, 0.01),
    (section(100, 300, 250, 200, 20, N_kN=-50), resistance, 20.538, 0.002),
    (STRUT, crushing, 131.1, 0.001),
    (STRUT | {"fc_MPa": 70}, crushing, 318.6, 0.001),
    (STRUT | {"stirrup_angle_deg": 45}, crushing, 262.2, 0.001),
    (STRUT | {"choices": {"nu": 0.6}}, crushing, 142.5, 0.001),
    (
        section(300, 450, 400, 1000, 30, 200, dv_mm=350, fyv_MPa=500, choices={"theta_deg": 30}),
        stirrups,
        0.7588,
        0.001,
    ),
]

# Blueprints (Blueprints-org/blueprints), and a Spanish design note whose author calls it unvalidated. A stress acts on
# b z. The depth of bars with strands shows in the largest spacing, 0.75 d.
NEW, B_Z = section(300, 550, 500, 1500, 30, M=250, ag_mm=16), 300 * 450 / 1000
SHORT = NEW | {"V_demand_kN": 150, "M_demand_kNm": 200}
LINKS = {"Av_mm2": 226, "s_mm": 300, "fyv_MPa": 500, "legs": 3}
EC2_2023 = [
    (NEW, resistance, 0.58593 * B_Z, 0.001),
    (NEW | {"As_mm2": 300}, resistance, 0.522 * B_Z, 0.001),
    (SHORT, resistance, 0.6269 * B_Z, 0.001),
    (SHORT | {"N_kN": -200}, resistance, 0.66618 * B_Z, 0.001),
    (NEW | LINKS | {"dp_mm": 450, "Aps_mm2": 800, "fpe_MPa": 1000}, spacing, 0.75 * 483.78378, 1e-6),
    (NEW | LINKS | {"dv_mm": 300, "V_demand_kN": 2, "M_demand_kNm": 120, "N_kN": 10}, chord, 406, 1e-6),
    (NEW | {"ag_mm": 20}, resistance, 82.3, 0.001),
    (NEW | {"rho_v_pct": 3, "fyv_MPa": 500}, crushing, 574, 0.001),
]

# structuralcodes. Its axial force of 1 kN lies 50 mm off the axis, and ours on it.
LEVEL_1 = section(200, 250, 200, 1000, 35, dv_mm=180)
LEVEL_2 = section(300, 200, 160, 2000 * STIFFER, 35, 20, 40, dv_mm=140, N_kN=1)
AT_40 = {"Av_mm2": 500, "s_mm": 200, "fyv_MPa": 500, "choices": {"theta_deg": 40}}
# Brzev and Pao, example 6.2, as limitstates quotes it.
PAO = section(300, 500, 437.5, 2000, 25, 120, 50, Av_mm2=200, s_mm=250, fyv_MPa=400)

EXAMPLES = [
    *(("aci318", *example) for example in ACI),
    *(("ec2_2004", *example) for example in EC2_2004),
    *(("ec2_2023", *example) for example in EC2_2023),
    ("mc2010_1", LEVEL_1 | {"bw_mm": 300}, resistance, 31.294, 0.001),
    ("mc2010_1", LEVEL_1, resistance, 20.863, 0.001),
    ("mc2010_1", LEVEL_1 | AT_40, resistance, 216.096, 0.001),
    ("mc2010_2", LEVEL_2 | {"ag_mm": 16}, resistance, 48.828, 0.002),
    ("mc2010_2", LEVEL_2 | {"ag_mm": 32}, resistance, 50.375, 0.002),
    ("csa", PAO, crushing, 475, 0.02),
    ("csa", PAO, stirrups, 0.225, 0.001),
    ("csa", PAO, spacing, 273, 0.02),
]


@pytest.mark.parametrize(("code", "row", "quantity", "expected", "within"), EXAMPLES)
def test_examples_of_others(code, row, quantity, expected, within):
    assert quantity(Checked(code, row)) == pytest.approx(expected, rel=within)


def cot(degrees):
    return 1 / tan(radians(degrees))


@pytest.mark.parametrize(
    ("fc", "V", "Vc"), [(3.625, 273.9709, 61.57), (10.15, 380.0253, 85.41), (14.5, 424.0828, 95.31)]
)
def test_aashto_slabs_of_structuralcodes(fc, V, Vc):
    """From its pull request 270: f'c is in ksi, V in kN and V_c in kip."""
    slab = section(1000, 380, 340, 3000 * STIFFER, fc * 6.894757, V, 0.75 * V, dv_mm=300, ag_mm=16)
    assert Checked("aashto_general", slab).resistance() == pytest.approx(0.9 * Vc * KIP, rel=0.003)


def flange_for(tension_half, bw, h):
    """A bottom flange that gives the lower half of a section this area."""
    return {"tf_bot_in": 8, "bf_bot_in": bw + (tension_half - bw * h / 2) / 8}


@pytest.mark.parametrize("Av_s", [0.02, 0.5])
@pytest.mark.parametrize(
    ("code", "beta", "theta"), [("aashto_general", 6.857143, 27.6), ("aashto_tables", 6.32, 22.3)]
)
def test_aashto_girder_of_wbfl(code, beta, theta, Av_s):
    """WSDOT's WBFL library gives the factor and the angle; light stirrups show the first, and heavy ones the second.

    Its own 0.9 in2/in is more than a table may hold. Neither answer turns on that, once the minimum is reached.
    """
    strands = {"Aps_in2": 9.44, "fpe_ksi": 170, "fpo_ksi": 200, "Vp_kip": 20, "N_kip": 100}
    web = {"dv_in": 48, "Ec_ksi": 4000, "rho_v_pct": 100 * Av_s / 6} | flange_for(500, 6, 60)
    expected = 0.9 * (0.0316 * beta * sqrt(7) * 6 * 48 + Av_s * 60 * 48 * cot(theta) + 20) * KIP
    girder = us_section(6, 60, 54, 1.25, 7, 50, 500, **strands, **web)
    assert Checked(code, girder).strength() == pytest.approx(expected, rel=1e-4)


def uhpc_member(bw, h, dv, As, V, M, eps_t_loc, **others):
    """WBFL takes M as given, although it is below V d_v. A shear and a moment that meet that floor strain the same."""
    shear = (M / dv + V) / 2
    material = {"Ec_ksi": 6933, "ft_cr_ksi": 1.2, "ft_loc_ksi": 1.2, "eps_t_loc": eps_t_loc}
    return us_section(bw, h, dv + 1.5, As, 22, shear, shear * dv, dv_in=dv, **material, **others)


STRANDS = {"Aps_in2": 10, "fpe_ksi": 160, "fpo_ksi": 189}
GIRDER = uhpc_member(3.5, 56, 50.88, 0, 377.3, 16_827.6, 0.004, **STRANDS, **flange_for(362.61, 3.5, 56))
TEE = uhpc_member(12, 2 * 139.32 / 12, 19.68, 14.04, 61.4, 1204.8, 0.003)


@pytest.mark.parametrize(
    ("member", "Av_s", "theta", "f_v"),
    [
        (GIRDER, 0.2 / 6, 30.34975, 60),
        (GIRDER, 0, 27.13625, 0),
        (TEE, 0.4 / 6, 32.437149, 52.386743),
        (TEE, 0, 30.60244, 0),
    ],
)
def test_fhwa_examples_of_wbfl(member, Av_s, theta, f_v):
    """WBFL gives the angle and the stirrups' stress with gamma_u = 1 on the strain, so ours is entered over 0.85."""
    row = member | {"rho_v_pct": 100 * Av_s / member["bw_in"], "eps_t_loc": member["eps_t_loc"] / 0.85}
    expected = 0.9 * (0.85 * 1.2 * member["bw_in"] + Av_s * f_v) * member["dv_in"] * cot(theta) * KIP
    assert Checked("fhwa", row).strength() == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize(
    ("member", "Av_s", "V_uhpc", "V_s"),
    [
        (GIRDER, 0.2 / 6, 298.75, 167.05),
        (GIRDER, 0, 342.20, 0),
        (TEE, 0.4 / 6, 367.34, 85.45),
        (TEE, 0, 390.39, 0),
    ],
)
def test_the_same_by_a_separate_script_with_the_strain_reduced(member, Av_s, V_uhpc, V_s):
    row = member | {"rho_v_pct": 100 * Av_s / member["bw_in"]}
    assert Checked("fhwa", row).strength() == pytest.approx(0.9 * (V_uhpc + V_s) * KIP, rel=2e-4)


def test_sections_by_structuralcodes_and_separate_scripts():
    for code, rows in pd.read_csv(CASES / "sections.csv").groupby("model"):
        results = shearcast.design(rows.loc[:, :"N_kN"], code)
        assert results[f"V_{code}_kN"].tolist() == pytest.approx(rows["V_kN"].tolist(), rel=0.001)
        needed = rows["stirrups_needed_pct"].dropna()
        assert results[f"stirrups_needed_{code}_pct"][needed.index].tolist() == pytest.approx(
            needed.tolist(), rel=0.002
        )


def test_uhpc_girder_by_a_separate_script():
    """That script takes each section by itself, and counts fibres in the deck. It also puts gamma_u on f_t,loc in the
    strut angle, which AASHTO's draft does not and no table can ask for; so its ratios are a little lower."""
    girder = pd.read_csv(CASES / "uhpc_girder.csv").drop(columns=["x_m", "fc_deck_MPa"])
    ours = shearcast.design(girder, "fhwa", details=True)["utilisation_fhwa_strength"].iloc[[1, 4, 6]]
    assert (ours / [0.85, 0.76, 0.40]).between(1, 1.05).all()
