"""Simulated curves, in the files that machines and people write."""

from io import StringIO

import numpy as np
import pandas as pd
import pytest
from made_up_curves import LAWS, NOTCHED, SIZES, as_text, layered, spoilt

import shearcast
from samples import GIRDER, table
from samples import shearcast as command
from shearcast import InputError

FIRST, SECOND = (layered(*law) for law in (LAWS[0], LAWS[2]))
X, LOAD = FIRST.to_numpy().T
TRAVEL = X + LOAD / 200


def strengths(source, **options):
    """Of the specimens alone."""
    laws = shearcast.bending(source, **SIZES, **options)
    return laws.loc[~laws["id"].isin(["series mean", "characteristic"]), "ft_loc_MPa"].tolist()


def written(tmp_path, *parts):
    (path := tmp_path / "log.txt").write_text("\n".join(parts) + "\n", encoding="utf-8")
    return path


def rows(frame, **options):
    return frame.round(5).to_csv(header=False, index=False, lineterminator="\n", **options).strip()


@pytest.mark.parametrize(
    ("gauge", "machine", "load"),
    [
        ("Deflection (mm)", "Extension (mm)", "Load (kN)"),
        ("LVDT 1 (mm)", "Axial Displacement (mm)", "Axial Force (kN)"),
        ("Mid-span displacement [mm]", "Actuator LVDT [mm]", "Load cell [kN]"),
        ("Extensometer (mm)", "Standard travel (mm)", "Standard force (kN)"),
        ("Net deflection, mm", "Stroke, mm", "Force, kN"),
        ("Durchbiegung [mm]", "Traversenweg [mm]", "Standardkraft [kN]"),
        ("Axial LVDT (mm)", "Axial Displacement (mm)", "Axial Force (kN)"),
        ("Ext.1 (mm)", "Stroke (mm)", "Force (kN)"),
        ("Verformung (mm)", "Traversenweg (mm)", "Standardkraft (kN)"),
        ("变形/mm", "横梁位移/mm", "荷载/kN"),
        ("引伸计(mm)", "位移(mm)", "力(kN)"),
        ("delta_mm", "Ch3 (mm)", "P_kN"),
    ],
)
def test_the_prisms_gauge_is_taken_before_the_machines(gauge, machine, load):
    curve = pd.DataFrame({"Time (s)": range(len(X)), machine: TRAVEL, load: LOAD, gauge: X})
    assert strengths(curve) == pytest.approx([9], rel=0.01)


@pytest.mark.parametrize(
    "headers",
    [
        ("Displacement (mm)", "Ch3 (mm)"),
        ("Crosshead (mm)", "Ch3 (mm)"),
        ("LVDT 1 (mm)", "LVDT 2 (mm)"),
    ],
)
def test_several_lengths_are_a_question_unless_one_is_clearly_the_gauge(headers):
    curve = pd.DataFrame({"Load (kN)": LOAD, headers[0]: TRAVEL, headers[1]: X})
    with pytest.raises(InputError, match="may each be the gauge"):
        strengths(curve)
    assert strengths(curve, columns={headers[1]: "deflection_mm"}) == pytest.approx([9], rel=0.01)


def test_mapped_loads_are_added_and_mapped_gauges_averaged():
    curve = pd.DataFrame({"Load 1 (kN)": 0.4 * LOAD, "R2 (N)": 600 * LOAD, "u": 0.8 * X, "v": 1.2 * X})
    gauges = {"u": "deflection_mm", "v": "deflection_mm"}
    with pytest.raises(InputError, match="may each be the load"):
        strengths(curve, columns=gauges)
    columns = gauges | {"Load 1 (kN)": "load_kN", "R2 (N)": "load_N"}
    assert strengths(curve, columns=columns) == pytest.approx([9], rel=0.01)


def test_the_machines_travel_under_a_second_name_is_no_gauge():
    curve = pd.DataFrame({"Load (kN)": LOAD, "Stroke (mm)": 40 - TRAVEL, "Displacement (mm)": TRAVEL})
    with pytest.raises(InputError, match="may each be the gauge"):
        strengths(curve)


def test_gauges_are_averaged_whatever_their_signs_unless_one_stands_still():
    columns = {"u": "deflection_mm", "v": "deflection_mm"}
    opposed = pd.DataFrame({"load_kN": LOAD, "u": 1.1 * X, "v": 5 - 0.9 * X})
    assert strengths(opposed, columns=columns) == pytest.approx([9], rel=0.01)
    for end in (0, 0.15, 1.2):
        with pytest.raises(InputError, match=r"v stands still.*u=deflection_mm"):
            strengths(opposed.assign(v=X.clip(max=end)), columns=columns)


OPENING = np.linspace(0, 4, 800)
AT_A_NOTCH = {"Load (kN)": np.interp(OPENING, [0, 0.03, 0.5, 4], [0, 15, 20, 6])}


@pytest.mark.parametrize(
    "headers",
    [
        ["Extensometer (mm)"],
        ["LVDT (mm)"],
        ["Displacement (mm)"],
        ["Ch3 (mm)"],
        ["Crosshead (mm)", "Ch3 (mm)"],
        ["LVDT 1 (mm)", "LVDT 2 (mm)"],
    ],
)
def test_a_gauge_at_a_notch_is_a_question_unless_it_says_what_it_measures(headers):
    curve = pd.DataFrame(AT_A_NOTCH | dict.fromkeys(headers, OPENING))
    with pytest.raises(InputError) as refusal:
        shearcast.bending(curve, **NOTCHED)
    assert all(f"{headers[-1]}={name}" in str(refusal.value) for name in ("cmod_mm", "deflection_mm"))
    answered = shearcast.bending(curve, **NOTCHED, columns={headers[-1]: "cmod_mm"})
    assert answered["fR4_MPa"][0] == pytest.approx(0.32 * 8, rel=0.01)


@pytest.mark.parametrize(
    ("header", "encoding"),
    [("Kraft [kN];Weg [mm];Rissöffnung [mm]", "cp1252"), ("荷载(kN);位移(mm);裂缝口张开位移(mm)", "gb18030")],
)
def test_an_opening_is_known_in_other_languages_and_a_guessed_code_page_is_named(header, encoding, tmp_path):
    lines = rows(pd.DataFrame(AT_A_NOTCH | {"travel": OPENING + 1, "opening": OPENING}), sep=";")
    (tmp_path / "log.csv").write_text(f"{header}\n{lines}\n", encoding=encoding)
    sizes = [f"--set={name}={size}" for name, size in NOTCHED.items()]
    assert "give --encoding" in command("bending", "log.csv", *sizes, cwd=tmp_path).stderr
    done = command("bending", "log.csv", *sizes, "--encoding", encoding, cwd=tmp_path)
    assert pd.read_csv(StringIO(done.stdout))["fR4_MPa"][0] == pytest.approx(0.32 * 8, rel=0.01)


def test_an_opening_beside_another_length_needs_a_notch_or_to_be_skipped():
    curve = FIRST.assign(**{"COD (mm)": X})
    with pytest.raises(InputError, match="give notch_mm"):
        strengths(curve)
    assert strengths(curve, columns={"COD (mm)": ""}) == pytest.approx([9], rel=0.01)


def test_a_small_notched_prisms_deflection_says_why_it_gives_no_stress_at_an_opening():
    curve = pd.DataFrame(AT_A_NOTCH | {"deflection_mm": OPENING}) / [10, 1]
    laws = shearcast.bending(curve, b_mm=40, h_mm=40, span_mm=120, notch_mm=10)
    assert "f_cmod35_MPa need a CMOD" in laws["notes"][0]


def test_a_mapped_column_need_be_in_only_one_file_of_a_series():
    series, columns = [FIRST, SECOND.rename(columns={"deflection_mm": "u"})], {"u": "deflection_mm"}
    assert strengths(series, columns=columns) == pytest.approx([9, 6.5], rel=0.01)
    with pytest.raises(InputError, match="no column 'w' to map"):
        strengths(series, columns=columns | {"w": "load_kN"})


def test_a_summary_under_the_rows_is_named_and_not_read(tmp_path):
    timed = FIRST[FIRST["deflection_mm"] < 1.9].reset_index()
    path = written(tmp_path, "Time (s),deflection_mm,load_kN", rows(timed), "Maximum,2.1,73.7", "Mean,1,55")
    row = shearcast.bending(path, **SIZES).iloc[0]
    assert np.isnan(row["f150_MPa"]) and f"(rows {len(timed) + 2}, {len(timed) + 3})" in row["notes"]


def test_a_second_load_under_a_mapped_header_is_not_dropped(tmp_path):
    path = written(tmp_path, "sila,sila,przem", rows(pd.DataFrame([LOAD / 2, LOAD / 2, X]).T))
    columns = {"sila": "load_kN", "przem": "deflection_mm"}
    with pytest.raises(InputError, match="a second column is called sila"):
        strengths(path, columns=columns)
    assert strengths(path, columns=columns | {"sila #2": "load_kN"}) == pytest.approx([9], rel=0.01)


def test_blocks_and_lines_of_text_are_one_curve(tmp_path):
    swapped = pd.DataFrame({"load": 1000 * LOAD, "x": X})
    path = written(
        tmp_path,
        *("Results", "Specimen,Maximum load,Deflection at break", ",(kN),(mm)", "1,73.7,2.1", ""),
        *("Deflection,Load", "(mm),(kN)", rows(FIRST[:70]), "Paused, gauge checked, all well, at 10:15"),
        *(rows(FIRST[70:100]), "", "Data Acquisition,,,,Time:,160,s", "Deflection,Load", "(mm),(kN)"),
        *(rows(FIRST[100:130]), "Load,Deflection", "N,mm", rows(swapped[130:]), "End of test"),
    )
    laws, clean = (shearcast.bending(curve, **SIZES) for curve in (path, FIRST))
    names = ["ft_loc_MPa", "f1_MPa", "f150_MPa"]
    assert laws.loc[:, names].to_numpy() == pytest.approx(clean[names].to_numpy(), rel=0.002)
    assert "lines of text were passed over (rows 78, 176)" in laws["notes"][0]


HEADER = "deflection_mm,load_kN"
BESIDE = pd.concat([FIRST, SECOND[:-5]], axis=1)


@pytest.mark.parametrize(
    "parts",
    [
        (HEADER, rows(FIRST), rows(SECOND)),
        (HEADER, "mm,-", rows(FIRST), "", "Specimen 2", HEADER, "mm,-", rows(SECOND)),
        (HEADER, rows(FIRST), rows(SECOND.eval("deflection_mm = deflection_mm + 7"))),
        (f"{HEADER},{HEADER}", rows(BESIDE)),
        ("A,,B,", "Deflection,Load,Deflection,Load", "mm,kN,mm,kN", rows(BESIDE)),
        ("Deflection 1 (mm),Load 1 (kN),Deflection 2 (mm),Load 2 (kN)", rows(BESIDE)),
        (f"{HEADER},Specimen", rows(pd.concat([FIRST.assign(id="A"), SECOND.assign(id="B")]).sort_index())),
    ],
    ids=["below", "under a header", "gauge not zeroed", "beside", "under labels", "numbered", "named"],
)
def test_each_specimen_in_a_file_has_its_own_result(parts, tmp_path):
    assert strengths(written(tmp_path, *parts)) == pytest.approx([9, 6.5], rel=0.01)


def test_each_sheet_of_a_workbook_is_a_specimen(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "series.xlsx") as book:
        results = pd.DataFrame(
            {"Specimen": ["A", "B"], "Force (kN)": [73, 54], "Deflection (mm)": [0.7, 0.9]}
        )
        for title, sheet in {"Results": results, "A": FIRST, "B's": SECOND}.items():
            sheet.to_excel(book, sheet_name=title, index=False)
    assert strengths(path) == pytest.approx([9, 6.5], rel=0.01)


def test_spoilt_specimens_below_each_other_are_parted(tmp_path):
    faults = ["noise", "gauge noise", "loops", "wait"]
    tests = [test for seed in range(8) if (test := spoilt(seed, faults)).faults[0] == "hardens"]
    for test in tests:
        test.x, test.load = np.abs(test.x - test.x[0]), np.abs(test.load)
    true = [test.truth["ft_loc_MPa"] for test in tests]
    assert len(tests) > 2 and strengths(written(tmp_path, as_text(*tests))) == pytest.approx(true, rel=0.05)


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        (("Deflection,Load", rows(FIRST)), "the unit is missing"),
        (("sila,przem", rows(FIRST)), "needs the column load_kN"),
        ((HEADER, "0,0", "1,1"), "at least 8 rows"),
        ((HEADER, *["1,5"] * 20), "at least 8 rows"),
        ((HEADER, *(f"{x},{20 - x}" for x in range(20))), "too few rows"),
        ((HEADER, rows(FIRST[:99]), "Crosshead (mm),Load (kN)", rows(FIRST[99:])), "another kind of gauge"),
    ],
)
def test_what_is_no_curve_is_refused_with_the_cause(parts, words, tmp_path):
    with pytest.raises(InputError, match=words):
        strengths(written(tmp_path, *parts))


def test_a_beams_measured_curve_is_of_one_specimen(tmp_path):
    table(GIRDER).to_csv(tmp_path / "beam.csv", index=False)
    path = written(tmp_path, HEADER, rows(FIRST), rows(SECOND))
    done = command("analyse", "beam.csv", "--measured", path, cwd=tmp_path)
    assert (done.returncode, "has 2 specimens" in done.stderr) == (2, True), done.stderr
