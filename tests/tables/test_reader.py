import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from samples import GIRDER, table
from shearcast import InputError
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.writer import write_csv, write_parts, write_table
from shearcast.tables.table import frame_sheet, parse, read_table

CLEAN = (
    "id,bw_mm,d_mm,a_mm,As_mm2,fc_MPa,Vf_pct\nBé1,100,250.5,1200,900,150.25,\nB2,120,300,900,1500,140,1.5\n"
)
COMMAS = CLEAN.replace(",", ";").replace(".", ",")


def read(tmp_path, content):
    path = tmp_path / "beams.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_table(path, BEAM)


def saved(method, **options):
    buffer = io.BytesIO()
    getattr(pd.read_csv(io.StringIO(CLEAN)), method)(buffer, index=False, **options)
    return buffer.getvalue()


FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "Windows-1252": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": COMMAS,
    "dots for thousands": COMMAS.replace("1200", "1.200"),
    "commas for thousands": CLEAN.replace("1200", '"1,200"'),
    "spaces for thousands": CLEAN.replace("1200", "1\u00a0200"),
    "title, blank rows and a footnote": "Series 4\n\n"
    + CLEAN.replace("B2", ",,,,,,\nB2")
    + "\n* cured hot\n",
    "upper case": CLEAN.replace("bw_mm", "BW_MM").replace("fc_MPa", " f'c (MPa) "),
    "units row": "id,bw,d,a,As,fc,Vf\n,mm,mm,mm,mm²,MPa,%\n" + CLEAN.split("\n", 1)[1],
    "units in cells": CLEAN.replace("1200", "1200 mm").replace("1.5\n", "1.5%\n"),
    "a total row": CLEAN + "Total,220,550.5,2100,2400,290.25,1.5\n",
    "missing marks": CLEAN.replace("150.25,", "150.25,N/A"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "xlsx": saved("to_excel", engine="xlsxwriter", startrow=2, startcol=1),
    "Parquet": saved("to_parquet"),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, form):
    found = read(tmp_path, FORMS[form])
    assert found.problems.empty
    assert list(found.values["id"]) == ["Bé1", "B2"]
    expected = [[100, 250.5, 1200, 900, 150.25, np.nan], [120, 300, 900, 1500, 140, 1.5]]
    np.testing.assert_array_equal(
        found.values[["bw_mm", "d_mm", "a_mm", "As_mm2", "fc_MPa", "Vf_pct"]], expected
    )


def test_units_convert_at_the_edge(tmp_path):
    found = read(
        tmp_path, "bw_in,d_m,a_in,As_in2,fc_psi,Ec_GPa,V_test_kip,fy_ksi\n4,0.5,60,2,20000,45,100,60\n"
    )
    columns = ["bw_mm", "d_mm", "As_mm2", "fc_MPa", "Ec_MPa", "V_test_kN", "fy_MPa"]
    np.testing.assert_allclose(
        found.values[columns].iloc[0], [101.6, 500, 1290.32, 137.895, 45000, 444.822, 413.685], rtol=1e-5
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (CLEAN.split("\n")[0], "no rows"),
        (CLEAN.replace("fc_MPa", "strength"), "needs the column fc_MPa"),
        (CLEAN.replace("fc_MPa", "fc_mm"), "column fc_mm: the unit is missing"),
        (CLEAN.replace("Vf_pct", "bw_in"), "bw_mm and bw_in both give bw_mm"),
        (CLEAN.replace("1.5\n", "1,5\n"), "row 3: more cells than the header"),
        (b"PK\x03\x04 cut short", "not a readable workbook"),
    ],
)
def test_an_unusable_file_is_refused_with_its_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


def test_a_problem_names_the_row_that_a_spreadsheet_shows(tmp_path):
    found = read(tmp_path, "Title\n\n" + CLEAN.replace("B2,120", "\nB2,12o"))
    with pytest.raises(InputError, match=r"beams.csv, row 6, column bw_mm: '12o' is not a number"):
        found.refuse_problems()


def test_a_number_that_could_be_read_two_ways_is_not_guessed(tmp_path):
    found = read(tmp_path, "bw_mm;d_mm;a_mm;As_mm2;fc_MPa\n100;300;900;1,234;150\n")
    assert "decimal or thousands" in found.problems["cause"].item()


@pytest.mark.parametrize(
    ("change", "column"),
    [
        ({"bw_mm": 0.08}, "bw_mm"),
        ({"bw_mm": None}, "bw_mm"),
        ({"fc_MPa": np.inf}, "fc_MPa"),
        ({"d_mm": 950}, "d_mm"),
        ({"Vf_pct": 0.02}, "Vf_pct"),
        ({"Vf_pct": None}, "Vf_pct"),
        ({"eps_t_loc": 0.4}, "eps_t_loc"),
        ({"fibre_type": "basalt"}, "fibre_type"),
        ({"fibre_type": "none"}, "fibre_type"),
        ({"bf_top_mm": 50}, "bf_top_mm"),
        ({"tf_top_mm": None}, "tf_top_mm"),
        ({"tf_top_mm": 800}, "tf_top_mm"),
    ],
)
def test_an_impossible_cell_is_found_in_its_own_row(change, column):
    problems = parse(frame_sheet(table(GIRDER, {}, change)), BEAM).problems
    assert problems[["row", "column"]].to_numpy().tolist() == [[2, column]]


@given(st.binary(max_size=60), st.integers(0, len(CLEAN)), st.sampled_from(["", "PAR1", "PK\x03\x04"]))
def test_any_bytes_give_a_table_or_a_clear_error(tmp_path_factory, noise, place, start):
    content = (start + CLEAN[:place]).encode() + noise + CLEAN[place:].encode()
    try:
        sound = read(tmp_path_factory.getbasetemp(), content).sound
    except InputError as error:
        assert "beams.csv" in str(error)
    else:
        assert np.isfinite(sound[["bw_mm", "d_mm", "a_mm", "fc_MPa"]]).all(axis=None)


def test_text_that_looks_like_a_formula_stays_text(tmp_path):
    frame = pd.DataFrame({"id": ["=1+1", "@x", "-5", "B-1"], "V": [-1.0, 2, 3, 4]})
    text = io.StringIO()
    write_csv(frame, text)
    expected = [["id", "V"], ["'=1+1", "-1"], ["'@x", "2"], ["-5", "3"], ["B-1", "4"]]
    assert list(csv.reader(io.StringIO(text.getvalue()))) == expected
    write_table(frame, tmp_path / "out.xlsx")
    assert list(pd.read_excel(tmp_path / "out.xlsx", engine="calamine", dtype=str)["id"]) == list(frame["id"])


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        (
            [{"=a": ['1,"x"\ny', ""], "n": [1, 2]}, {"=a": [None], "n": [0.1 + 0.2]}],
            [["'=a", "n"], ['1,"x"\ny', "1"], ["", "2"], ["", "0.3"]],
        ),
        ([{"ok": [True, None], "mixed": [1.5, "x"]}], [["ok", "mixed"], ["True", "1.5"], ["", "x"]]),
        ([{"V": [np.nan, 2.5]}], [["V"], [""], ["2.5"]]),
        ([{"id": [], "V": []}], [["id", "V"]]),
    ],
    ids=["parts", "kinds", "one column", "no rows"],
)
def test_a_written_table_reads_back_cell_for_cell(parts, expected):
    text = io.StringIO()
    write_parts(map(pd.DataFrame, parts), text)
    assert list(csv.reader(io.StringIO(text.getvalue()))) == expected
