"""Workbooks and text files as people lay them out: merges, headers of several rows, errors, and stray cells."""

import io
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
import xlwt

from shearcast import InputError
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files import limits
from shearcast.tables.files.reader import Reading
from shearcast.tables.files.writer import write_table
from shearcast.tables.mixes import MIX
from shearcast.tables.table import read_table

HEADER = ["Specimen", "bw (mm)", "d (mm)", "a/d", "fc (MPa)", "ρl (%)", "ρv (%)"]
ROW = ["B1", 200, 400, 3, 40, 2, 0.4]
TEXT = "\n".join(",".join(map(str, row)) for row in (HEADER, ROW)) + "\n"


def read(tmp_path, content, **reading):
    (tmp_path / "lab").write_bytes(content.encode() if isinstance(content, str) else content)
    return read_table(tmp_path / "lab", BEAM, Reading(**reading))


def xlsx(rows, edit=lambda book, sheet: None):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet("Beams")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        edit(book, sheet)
    return buffer.getvalue()


def odd_xlsx():
    def edit(book, sheet):
        sheet.merge_range("G2:G3", 0.004, book.add_format({"num_format": "0.0%"}))
        sheet.write_formula("G4", "=1/0", value="#DIV/0!")

    return xlsx([HEADER, *[ROW[:-1]] * 3], edit)


def odd_xls():
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Beams")
    for number, row in enumerate([HEADER, *[ROW[:-1]] * 3]):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    sheet.write_merge(1, 2, 6, 6, 0.004, xlwt.easyxf(num_format_str="0.0%"))
    sheet.row(3).set_cell_error(6, "#DIV/0!")
    book.save(buffer)
    return buffer.getvalue()


def odd_ods(error='calcext:value-type="error"'):
    def cells(row):
        return "".join(
            f'<table:table-cell office:value-type="string"><text:p>{x}</text:p></table:table-cell>'
            for x in row
        )

    last = [
        '<table:table-cell table:number-rows-spanned="2" office:value-type="percentage" office:value="0.004"/>',
        "<table:covered-table-cell/>",
        f"<table:table-cell {error}><text:p>#DIV/0!</text:p></table:table-cell>",
    ]
    rows = "".join(
        f"<table:table-row>{row}</table:table-row>"
        for row in [cells(HEADER), *(cells(ROW[:-1]) + end for end in last)]
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("content.xml", f'<body><table:table table:name="Beams">{rows}</table:table></body>')
    return buffer.getvalue()


def ods_with_error_as_zero():
    return odd_ods('office:value-type="float" office:value="0"')


@pytest.mark.parametrize("content", [odd_xlsx, odd_xls, odd_ods, ods_with_error_as_zero])
def test_a_merged_percentage_holds_for_its_rows_and_an_error_cell_is_a_fault(tmp_path, content):
    found = read(tmp_path, content())
    assert found.sound["rho_v_pct"].tolist() == [0.4, 0.4]
    assert found.problems.to_numpy().tolist() == [[4, "ρv (%)", "'#DIV/0!' is not a number"]]


def test_a_formula_that_was_saved_without_its_result_is_a_fault(tmp_path):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in (HEADER, [*ROW[:-1], "=0.2*2"]):
        book.active.append(row)
    book.save(buffer)
    for content in (buffer.getvalue(), xlsx([HEADER, [*ROW[:-1], "=0.2*2"]])):
        assert "NOT CALCULATED" in read(tmp_path, content).problems["cause"].item()


GROUPS = ["Specimen", "Geometry", "", "", "Concrete", "Longitudinal steel", "", "Stirrups", "", "Result"]
NAMES = ["", "b", "d", "a", "f'c", "ρ", "fy", "ρ", "fy", "Vu"]
UNITS = ["", "(mm)", "(mm)", "(m)", "(MPa)", "(%)", "(MPa)", "(%)", "(MPa)", "(kN)"]
VALUES = ["B1", 200, 400, 1.2, 40, 2, 550, 0.4, 300, 250]


def merged(book, sheet):
    sheet.merge_range("A1:J1", "Tests of steel fibre beams with stirrups")
    for cells, text in {
        "A2:A4": "Specimen",
        "B2:D2": "Geometry",
        "F2:G2": GROUPS[5],
        "H2:I2": "Stirrups",
    }.items():
        sheet.merge_range(cells, text)


def as_text(*rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    "content",
    [
        xlsx([[], GROUPS, NAMES, UNITS, VALUES], merged),
        as_text(["Table 3"], GROUPS, NAMES, UNITS, VALUES),
        as_text(GROUPS, NAMES, UNITS, [f"({n})" for n in range(1, 11)], VALUES),
        as_text(
            [
                "Name",
                "Width",
                "Effective depth",
                "Shear span",
                "",
                "",
                "",
                "Stirrup ratio",
                "",
                "Shear force",
            ],
            ["", "b", "d", "a", "fc", "ρl", "fy", "ρ", "fyw", "V"],
            [cell.strip("()") for cell in UNITS],
            VALUES,
        ),
    ],
    ids=["merged", "merges lost", "numbered", "names over symbols"],
)
def test_a_header_of_three_rows_says_whose_each_column_is(tmp_path, content):
    found = read(tmp_path, content)
    expected = {"id": "B1", "a_mm": 1200, "As_mm2": 1600, "fy_MPa": 550, "rho_v_pct": 0.4, "fyv_MPa": 300}
    assert found.values[[*expected, "V_test_kN"]].to_dict("records") == [expected | {"V_test_kN": 250}]
    assert all("row 1 speaks of fibres" in doubt for doubt in found.caveats.doubts)


def test_repeated_headers_are_dropped_and_headings_name_the_programme(tmp_path):
    block = [GROUPS, NAMES, UNITS]
    found = read(
        tmp_path, as_text(*block, ["Kani 1967"], VALUES, VALUES, [], *block, ["Moody et al."], VALUES)
    )
    assert found.values["programme"].to_dict() == {5: "Kani 1967", 6: "Kani 1967", 12: "Moody et al."}


@pytest.mark.parametrize(
    "second",
    ["Specimen,d (mm),bw (mm),a/d,fc (MPa),ρl (%),ρv (%)", ",in,in,-,ksi,%,%"],
    ids=["order", "units"],
)
def test_a_second_header_that_differs_is_refused_by_its_row(tmp_path, second):
    with pytest.raises(InputError, match="row 3: a second header"):
        read(tmp_path, TEXT + second + "\nB2,400,200,3,40,2,0.4\n")


def test_only_the_chosen_sheet_counts_against_the_limits(tmp_path):
    def gauges(book, sheet):
        wide = book.add_worksheet("Gauges")
        for row in range(3):
            wide.write_row(row, 0, range(3 * limits.MAX_COLUMNS))

    content = xlsx([HEADER, ROW], gauges)
    assert read(tmp_path, content).values["id"].tolist() == ["B1"]
    with pytest.raises(InputError, match="sheet 'Gauges': over the limit of 1,000 columns"):
        read(tmp_path, content, sheet="gauges")


@pytest.mark.parametrize(
    "content",
    [
        xlsx([HEADER, ROW], lambda book, sheet: sheet.write(59_000, 16_000, "x")),
        "\n".join([*(line + "," * 984 for line in TEXT.splitlines()), *[""] * 58_998, "," * 990 + "x"]),
    ],
    ids=["xlsx", "csv"],
)
def test_a_stray_far_cell_is_named_and_left_out(tmp_path, content):
    found = read(tmp_path, content)
    assert found.sheet.cells.shape == (1, 7)
    assert found.sheet.remarks == ("row 59001 was taken for a note or total and left out",)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TEXT + "B2,200,4\x0000,3,40,2,0.4", "row 3, column C: the cell holds a NUL byte"),
        (TEXT + "x" * 200_000 + ",200,400,3,40,2,0.4", "row 3, column A: the cell is over the limit"),
        (TEXT + 'B2,"200,400,3,40,2,0.4\nB3', "row 3: a quote is opened and never closed"),
        (TEXT + "B2,200,400,3,40,2,0.4\n" * 80 + "B3,200,400,3,40,2,0,4", "row 83: more cells"),
    ],
    ids=["NUL", "overlong", "quote", "wide"],
)
def test_a_refusal_names_its_place(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


def test_a_fault_in_a_workbook_names_its_sheet(tmp_path):
    content = xlsx([HEADER, [*ROW[:-1], "x"]], lambda book, sheet: book.add_worksheet("Other"))
    assert "lab, sheet 'Beams', row 2, column ρv (%)" in next(read(tmp_path, content).messages())


def test_text_too_long_for_a_workbook_is_refused_and_not_cut(tmp_path):
    with pytest.raises(InputError, match="row 3, column B: a workbook's cell holds 32,767"):
        write_table(pd.DataFrame({"V": [1, 2], "note": ["", "x" * 40_000]}), tmp_path / "out.xlsx")
    assert not list(tmp_path.iterdir())


WORDS = ["Web width", "Effective depth", "Shear span ratio", "Cylinder strength", "Steel ratio"]
SYMBOLS, THEIR_UNITS = ["b", "d", "a/d", "f'c", "ρl"], ["cm", "cm", "-", "MPa", "%"]
SPECIMENS = [[20, 40, 3, 40, 2], [15, 30, 2.5, 35, 1]]
WITH_UNITS = [f"{symbol} ({unit})" for symbol, unit in zip(SYMBOLS, THEIR_UNITS, strict=True)]


@pytest.mark.parametrize("saved", [xlsx, lambda rows: "\n".join(";".join(map(str, row)) for row in rows)])
@pytest.mark.parametrize(
    ("first_row", "columns"),
    [
        (["Specimen", "A", "B"], [WITH_UNITS, *SPECIMENS]),
        (["", "A", "B"], [WITH_UNITS, *SPECIMENS]),
        (["No.", "Specimen", "A", "B"], [range(1, 6), WITH_UNITS, *SPECIMENS]),
        (["Property", "Unit", "A", "B"], [WORDS, THEIR_UNITS, *SPECIMENS]),
        (["Specimen", "Symbol", "Unit", "A", "B"], [WORDS, SYMBOLS, THEIR_UNITS, *SPECIMENS]),
        (["Parameter", "A", "B", "Unit"], [SYMBOLS, *SPECIMENS, THEIR_UNITS]),
    ],
)
def test_specimens_in_columns_are_turned(tmp_path, saved, first_row, columns):
    rows = [["Table 2. The beams"], first_row, *zip(*columns, strict=True), ["Cast in one batch"]]
    table = read(tmp_path, saved(rows))
    assert table.sound[["id", "bw_mm", "a_mm", "fc_MPa", "As_mm2"]].to_numpy().tolist() == [
        ["A", 200, 1200, 40, 1600],
        ["B", 150, 750, 35, 450],
    ]
    assert any("turned" in remark for remark in table.sheet.remarks)
    assert [row for row, _ in table.sheet.asides] == [1, 8]


def test_mixes_in_columns_are_turned(tmp_path):
    rows = "Material (kg/m3),M1,M2\nCement,800,700\nSilica fume,200,70\nSand,1040,1050\nWater,176,175\n"
    (tmp_path / "mixes").write_text(rows)
    mixes = read_table(tmp_path / "mixes", MIX).sound
    assert mixes[["id", "w_c", "sf_c"]].to_numpy().tolist() == [["M1", 0.22, 0.25], ["M2", 0.25, 0.1]]


def test_specimens_that_are_named_like_symbols_do_not_turn_a_table(tmp_path):
    rows = [HEADER, *([name, *ROW[1:]] for name in ("A", "B", "D", "As", "SF", "HF", "TF", "PE", "S2"))]
    assert len(read(tmp_path, xlsx(rows)).sound) == 9
