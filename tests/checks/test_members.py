"""Forces along a member: analysis programs' tables, simple spans, zones of stirrups, and the sheet."""

import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import shearcast
from samples import shearcast as command
from shearcast import InputError
from shearcast.checks.zones import MOST_ZONES, as_table
from shearcast.core.formula import parse
from shearcast.tables.stations.reading import read_stations
from shearcast.verdicts.members import CODES, checked_design

CASES = Path(__file__).with_name("cases")
ETABS = CASES / "two_spans_etabs.csv"
SECTION = {
    "bw_mm": 300,
    "h_mm": 700,
    "d_mm": 640,
    "As_mm2": 2600,
    "As_top_mm2": 3900,
    "fy_MPa": 500,
    "fc_MPa": 35,
    "fyv_MPa": 500,
}
TIED = SECTION | {"Av_mm2": 157, "s_mm": 150}
SAP = """TABLE:  Element Forces - Frames
Frame\tStation\tOutputCase\tCaseType\tStepType\tP\tV2\tV3\tT\tM2\tM3
Text\tft\tText\tText\tText\tKip\tKip\tKip\tKip-ft\tKip-ft\tKip-ft
7\t0\tMODAL\tLinModal\tMode\t0\t900\t0\t0\t0\t900
7\t0\tDEAD\tLinStatic\t\t0\t-10,5\t0\t0\t0\t0
7\t0\tENV\tCombination\tMax\t20\t-10,5\t1e-31\t0\t0\t150
7\t0\tENV\tCombination\tMin\t-5\t-60,5\t0\t0\t0\t-20
"""


def flags(section):
    return [part for name, value in section.items() for part in ("--set", f"{name}={value}")]


def test_stirrups_at_contraflexure():
    found = shearcast.design(ETABS, "ec2_2004", section=SECTION).set_index("Station (m)")
    assert found["stirrups_needed_ec2_2004_pct"][6.0] == pytest.approx(0.144, abs=0.0005)
    assert found["V_ec2_2004_kN"].notna().all()


def test_an_envelope_among_modes_and_unfactored_cases(tmp_path, caplog):
    (tmp_path / "sap.txt").write_text(SAP)
    found = shearcast.design(tmp_path / "sap.txt", "csa", section=TIED)
    same = pd.DataFrame([TIED | {"V_demand_kip": 60.5, "M_demand_kip_ft": 150, "N_kip": 20}])
    assert len(found) == 2 and "DEAD" in caplog.text and "mode shapes" in caplog.text
    assert found["utilisation_csa"][0] == pytest.approx(shearcast.design(same, "csa")["utilisation_csa"][0])
    (tmp_path / "sap.txt").write_text(SAP[: SAP.index("7\t0\tENV")])
    with pytest.raises(InputError, match="no load combination"):
        shearcast.design(tmp_path / "sap.txt", section=TIED)
    assert len(shearcast.design(tmp_path / "sap.txt", section=TIED, combinations=["DEAD"])) == 1


def test_another_programs_columns():
    forces = pd.DataFrame({"Bar": [3], "FZ (kN)": [200], "MZ (kNm)": [100], "FX (kN)": [300]})
    names = {
        "Bar": "member",
        "FZ (kN)": "V_demand_kN",
        "MZ (kNm)": "M_hogging_kNm",
        "FX (kN)": "N_compression_kN",
    }
    same = pd.DataFrame([TIED | {"V_demand_kN": 200, "M_demand_kNm": -100, "N_kN": -300}])
    assert (
        shearcast.design(forces, "csa", section=TIED, columns=names)["V_csa_kN"][0]
        == shearcast.design(same, "csa")["V_csa_kN"][0]
    )
    with pytest.raises(InputError, match="own unit"):
        shearcast.design(forces, section=TIED, columns=names | {"FZ (kN)": "V_demand_kip"})


def test_a_weak_stretch_between_two_stations_is_found():
    stretches = [(0, 7.1, 150), (7.1, 7.4, 400), (7.4, 8, 150)]
    sections = pd.DataFrame(
        [TIED | {"member": 101, "from_m": a, "to_m": b, "s_mm": s} for a, b, s in stretches]
    )
    found = shearcast.design(ETABS, "ec2_2004", sections=sections).set_index("Station (m)")
    assert found.index[found["verdict_ec2_2004"] != "pass"].tolist() == [7.0]
    with pytest.raises(InputError, match=r"no row holds for member '101' at 7\.5 m"):
        shearcast.design(ETABS, sections=sections[:2])
    with pytest.raises(InputError, match="given already"):
        shearcast.design(ETABS, sections=sections, section={"fc_MPa": 50})


def test_a_simple_span_by_statics():
    forces = shearcast.simple_span(8, 40, [(100, 2)])
    assert forces["V_demand_kN"].iloc[[0, -1]].tolist() == [235, -185]
    assert forces.loc[forces["x_m"] == 2, "V_demand_kN"].tolist() == [155, 55]
    assert forces["M_demand_kNm"].max() == pytest.approx(185**2 / 80)


@pytest.mark.parametrize(("points", "shear"), [([], 160 - 40 * 0.64), ([(100, 0.3)], 160 + 96.25)])
def test_the_critical_section_counts_unless_a_load_lies_before_it(points, shear):
    found = shearcast.design(shearcast.simple_span(8, 40, points), "aci318", section=TIED, details=True)
    assert found["utilisation_aci318_strength"][0] * found["V_aci318_kN"][0] == pytest.approx(shear)


def test_harped_strands_lift_only_before_the_harping_point():
    girder = {
        "bw_mm": 150,
        "h_mm": 1000,
        "d_mm": 900,
        "Aps_mm2": 2000,
        "fpe_MPa": 1000,
        "fc_MPa": 50,
        "dp_end_mm": 600,
        "harp_m": 6,
    }
    at = (
        checked_design(read_stations(shearcast.simple_span(20, 30), cells=girder), ["aashto_general"])
        .checks[0]
        .calculation
    )
    assert at("d_p")[[0, 6, 20, 40]] == pytest.approx([600, 750, 900, 600])
    assert at("V_p")[[6, 20]] == pytest.approx([2e6 * 0.05, 0], rel=0.002)


@pytest.mark.parametrize(("seed", "units"), [(0, "si"), (1, "us")])
def test_proposed_stirrups_pass_when_they_are_fed_back(seed, units):
    random, forces, sections = np.random.default_rng(seed), [], []
    for member in range(8):
        bw, d, span = random.uniform(200, 700), random.uniform(400, 1100), random.uniform(4, 7)
        load = bw * d * random.uniform(0.3, 2) * 2 / span / 1000
        forces.append(
            shearcast.simple_span(span, load / 2, [(load * span / 2, random.uniform(0, span))]).assign(
                member=member
            )
        )
        uhpc = (
            {"fc_MPa": 150, "Vf_pct": 2, "ft_loc_MPa": 7, "eps_t_loc": 0.005}
            if member < 2
            else {"fc_MPa": random.uniform(35, 60)}
        )
        sections.append(
            {"member": member, "bw_mm": bw, "d_mm": d, "As_mm2": 0.022 * bw * d, "fy_MPa": 500} | uhpc
        )
    forces, sections, proposed = pd.concat(forces, ignore_index=True), pd.DataFrame(sections), 0
    design = checked_design(
        read_stations(forces, sections), ["aci318", "ec2_2023", "mc2010_3", "csa", "aashto_general", "fhwa"]
    )
    for checked in design.checks:
        name, zones = checked.equation.name, as_table(design.layout(checked, units), units)
        zones = zones[zones["member"].isin(["0", "1"]) == (name == "fhwa")]
        again = shearcast.design(
            forces[forces["member"].astype(str).isin(zones["member"])],
            name,
            sections=sections,
            stirrups=zones,
        )
        assert set(again[f"verdict_{name}"]) == {"pass"}, set(again["notes"])
        assert zones["member"].value_counts().max() <= MOST_ZONES
        proposed += zones["member"].nunique()
    assert proposed > 20


def test_the_folder_and_its_layout(tmp_path):
    asked = ["design", ETABS, "--model", "ec2_2004", *flags(SECTION)]
    first = command(
        *asked, "--out", tmp_path, "--project", "<b>Hall</b>", "--checker", "QA", "--choose", "alpha_cc=0.85"
    )
    assert first.returncode == 0, first.stderr
    again = pd.read_csv(io.StringIO(command(*asked, "--stirrups", tmp_path / "stirrups_ec2_2004.csv").stdout))
    assert set(again["verdict_ec2_2004"]) == {"pass"} and (tmp_path / "member_101.svg").exists()
    page = (tmp_path / "sheet.html").read_text().partition("<body>")[2]
    for words in (
        "&lt;b&gt;Hall",
        "QA",
        "anchorage and fatigue",
        "Eurocode 2",
        "at 8 m under 1.2D+1.6L",
        "=&nbsp;0.85",
        "were not read",
    ):
        assert words in page
    assert "--" not in page


@pytest.mark.parametrize("table", ["verdicts.csv", "uhpc_girder.csv"])
def test_what_the_sheet_prints_gives_the_printed_value(table, tmp_path):
    rows = pd.read_csv(CASES / table).assign(a_mm=1000, fR1_MPa=4, fR3_MPa=4, Vf_pct=0.8).iloc[:5:2]
    rows.to_csv(tmp_path / "in.csv", index=False)
    command(
        "sheet",
        tmp_path / "in.csv",
        "--level",
        "design",
        "--out",
        tmp_path / "s.html",
        *(f"--model={name}" for name in CODES),
    )
    steps = re.findall(
        r'"numbers">([^<]*)</span></td>\s*<td class="n"><span class="result">([^<]*)',
        (tmp_path / "s.html").read_text(),
    )
    steps = [(numbers, result) for numbers, result in steps if not re.search("∞|not given", numbers + result)]
    assert len(steps) > 500
    for numbers, result in steps:
        assert parse(numbers)(float) == pytest.approx(float(result), rel=5e-4), numbers


def test_the_sheet_of_a_point_load_shows_formulas(tmp_path):
    command(
        "sheet",
        *flags(TIED | {"a_mm": 2000, "V_demand_kN": 200}),
        "--level",
        "design",
        "--out",
        tmp_path / "s.html",
    )
    page = (tmp_path / "s.html").read_text()
    assert page.count('class="formulas"') >= 7 and 'class="pass"' in page
