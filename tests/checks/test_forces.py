"""A verdict accounts for every column, case and section row, and for what lies between the stations."""

import io

import numpy as np
import pandas as pd
import pytest

import shearcast
from shearcast import InputError, simple_span
from shearcast.checks.diagrams import at_critical_sections
from shearcast.tables.files.reader import Reading
from shearcast.tables.files.writer import write_table
from shearcast.tables.stations.reading import read_stations
from shearcast.verdicts.cases import cases_of

V, M, N = "V_demand_kN", "M_demand_kNm", "N_kN"
SECTION = {"bw_mm": 300, "h_mm": 700, "d_mm": 640, "As_mm2": 2200, "As_top_mm2": 2200, "fy_MPa": 500}
SECTION |= {"fc_MPa": 35, "Av_mm2": 157, "s_mm": 150, "legs": 2, "fyv_MPa": 500, "ag_mm": 20}
GIRDER = {"bw_mm": 200, "h_mm": 1200, "d_mm": 1080, "fpe_MPa": 1100, "fc_MPa": 55, "strand_dia_mm": 12.7}
GIRDER |= {"bf_top_mm": 1200, "tf_top_mm": 180}
BEAM = pd.DataFrame({"member": "B1", "x_m": [0, 3, 6], V: [120, 0, -120], M: [0, 180, 0]})


def csv(text):
    return pd.read_csv(io.StringIO(text.replace(" | ", "\n")))


def verdicts(forces, **options):
    options = options if "sections" in options else {"section": SECTION} | options
    return set(shearcast.design(forces, "ec2_2004", **options)["verdict_ec2_2004"])


def cases(forces, sections=None, section=SECTION, supports=(), columns=None, **options):
    cells = section if sections is None else None
    return cases_of(
        read_stations(forces, sections, cells, reading=Reading(columns or {}), **options),
        supports,
        False,
        None,
    )


def doubted_columns(checked):
    return {doubt.column for doubt, rows in checked.doubts.items() if rows.any()}


@pytest.mark.parametrize("cell", [1.5, "1,5", "-600 kN", "\u00b140"])
@pytest.mark.parametrize(
    "header",
    [
        "Load factor",
        "FY MIN",
        "Shear range",
        "V_wind_kN",
        "Node force",
        "Comb 2",
        "Point load",
        "Vu right (kN)",
        "V_u (kN)",
        "L",
        "Q",
        "Pu",
        "V_seismic_kN",
        "Line load",
        "N max (kN)",
        "Set 1",
    ],
)
def test_an_unread_number_is_doubted_until_it_is_skipped(header, cell):
    forces = BEAM.assign(**{header: cell})
    assert doubted_columns(cases(forces)) == {header}
    assert not doubted_columns(cases(forces, columns={header: ""}))


def test_bookkeeping_names_sizes_and_zeros_are_harmless():
    headers = [
        "Element",
        "Elem Station (m)",
        "Location",
        "Node I",
        "Bar/Node/Case",
        "Index",
        "Length (m)",
        "Cover (mm)",
    ]
    forces = BEAM.assign(**dict.fromkeys(headers, 7), Fy=0, Mz="-1.2E-14", Section="300x700", Checked="yes")
    assert verdicts(forces) == {"pass"}


def test_a_place_is_harmless_only_beside_the_stations():
    assert doubted_columns(cases(BEAM.rename(columns={"x_m": "Rel Dist"}))) == {"Rel Dist"}
    with pytest.raises(InputError, match="Distance=x_m "):
        cases(BEAM.rename(columns={"x_m": "Distance"}))


@pytest.mark.parametrize("table", ["sections", "stirrups"])
@pytest.mark.parametrize("header", ["Duct", "Reduction", "T_kNm"])
def test_numbers_in_the_other_tables_count(table, header):
    stirrups = pd.DataFrame([{"member": "B1", "Av_mm2": 157, "s_mm": 150, "legs": 2, "fyv_MPa": 500}])
    tables = {"sections": pd.DataFrame([SECTION]), "stirrups": stirrups}
    tables[table] = tables[table].assign(**{header: 80})
    assert verdicts(BEAM, **tables) == {"incomplete"}
    assert verdicts(BEAM, **tables, columns={header: ""}) == {"pass"}


@pytest.mark.parametrize(
    "header", ["V_test_kN", "Nominal shear (kN)", "Mean Vu (kN)", "Shear force VRd (kN)", "Shear-y (kN)"]
)
def test_another_shear_is_not_taken_for_the_demand(header):
    with pytest.raises(InputError, match=f"needs the column {V}"):
        cases(BEAM.rename(columns={V: header}))


@pytest.mark.parametrize(
    "column",
    [{"Ducts": "two"}, {"Remarks": "duct in the web"}, {"Zone": "GFRP bars"}, {"Section": "circular 500"}],
)
def test_text_counts_too(column):
    assert verdicts(BEAM.assign(**column)) == {"incomplete"}


def test_one_flag_lifts_the_unread_doubts_of_all_tables_and_no_others():
    stirrups = pd.DataFrame([{"member": "B1", "Av_mm2": 157, "s_mm": 150, "fyv_MPa": 500, "fc_MPa": 35}])
    tables = {
        "sections": pd.DataFrame([SECTION | {"Duct": 80}]),
        "stirrups": stirrups.assign(Hooks="open"),
        "section": {"note": "duct in the web"},
    }
    forces, lifted = BEAM.assign(Factor=1.5, from_m=0), {"columns": {"*": ""}}
    assert verdicts(forces, **tables) == {"incomplete"} and verdicts(forces, **tables, **lifted) == {"pass"}
    assert verdicts(forces.assign(case="ENV Max"), **tables, **lifted) == {"incomplete"}


def workbook(path, **sheets):
    with pd.ExcelWriter(path) as book:
        for title, cells in sheets.items():
            cells.to_excel(book, sheet_name=title, index=False)
    return path


@pytest.mark.parametrize(
    ("other", "verdict"),
    [
        (BEAM.assign(**BEAM[[V, M]] * 9), "incomplete"),
        (pd.DataFrame({"Beam": ["B1"], "P (kN)": 900}), "incomplete"),
        (BEAM[["x_m", M]], "incomplete"),
        (pd.DataFrame({"Beam": ["B1"], "Length (m)": 6}), "pass"),
        (pd.DataFrame({"ProgramName": ["ETABS"], "Version": "21.0.0", "CurrUnits": "kN, m, C"}), "pass"),
    ],
)
def test_another_sheet_may_say_more_of_a_member(other, verdict, tmp_path):
    path = workbook(tmp_path / "forces.xlsx", forces=BEAM, other=other)
    assert verdicts(path) == {verdict} and verdicts(path, columns={"*": ""}) == {"pass"}


def test_a_sheet_that_is_read_as_the_sections_is_no_doubt(tmp_path):
    sections = pd.DataFrame([SECTION | {"member": "B1"}])
    path = workbook(tmp_path / "member.xlsx", forces=BEAM, sections=sections)
    doubts = [
        cases_of(read_stations(path, source, reading=Reading(sheet="forces")), (), False, None).doubts
        for source in (path, sections)
    ]
    assert [any(rows.any() for rows in notes.values()) for notes in doubts] == [False, True]


def test_a_table_of_tests_keeps_its_results_and_years():
    tests = pd.DataFrame(
        [SECTION | {"a_mm": 2000, V: 120, "Year": 1984, "Pmax (kN)": 900, "Vmax (kN)": 450, "L/d": 7}]
    )
    verdict = [
        shearcast.predict(table, "ec2_2004", level="design")["verdict_ec2_2004"].item()
        for table in (tests, tests.assign(Factor=1.5))
    ]
    assert verdict == ["pass", "incomplete"]


@pytest.mark.parametrize(
    "larger", [{V: [121, 0, -60]}, {M: [0, 185, 0]}, {M: [-40, 50, 0]}, {N: 50}, {N: -50}]
)
@pytest.mark.parametrize(
    "name", [{"case": "L2"}, {"case": "SLS"}, {"case": "Crane", "case_type": "LinStatic"}]
)
def test_a_larger_case_that_is_left_out(name, larger):
    light = BEAM.assign(**BEAM[[V, M]] / 2, **name)
    assert verdicts(pd.concat([BEAM.assign(case="C1"), light])) == {"pass"}
    forces = pd.concat([BEAM.assign(case="C1"), light.assign(**larger)])
    assert verdicts(forces) == {"incomplete"}
    assert verdicts(forces, combinations=["C1"]) == {"pass"}


@pytest.mark.parametrize("case", ["Dead", "Service I", "Modal"])
def test_a_member_with_nothing_to_check_is_incomplete(case):
    forces = pd.concat([BEAM.assign(case="ULS"), BEAM.assign(member="B2", case=case)])
    results = shearcast.design(forces, "ec2_2004", section=SECTION)
    assert results["verdict_ec2_2004"].tolist() == ["pass"] * 3 + ["incomplete"] * 3


@pytest.mark.parametrize("header", ["combination", "Situation"])
def test_service_combinations_are_not_factored(header):
    with pytest.raises(InputError, match="--combination"):
        verdicts(BEAM.assign(**{header: "SLS-char"}))
    assert verdicts(BEAM.assign(**{header: "ULS"})) == {"pass"}


@pytest.mark.parametrize(
    ("name", "is_factored"),
    [
        *(
            (name, False)
            for name in ("D+L", "1.0G + 0.3Q", "SERV2", "Quasi-permanent", "ELS 1", "Unfactored")
        ),
        *(
            (name, True)
            for name in ("1.2D+1.6L", "1.4D", "0.9D+1.0W", "Strength I", "DConS2", "Reserve", "C1")
        ),
    ],
)
def test_which_names_are_those_of_service_combinations(name, is_factored):
    rows = cases(pd.concat([BEAM.assign(case="ULS"), BEAM.assign(case=name)])).rows
    assert (name in set(rows["combination"])) == is_factored


STOREYS = pd.concat(
    BEAM.drop(columns="member").assign(Story=storey, Beam=label, **{"Unique Name": unique})
    for storey, label, unique in (("L1", "B1", 11), ("L1", "B2", 12), ("L2", "B1", 21))
)


@pytest.mark.parametrize(
    ("key", "narrow"),
    [
        ({"member": 21}, {"21"}),
        ({"member": "B1"}, {"11", "21"}),
        ({"Beam": "b1"}, {"11", "21"}),
        ({"member": "L2 B1"}, {"21"}),
        ({"Story": "L1", "Label": "B1"}, {"11"}),
        ({"Story": "L1"}, {"11", "12"}),
        ({"Mark": "B2"}, {"12"}),
    ],
)
def test_a_member_answers_to_each_of_its_names(key, narrow):
    rows = cases(STOREYS, pd.DataFrame([SECTION | key | {"bw_mm": 200}, SECTION])).rows
    assert set(rows.loc[rows["bw_mm"] == 200, "member"]) == narrow


@pytest.mark.parametrize("names", [["B7", None], ["L2 B2", None], ["12", "B2", None]])
def test_a_section_row_that_is_not_used_is_an_error(names):
    with pytest.raises(InputError, match=r"the sections, row \d: member"):
        cases(STOREYS, pd.DataFrame([SECTION | {"member": name} for name in names]))


def test_what_is_written_once_holds_for_its_block():
    forces = csv(
        f"Story,Beam,Case,x_m,{V} | L1,B1,U1,0,9 | ,,,6,9 | ,,U2,0,9 | ,,,6,9 | ,B2,,0,9 | L2,B1,U1,0,9"
    )
    sections = csv("member,from_m,to_m,bw_mm | B1,0,2,200 | ,2,6,250 | ,,,300")
    rows = cases(forces, sections.assign(d_mm=640, As_mm2=2000, fc_MPa=30)).rows.loc[:6]
    assert rows["member"].tolist() == ["L1 B1"] * 4 + ["L1 B2", "L2 B1"]
    assert rows["combination"].tolist() == ["U1", "U1", "U2", "U2", "U2", "U1"]
    assert rows["bw_mm"].tolist() == [200, 250, 200, 250, 300, 200]


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_file_of_stirrups_is_read_back_whatever_the_members_are_called(ending, tmp_path):
    names = [
        "007",
        "7",
        "1.0",
        "1",
        "1e3",
        "NA",
        "=B1",
        "Row 2",
        "Member",
        "Story1 B1",
        "a,b",
        'a "b"',
        "-B",
        "-1",
        "#3",
        "nan",
    ]
    names += ["Total", "Max"] * (ending == "csv")
    spacings = 100.0 + 10 * np.arange(len(names))
    zones = pd.DataFrame(
        {"member": names, "from_m": 0.0, "to_m": 6.0, "stirrup_dia_mm": 10.0, "legs": 2, "s_mm": spacings}
    )
    write_table(zones, path := tmp_path / f"stirrups.{ending}")
    forces = pd.concat(BEAM.assign(member=name) for name in [*names, "without a proposal"])
    rows = cases(forces, stirrups=path).rows
    assert rows.groupby("member", sort=False)["s_mm"].max().tolist() == [*spacings, SECTION["s_mm"]]


@pytest.mark.parametrize(
    ("columns", "moments"),
    [
        ({"Mu- (kNm)": 400}, {-400}),
        ({"Mu\u2212 (kNm)": -400}, {-400}),
        ({"-Mu (kNm)": 400}, {-400}),
        ({"M -ve (kN-m)": 400}, {-400}),
        ({"Hogging moment (kNm)": -400}, {-400}),
        ({"Mu - kNm": 400}, {400}),
        ({"Mu+ (kNm)": 200}, {200}),
        ({"Mu+ (kNm)": 200, "Mu- (kNm)": 400}, {200, -400}),
        ({"Mpos (kNm)": 200, "Mneg (kNm)": -400}, {200, -400}),
        ({"M max (kNm)": 200, "M min (kNm)": 50}, {200, 50}),
        ({"Mmax (kNm)": 200, "Mmin (kNm)": 400}, {400, -400}),
        ({M: 200, "M_hogging_kNm": 400}, {200, -400}),
        ({"Mu+ (kNm)": 200, "Mu (kNm)": 400}, {400, -400}),
        ({"Mu+ (kNm)": None, "Mu- (kNm)": 400}, {-400}),
    ],
)
def test_signs_in_headers(columns, moments):
    checked = cases(pd.DataFrame([{"Vu+ (kN)": 50, "Vu- (kN)": 150} | columns]))
    assert set(checked.rows[M]) == moments and set(checked.rows[V].abs()) == {150}
    assert not doubted_columns(checked)


def test_a_label_over_a_header_may_give_its_sign(tmp_path):
    (tmp_path / "forces.csv").write_text(",Values,,Hogging\nBeam,Station (m),Vu (kN),Mu (kNm)\nB1,0,100,80\n")
    checked = cases(tmp_path / "forces.csv")
    assert checked.rows[["x_mm", V, M]].to_numpy().tolist() == [[0, 100, -80]] and not doubted_columns(
        checked
    )


def test_forces_in_another_language():
    headers = ["Träger", "Lastfallkombination", "x (m)", "Querkraft (kN)", "Biegemoment (kNm)"]
    forces = BEAM.assign(case="GZT")[["member", "case", "x_m", V, M]].set_axis(headers, axis=1)
    assert cases(forces).rows[[V, M]].equals(cases(BEAM).rows[[V, M]]) and verdicts(forces) == {"pass"}


def test_a_lone_hogging_column_with_both_signs_is_checked_both_ways():
    rows = cases(pd.DataFrame({V: 100, "M (-ve hogging) (kNm)": [-80, 300]})).rows
    assert set(rows[M]) == {-80, 80, -300, 300}


def test_mapped_pairs_keep_their_extremes():
    forces = csv("FY MAX,FY MIN,MZ MAX,MZ MIN,FX MAX,FX MIN | 60,-600,300,-90,500,-20")
    meanings = {"FY": V, "MZ": "M_hogging_kNm", "FX": "N_compression_kN"}
    rows = cases(forces, columns={header: meanings[header[:2]] for header in forces}).rows
    assert set(zip(rows[V], rows[M], rows[N], strict=True)) == {
        (-600, m, n) for m in (90, -300) for n in (20, -500)
    }


def test_each_moment_of_an_envelope_meets_both_axial_forces():
    forces = csv(f"member,step_type,{V},{M},{N} | B,Max,40,200,30 | B,Min,-90,-50,-700")
    checked = cases(forces)
    assert set(zip(checked.rows[M], checked.beams.N / 1000, strict=True)) == {
        (m, n) for m in (200, -50) for n in (30, -700)
    }
    assert verdicts(forces[:1]) == {"incomplete"}


@pytest.mark.parametrize("shears", [[300, -100], [-300, 100], [300, 100]])
def test_a_peak_between_stations_is_where_the_tangents_meet(shears):
    rows = cases(pd.DataFrame({"x_m": [0, 8], V: shears, M: 0})).rows
    assert rows.loc[rows[M].idxmax(), ["x_mm", M, "M_peak_kNm"]].tolist() == pytest.approx([2000, 600, 600])


def test_an_uplift_peaks_in_hogging():
    rows = cases(pd.DataFrame({"x_m": [0, 2, 4, 6], V: [-90, -30, 30, 90], M: [0, -120, -120, 0]})).rows
    assert (rows[M].min(), rows[M].max()) == (-150, 0)


def test_end_forces_without_stations_are_incomplete():
    assert verdicts(BEAM.drop(columns="x_m")) == {"pass"}
    assert verdicts(BEAM.drop(columns="x_m", index=1)) == {"incomplete"}
    assert verdicts(BEAM.drop(columns="x_m", index=1).assign(**{V: 120})) == {"incomplete"}


@pytest.mark.parametrize(
    ("title", "verdict"), [("Service loads", "incomplete"), ("Service corridor", "pass")]
)
def test_a_title_may_say_that_the_forces_are_not_factored(title, verdict, tmp_path):
    (tmp_path / "forces.csv").write_text(f"{title}\n{BEAM.to_csv(index=False)}")
    assert verdicts(tmp_path / "forces.csv") == {verdict}


def test_a_change_of_section_between_far_stations_may_meet_a_point_load():
    sections = pd.DataFrame(
        [SECTION | {"from_m": 0, "to_m": 2}, SECTION | {"from_m": 2, "to_m": 6, "s_mm": 300}]
    )
    rows = cases(BEAM.drop(index=1), sections).rows
    assert rows.loc[rows["x_mm"] == 2000, [V, M]].abs().max().tolist() == [120, 240]


def critical_shears(forces, supports, reach):
    checked = cases(forces, supports=supports)
    shear, moment = 1000 * checked.rows[V].abs().to_numpy(), 1e6 * checked.rows[M].abs().to_numpy()
    return (
        at_critical_sections(checked.near, np.full(len(shear), reach), shear, moment, 0 * shear)["V"] / 1000
    )


def test_stations_within_a_support_take_the_critical_shear():
    shears = critical_shears(simple_span(6, 100).drop(columns="support"), [300, 5700], 600.0)
    assert shears[[0, 1, 2, 6, -2, -1]] == pytest.approx(100 * (3 - 0.9))


@pytest.mark.parametrize(("span", "share"), [(1.0, 1), (1.2, 1), (1.3, 0.5), (2.4, 0.5), (6, 0.8)])
def test_critical_sections_never_remove_the_shear(span, share):
    assert critical_shears(simple_span(span, 100), [], 600.0)[0] == pytest.approx(share * 50 * span)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("strands", [{"dp_end_mm": 680, "harp_mm": 8000}, {"Vp_kN": 110}])
def test_harped_strands_add_to_a_shear_of_the_other_sign(strands, sign):
    forces = simple_span(20, 5, [(600, 4)])
    rows = cases(forces.assign(**{V: sign * forces[V]}), section=GIRDER | {"Aps_mm2": 2000} | strands).rows
    assert rows.set_index("x_mm").loc[[2000, 6000, 16_000], "Vp_kN"].tolist() == pytest.approx(
        [110, -110, 110], rel=0.002
    )


def test_in_an_envelope_the_strands_meet_both_shears():
    forces = csv(
        "x_m,V max (kN),V min (kN),M (kNm) | 0,400,100,0 | 7,120,-80,1500 | 10,90,-90,1700 | 20,-100,-400,0"
    )
    rows = cases(forces, section=GIRDER | {"Aps_mm2": 2000, "Vp_kN": 100}).rows.query("x_mm == 7000")
    assert set(zip(rows[V], rows["Vp_kN"], strict=True)) == {(120, 100), (-80, -100)}


def debonded(outer):
    stretches = [(0, 3, outer), (3, 17, 3000), (17, 20, outer)]
    sections = [
        GIRDER | {"from_m": start, "to_m": end, "Aps_mm2": area, "As_mm2": 800}
        for start, end, area in stretches
    ]
    return pd.DataFrame(sections).assign(
        end_mm=400, fy_MPa=420, Av_mm2=258, s_mm=200, legs=2, fyv_MPa=420, ag_mm=20
    )


def test_first_strands_count_from_their_start():
    rows = cases(simple_span(20, 40), debonded(0).assign(fpe_MPa=[0, 1100, 0])).rows.query("Aps_mm2 > 0")
    assert rows["x_end_mm"].tolist() == np.minimum(rows["x_mm"] - 3000, 17_000 - rows["x_mm"]).tolist()


def test_further_strands_build_up_from_their_start():
    area = cases(simple_span(20, 40), debonded(2000)).rows.groupby("x_mm")["Aps_mm2"].max()
    assert area[[2500, 3000, 10_000, 17_000]].tolist() == [2000, 2000, 3000, 2000]
    assert 2000 < area[3500] <= 2000 + 1000 * 500 / (60 * 12.7)


def test_a_sound_debonded_girder_passes():
    results = shearcast.design(
        simple_span(20, 60), "aashto_general", sections=debonded(2000).assign(end_mm=900)
    )
    assert set(results["verdict_aashto_general"]) == {"pass"}, set(results["notes"])


@pytest.mark.parametrize("error", [-1e-12, 1e-12])
def test_a_point_load_within_rounding_of_a_support_is_on_it(error):
    assert simple_span(9.144, 20, [(100, 9.144 + error)]).equals(simple_span(9.144, 20))


@pytest.mark.parametrize(
    "text",
    [
        "Step Type,Beam,Case,Station (m),Vu (kN),Mu (kNm)\n"
        "Max,B,E,0,50,0\nMax,B,E,3,0,80\nMin,B,E,0,900,0\nMin,B,E,3,0,9\n",
        "Beam,Vu (kN),Mu (kNm)\nB1,50,80\nSD,900,80\nB2,50,80\n",
        "Beam,Vu (kN),Mu (kNm)\nB1,50,80\nMax,900,80\n",
    ],
)
def test_a_row_of_forces_is_not_taken_for_a_summary(text, tmp_path):
    (tmp_path / "forces.csv").write_text(text)
    section = {"bw_mm": 300, "h_mm": 600, "d_mm": 540, "As_mm2": 1500, "fy_MPa": 420, "fc_MPa": 30}
    checked = shearcast.design(tmp_path / "forces.csv", "aci318", section=section)
    assert len(checked) == text.count("\n") - 1 and "fail" in set(checked["verdict_aci318"])


PLAIN = {
    "bw_mm": 300,
    "h_mm": 600,
    "d_mm": 540,
    "As_mm2": 1800,
    "As_top_mm2": 1800,
    "fy_MPa": 500,
    "fc_MPa": 30,
}
PLAIN |= {"fyv_MPa": 500, "Av_mm2": 157, "s_mm": 200}


def said(forces, section=PLAIN, **options):
    return set(shearcast.design(forces, "ec2_2004", section=section, **options)["verdict_ec2_2004"])


def test_moments_without_signs_are_doubted():
    x = np.linspace(0, 6, 13)
    fixed = pd.DataFrame({"x_m": x, "V_demand_kN": 40 * (3 - x), "M_demand_kNm": 20 * (x * (6 - x) - 6)})
    cantilever = pd.DataFrame({"x_m": x, "V_demand_kN": 8 * (6 - x), "M_demand_kNm": -4 * (6 - x) ** 2})
    for forces in (fixed, cantilever):
        assert said(forces) == {"pass"}
        assert (
            said(forces.abs())
            == said(forces.assign(M_demand_kNm=forces["M_demand_kNm"].abs()))
            == {"incomplete"}
        )
    assert said(shearcast.simple_span(6, 40, [(50, 2)]).iloc[:, :3].abs()) == {"pass"}
    assert said(pd.DataFrame({"Vu (kN)": [90], "Mu (kNm)": [120], "Remarks": "hogging"})) == {"incomplete"}


def test_half_an_envelope_is_known_by_its_name():
    forces = shearcast.simple_span(6, 40).assign(combination="ENV Max")
    assert said(forces) == {"incomplete"} and said(forces, combinations=["ENV Max"]) == {"pass"}


def test_a_cases_type_outranks_the_name_modal():
    forces = shearcast.simple_span(6, 40).assign(combination="ULS", case_type="Combination")
    spectrum = shearcast.simple_span(6, 400).assign(combination="Modal", case_type="LinRespSpec")
    assert said(pd.concat([forces, spectrum], ignore_index=True)) == {"incomplete"}


def test_stations_must_cover_enough_of_a_stated_span():
    forces, section = shearcast.simple_span(8, 30), PLAIN | {"span_mm": 8000}
    assert said(forces[forces["x_m"] <= 4], section) == {"pass"}
    assert said(forces[forces["x_m"] <= 2], section) == {"incomplete"}


def test_a_lightweight_factor_is_no_shear_span():
    assert said(shearcast.simple_span(6, 40), None, sections=pd.DataFrame([PLAIN | {"λ": 0.75}])) == {
        "incomplete"
    }
