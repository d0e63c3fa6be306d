"""Forces along a member: analysis programs' tables, and simple spans."""

from pathlib import Path

import pandas as pd
import pytest

import shearcast
from samples import SECTION, TIED
from shearcast import InputError
from shearcast.tables.stations.reading import read_stations
from shearcast.verdicts.members import checked_design

CASES = Path(__file__).with_name("cases")
ETABS = CASES / "two_spans_etabs.csv"
SAP = """TABLE:  Element Forces - Frames
Frame\tStation\tOutputCase\tCaseType\tStepType\tP\tV2\tV3\tT\tM2\tM3
Text\tft\tText\tText\tText\tKip\tKip\tKip\tKip-ft\tKip-ft\tKip-ft
7\t0\tMODAL\tLinModal\tMode\t0\t900\t0\t0\t0\t900
7\t0\tDEAD\tLinStatic\t\t0\t-10,5\t0\t0\t0\t0
7\t0\tENV\tCombination\tMax\t20\t-10,5\t1e-31\t0\t0\t150
7\t0\tENV\tCombination\tMin\t-5\t-60,5\t0\t0\t0\t-20
"""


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
