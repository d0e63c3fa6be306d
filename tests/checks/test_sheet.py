"""The proposed stirrups, and the sheet."""

import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import shearcast
from samples import shearcast as command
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


def flags(section):
    return [part for name, value in section.items() for part in ("--set", f"{name}={value}")]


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
