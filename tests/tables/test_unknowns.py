"""The unknown is doubted. All beams and mixes here are made up."""

import io
import string
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import shearcast as api
from samples import shearcast
from shearcast import InputError
from shearcast.core.notes import Kind
from shearcast.results.caveats import RowCaveats
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import Reading, sheet_of
from shearcast.tables.loadings import LOADED_BEAM
from shearcast.tables.table import frame_sheet, parse

NAMES = ["B1", "B2", "B3"]
OURS = {"id": NAMES, "bw_mm": 200, "d_mm": 360, "a_mm": [900, 1080, 1260], "As_mm2": 1500, "fc_MPa": 35}
THEIRS = {"Beam": NAMES, "b (mm)": 200, "d (mm)": 360, "a/d": [1.5, 2.5, 3], "ρl (%)": 2, "f'c (MPa)": 35}
UHPC = {"fc_MPa": 150, "bw_mm": 100, "h_mm": 400, "As_mm2": 2000}
CLEAN = [
    OURS | {"rho_v_pct": [0, 0.3, 0.6], "fyv_MPa": 550, "ag_mm": 10, "h_mm": 450, "N_kN": -200},
    OURS | UHPC | {"Vf_pct": [1, 2, 3], "fibre_type": "hooked", "lf_mm": 30, "df_mm": 0.375},
    OURS | UHPC | {"Vf_pct": 2, "ft_loc_MPa": 6, "Aps_mm2": 500, "fpe_MPa": [0, 800, 1000]},
    THEIRS | {"Stirrups": ["Ø8/200", "R6@150", "none"], "fyv (MPa)": 300, "bf (mm)": 600, "hf (mm)": 100},
    THEIRS | {"Asv (mm2)": 100, "s (mm)": [150, 200, 250], "Plate width (mm)": 60, "Vu (kN)": 200},
    THEIRS | {"Stirrup diameter (mm)": 6, "Legs": 4, "Spacing (mm)": 200, "Vf (%)": [0, 0.5, 1], "lf/df": 80},
]


def workbook(*sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for place, rows in enumerate(sheets):
        page = book.create_sheet(f"Part {place + 1}") if place else book.active
        for row in rows:
            page.append(list(row))
    book.save(content)
    return content.getvalue()


def rows_of(frame):
    return [list(frame), *frame.to_numpy().tolist()]


def read(*sheets, columns=None):
    return parse(sheet_of(workbook(*sheets), "beams.xlsx", BEAM, reading=Reading(columns or {})), BEAM)


def unread(table):
    return {note: rows.tolist() for note, rows in table.caveats.doubts.items() if note.kind is Kind.UNREAD}


def random_header(random, header):
    letters = random.choice(
        [string.ascii_lowercase, string.ascii_uppercase + "123_", "жщюяэъ", "가나다라마바"]
    )
    word = "".join(random.choice(list(letters), random.integers(3, 9)))
    unit = header[header.index(" (") :] if " (" in header else "_" + header.rpartition("_")[2]
    return random.choice([word, word + unit, f"{word} index", f"Test {word}", f"{word} error{unit}"])


def hidden(random, clean, header):
    """The sheets of a workbook in which one column has lost its place, and how."""
    cells, rest, key = clean[header], clean.drop(columns=header), clean.columns[0]
    label = random.choice([header, random_header(random, header)])
    form = random.choice([f"{label} = {{}}", f"{label}: {{}}", f"with {{}} {label}", "{}"])
    remark = random.choice(["Remarks", "note", "notes", "Comments", "Type"])
    other = pd.DataFrame({key: clean[key], label: cells})
    ways = {
        "header": [rows_of(clean.rename(columns={header: random_header(random, header)}))],
        "remark": [rows_of(rest.assign(**{remark: cells.map(form.format)}))],
        "line": [[[form.format(cells[1])], [], *rows_of(rest)]],
        "sheet": [rows_of(rest), rows_of(other)],
        "turned sheet": [rows_of(rest), list(zip(*rows_of(other), strict=True))],
    }
    way = random.choice(list(ways))
    return ways[way], f"{header} by {way}: {label}, {form}"


def outcomes(seed, count):
    """For each spoilt table: how it was spoilt, and whether a row that may be in range has changed.

    The model's own range would hide most of these, so a row counts unless the reader has marked it.
    """
    random = np.random.default_rng(seed)
    for clean in map(pd.DataFrame, CLEAN):
        truth = read(rows_of(clean))
        assert truth.caveats.doubts == {} and truth.problems.empty
        for header in random.choice(clean.columns[1:].drop("Vu (kN)", errors="ignore"), count):
            sheets, way = hidden(random, clean, header)
            try:
                table = read(*sheets)
            except InputError:
                continue
            rows = table.values.index
            trusted = RowCaveats.of(table.caveats, rows).trusted & rows.isin(table.sound.index)
            ours, theirs = (one.values.drop(columns="note").astype(str).fillna("") for one in (truth, table))
            yield way, (trusted & (ours.to_numpy() != theirs.to_numpy()).any(axis=1)).any()


def test_wherever_a_column_is_hidden_no_row_is_both_in_range_and_changed():
    answered = list(outcomes(0, 20))
    assert len(answered) > 40
    assert [way for way, is_wrong in answered if is_wrong] == []


@pytest.mark.parametrize(
    "harmless",
    [
        {"Year": 1999, "Author": "Series A", "Test date": "2020-03-01", "#": [4, 5, 6], "Operator": "A"},
        {"Vcr (kN)": 60, "Midspan deflection (mm)": 9, "δu (mm)": 9, "Mu (kNm)": 100, "Cover (mm)": 25},
        {"V_mine (kN)": 99, "VACI (kN)": 99, "Vexp/Vpred": 1.1, "XGBoost": 99, "As' (mm2)": 0},
        {"Remarks": ["control specimen", "failed in diagonal tension, see Fig. 3", "no web openings"]},
        {
            "Odd": ["", "-", "n/a"],
            "Even": ["Series A (1990)", "Series B et al.", "2020-03-01"],
            "M_demand_kNm": 9,
        },
        {"Vu (kN)": [90, 100, 120], "Vteor (kN)": 80, "Odd": [1.12, 1.25, 1.5], "Prédiction (kN)": 85},
    ],
    ids=ascii,
)
def test_what_is_harmless_leaves_no_doubt(harmless):
    assert read(rows_of(pd.DataFrame(THEIRS | harmless))).caveats.doubts == {}


@pytest.mark.parametrize(
    "header",
    ["Odd", "Duct index", "Concrete volume", "Stirrup error", "Concrete strength (deck)", "V steel", "z (%)"],
)
def test_a_header_matches_as_a_whole_or_not_at_all(header):
    table = read(rows_of(pd.DataFrame(OURS | {header: [0.5, 0, None]})))
    assert [(note.column, rows) for note, rows in unread(table).items()] == [(header, [True, True, False])]
    assert table.values.equals(read(rows_of(pd.DataFrame(OURS))).values)


@pytest.mark.parametrize(
    ("line", "is_doubted"),
    {
        "Table 2. Shear tests on 12 beams, at 28 days (2019)": False,
        "Project: Riverside car park, level 3": False,
        "Notes: 1 mm = 0.0394 in.; 1 MPa = 145 psi": False,
        "Beams without stirrups": False,
        "sep=": False,
        "DT = diagonal tension failure": False,
        "All with Ø8/200": True,
        "xyz = 2000": True,
        "Beams with stirrups": True,
        "GFRP bars, no stirrups": True,
    }.items(),
    ids=ascii,
)
def test_a_line_by_the_table_may_name_it_but_not_add_to_it(line, is_doubted):
    assert bool(unread(read([[line], [], *rows_of(pd.DataFrame(THEIRS))]))) == is_doubted


def test_another_sheet_is_a_doubt_only_for_the_beams_of_which_it_says_more():
    beams = rows_of(pd.DataFrame(THEIRS))
    assert list(unread(read(beams, [["Beam", "Odd"], ["B2", 8]])).values()) == [[False, True, False]]
    assert list(unread(read(beams, [["Steel"], ["fyv (MPa)", 300]])).values()) == [[True] * 3]
    assert unread(read(beams, [["Beam", "Vu (kN)", "Deflection (mm)"], ["B2", 80, 4]])) == {}
    assert (
        unread(read(beams, rows_of(pd.DataFrame(THEIRS | {"Beam": ["C1", "C2", "C3"], "ρv (%)": 1})))) == {}
    )


def test_one_message_names_all_that_is_unread_and_one_flag_lifts_it(tmp_path):
    beams = pd.DataFrame(THEIRS | {"Odd": 1, "Even": 2, "Remarks": "cast in frost"})
    beams["Bar type"] = ["steel", "steel", "GFRP"]
    (tmp_path / "beams.xlsx").write_bytes(workbook(rows_of(beams), [["Beam", "Third"], ["B1", 3]]))

    def run(*flags):
        done = shearcast("predict", "beams.xlsx", "--model", "hybrid", *flags, cwd=tmp_path)
        return pd.read_csv(io.StringIO(done.stdout))["in_range"].tolist(), done.stderr.splitlines()

    in_range, lines = run()
    (line,) = (line for line in lines if "--ignore-unread" in line)
    assert in_range == [False] * 3 and all(name in line for name in ("Odd", "Even", "Remarks", "Part 2"))
    assert run("--ignore-unread")[0] == [True, True, False]
    shearcast("check", "beams.xlsx", "--ignore-unread", "--save", "reading.yaml", cwd=tmp_path)
    assert run("--reading", "reading.yaml")[0] == [True, True, False]
    assert api.predict(beams, "hybrid", columns={"*": ""})["in_range"].tolist() == [True, True, False]


@pytest.mark.parametrize(
    ("change", "header"),
    [
        ({"ρl (%)": None, "Bars": [4, 3, 2], "Bar diameter (mm)": 20}, "Bars"),
        ({"ρl (%)": None, "p": [4, 3, 2], "Bar diameter (mm)": 20}, "p"),
        ({"a/d": None, "Span/depth ratio": 3, "L (m)": 1.08}, "Span/depth ratio"),
        ({"Stirrup bar area (mm2)": 50.3, "s (mm)": 100}, "Stirrup bar area (mm2)"),
        ({"ρl (%)": None, "Area per bar (mm2)": 314}, "As_mm2 or Aps_mm2"),
        ({"a/d": None, "Span to depth ratio": 6}, "Span to depth ratio"),
        ({"a/d": None, "a (mm)": 1800, "Span (mm)": 1800}, "a (mm)"),
    ],
    ids=ascii,
)
def test_a_meaning_that_its_neighbours_contradict_is_a_question(change, header):
    cells = {name: values for name, values in (THEIRS | change).items() if values is not None}
    with pytest.raises(InputError) as refusal:
        read(rows_of(pd.DataFrame(cells)))
    assert list(refusal.value.asked) == [header]


@pytest.mark.parametrize("span", [{"span_ft": 10}, {"Span (in)": 120}, {"span_m": 3.048}])
def test_an_analysis_reads_its_span_in_any_unit(span):
    table = parse(frame_sheet(pd.DataFrame(OURS | span | {"loads": [1, 2, None]})), LOADED_BEAM)
    assert table.sound["span_mm"].tolist() == pytest.approx([3048] * 3)
    assert table.sound["loads"].tolist()[:2] == ["1", "2"]


@pytest.mark.parametrize(
    ("cells", "is_doubted"), [(NAMES, False), (["R6-150", "R8-150", "R8-100"], True), ([0, 1, 2], True)]
)
def test_a_first_column_of_names_needs_no_known_header(cells, is_doubted):
    beams = pd.DataFrame(THEIRS | {"Beam": cells}).rename(columns={"Beam": "Odd"})
    assert bool(unread(read(rows_of(beams)))) == is_doubted


@pytest.mark.parametrize(
    ("change", "name", "value"),
    [
        ({"Fibre volume fraction (%)": 0.1}, "Vf_pct", 0.1),
        ({"Height in (mm)": 400}, "h_mm", 400),
        ({"Hooked-end steel fibres, Vf (%)": 1}, "fibre_type", "hooked"),
        ({"Vf (%)": 0.5, "Direct tensile strength (MPa)": 4}, "ft_direct_MPa", 4),
        ({"Shear links": 'Ø 3/8" @ 15 cm'}, "rho_v_pct", pytest.approx(200 * 71.26 / 200 / 150, rel=1e-3)),
    ],
    ids=ascii,
)
def test_words_in_a_header_are_not_taken_for_units_nor_lost(change, name, value):
    table = read(rows_of(pd.DataFrame(THEIRS | change)))
    assert table.caveats.doubts == {} and table.sound[name].tolist() == [value] * 3


def test_fibres_of_two_shapes_are_read_with_the_mix():
    mix = {"w/c": 0.2, "Straight fibres (%)": 1, "Hooked fibres (%)": 0.5}
    table = read(rows_of(pd.DataFrame(OURS | UHPC | mix)))
    assert table.mix.values.loc[2, ["straight_pct", "hooked_pct"]].tolist() == [1, 0.5]


@pytest.mark.parametrize(("cells", "is_doubted"), [([3, 3, 2], True), ([7, 8, 9], False)])
def test_numbers_that_repeat_name_no_rows(cells, is_doubted):
    assert bool(unread(read(rows_of(pd.DataFrame(THEIRS | {"Qty": cells}))))) == is_doubted


def test_a_stored_reading_finds_its_column_under_another_label():
    rows = [["", "", "", "", "", "", "Odd things"], *rows_of(pd.DataFrame(THEIRS | {"Qq": 0.3}))]
    assert read(rows, columns={"Qq": "rho_v_pct"}).values["rho_v_pct"].tolist() == [0.3] * 3


def test_a_mix_is_doubted_in_the_same_way():
    mix = {"w/c": 0.22, "sf/c": 0.25, "Vf (%)": 2, "Slump flow (mm)": 250, "Cement type": "CEM I 52.5"}
    assert api.tension(pd.DataFrame([mix, mix | {"Odd": 3}]))["in_range"].tolist() == [True, False]


@pytest.mark.parametrize(
    ("change", "is_doubted"),
    [
        ({"ρv (%)": 0.3, "Remarks": "with stirrups"}, False),
        ({"ρv (%)": 0.3, "Remarks": "stirrups yielded, tested by AB"}, False),
        ({"ρv (%)": 0, "Remarks": "no stirrups"}, False),
        ({"ρv (%)": 0.3, "Remarks": "no stirrups"}, True),
        ({"ρv (%)": 0.3, "Remarks": "ohne Bügel"}, True),
        ({"ρv (%)": 0.3, "Remarks": "stirrups in the left span"}, True),
        ({"Remarks": "As is per bar"}, True),
        ({"Mix": "with 78 kg of 65/35"}, True),
        ({"Series": "with links"}, True),
        ({"Failure mode": "stirrup rupture"}, True),
    ],
    ids=ascii,
)
def test_text_may_not_limit_or_contradict_what_the_row_has(change, is_doubted):
    assert bool(unread(read(rows_of(pd.DataFrame(THEIRS | change))))) == is_doubted


def test_a_comment_on_a_cell_and_the_name_of_the_sheet_count():
    def doubts(title="Tests 2", **comments):
        book = openpyxl.load_workbook(io.BytesIO(workbook(rows_of(pd.DataFrame(THEIRS)))))
        book.active.title = title
        for cell, text in comments.items():
            book.active[cell].comment = openpyxl.comments.Comment(text, "A")
        book.save(content := io.BytesIO())
        return list(unread(parse(sheet_of(content.getvalue(), "beams.xlsx", BEAM), BEAM)).values())

    assert doubts(A2="Author:\ncontrol specimen") == []
    assert doubts(A3="R8@150") == [[False, True, False]]
    assert doubts(F1="on cubes") == doubts("GFRP beams") == [[True] * 3]


@pytest.mark.parametrize(
    "other",
    [
        [["Beam", "Odd"], ["B1 to B3", "R8@150"]],
        [["All beams were frozen."]],
        [["Symbol", "Is"], ["f'c", "cubes"]],
    ],
)
def test_a_sheet_without_the_beams_names_may_still_speak_of_them(other):
    assert [True] * 3 in unread(read(rows_of(pd.DataFrame(THEIRS)), other)).values()


def test_a_doubt_from_beside_the_table_outlives_its_results(tmp_path):
    beams = pd.DataFrame(THEIRS | {"a/d": 3}).to_csv(index=False)
    (tmp_path / "0.csv").write_text("All with R8@150\n" + beams, encoding="utf-8")
    for turn, flags in enumerate([[], [], [], ["--ignore-unread"], []]):
        shearcast(
            "predict", f"{turn}.csv", "--model", "hybrid", "--out", f"{turn + 1}.csv", *flags, cwd=tmp_path
        )
        assert pd.read_csv(tmp_path / f"{turn + 1}.csv")["in_range"].tolist() == [turn > 2] * 3


def test_a_comment_in_an_ods_file_counts_without_its_author():
    def row(cells, comment=""):
        note = f"<office:annotation><dc:creator>Qq</dc:creator><text:p>{comment}</text:p></office:annotation>"
        texts = (f"{note * bool(comment)}<text:p>{cell}</text:p>" for cell in cells)
        return (
            "<table:table-row>"
            + "".join(f"<table:table-cell>{text}</table:table-cell>" for text in texts)
            + "</table:table-row>"
        )

    rows = "".join(map(row, rows_of(pd.DataFrame(OURS)), ["", "control", "R8@150", ""]))
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", f'<body><table:table table:name="A">{rows}</table:table></body>')
    assert list(unread(parse(sheet_of(content.getvalue(), "beams.ods", BEAM), BEAM)).values()) == [
        [False, True, False]
    ]


def test_a_class_may_stand_under_a_strength_in_mpa():
    assert read(rows_of(pd.DataFrame(THEIRS | {"f'c (MPa)": "C30/37"}))).sound["fc_MPa"].tolist() == [30] * 3
