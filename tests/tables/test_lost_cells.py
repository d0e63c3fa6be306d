"""What a library or a code page can lose of a file never becomes a trusted number."""

import io
import struct
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from samples import shearcast

HEADER = ["Specimen", "bw (mm)", "d (mm)", "a/d", "fc (MPa)", "rho_l (%)", "fyv (MPa)", "ρv (%)"]
ROW = ["B1", 200, 400, 3, 40, 2, 420, 0.4]
ERROR = object()


def run(tmp_path, content, *options, command="predict"):
    (tmp_path / "lab").write_bytes(content)
    model = ["--model", "hybrid"] if command == "predict" else []
    return shearcast(command, "lab", *model, *options, cwd=tmp_path)


def predicted(tmp_path, content, *options):
    done = run(tmp_path, content, *options)
    assert done.returncode == 0, done.stderr
    return pd.read_csv(io.StringIO(done.stdout))


def as_csv(*rows, encoding="utf-8"):
    return "\n".join(",".join(map(str, row)) for row in rows).encode(encoding)


def record(kind, body=b""):
    """A record of [MS-XLSB] 2.1.4, of under 128 bytes."""
    code = [kind] if kind < 128 else [kind & 127 | 128, kind >> 7]
    return bytes([*code, len(body)]) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb_cell(column, value):
    place = struct.pack("<II", column, 0)
    if value is ERROR:
        return record(3, place + b"\x07")
    if isinstance(value, str):
        return record(6, place + wide(value))
    return record(5, place + struct.pack("<d", value))


def xlsb(*rows):
    sheet = record(129) + record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1)) + record(145)
    for number, row in enumerate(rows):
        sheet += record(0, struct.pack("<I", number) + bytes(13))
        sheet += b"".join(xlsb_cell(column, value) for column, value in enumerate(row))
    listed = record(156, struct.pack("<II", 0, 1) + wide("rId1") + wide("Beams"))
    relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

    def link(kind, target):
        attributes = f'Id="rId1" Type="{relations}/{kind}" Target="{target}"'
        return f"<Relationships><Relationship {attributes}/></Relationships>"

    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("_rels/.rels", link("officeDocument", "xl/workbook.bin"))
        archive.writestr("xl/_rels/workbook.bin.rels", link("worksheet", "worksheets/sheet1.bin"))
        archive.writestr("xl/workbook.bin", listed + record(144) + record(157, bytes(26)) + record(132))
        archive.writestr("xl/worksheets/sheet1.bin", sheet + record(146) + record(130))
    return buffer.getvalue()


def test_an_xlsb_row_with_an_empty_input_is_doubted(tmp_path):
    header, plain = [*HEADER[:-2], HEADER[-1]], [*ROW[:-2], 0]
    content = xlsb(header, plain, [*plain[:-1], ERROR], [ERROR, *plain[1:]])
    rows, twin = predicted(tmp_path, content), predicted(tmp_path, as_csv(header, plain))
    assert rows["in_range"].tolist() == [True, False, True]
    assert rows["V_hybrid_kN"][0] == twin["V_hybrid_kN"][0]
    assert "ρv (%)" in rows["notes"][1]
    refused = run(tmp_path, content, "--strict")
    assert (refused.returncode, "row 3: column ρv (%)" in refused.stderr) == (2, True)


def test_a_design_check_refuses_an_xlsb_table_with_an_empty_cell(tmp_path):
    content = xlsb([*HEADER, "V_demand_kN", "N_kN"], [*ROW, 100, 0], [*ROW, 100, ERROR])
    done = run(tmp_path, content, command="design")
    assert (done.returncode, "row 3, column N_kN" in done.stderr) == (2, True), done.stderr


def test_a_bending_curve_in_xlsb_is_refused_if_it_has_an_empty_cell(tmp_path):
    rows = [["CMOD (mm)", "Load (kN)"], [0, 0], [0.05, 15], [0.5, ERROR], [2.5, 18], [3.5, 16]]
    prism = ["--set", "b_mm=150", "--set", "h_mm=150", "--set", "span_mm=500"]
    done = run(tmp_path, xlsb(*rows), *prism, command="bending")
    assert (done.returncode, "save the file as xlsx" in done.stderr) == (2, True), done.stderr


@pytest.mark.parametrize("encoding", ["cp1253", "cp932", "gbk", "cp949", "cp950"])
@pytest.mark.parametrize("stirrups", ["ρv (%)", "ρv", "ρsv"])
def test_a_greek_symbol_in_a_code_page_is_read_or_doubted(tmp_path, encoding, stirrups):
    rows = [[*HEADER[:-2], stirrups], [*ROW[:-2], 0.4]]
    twin = predicted(tmp_path, as_csv(*rows)).iloc[0]
    guessed = predicted(tmp_path, as_csv(*rows, encoding=encoding)).iloc[0]
    told = predicted(tmp_path, as_csv(*rows, encoding=encoding), "--encoding", encoding).iloc[0]
    assert told.equals(twin)
    assert guessed["V_hybrid_kN"] == twin["V_hybrid_kN"] or not guessed["in_range"]


@pytest.mark.parametrize(
    ("encoding", "name", "serial"),
    [
        ("cp1252", "Träger Müller", "Prüfung"),
        ("cp1251", "Балка первая", "Номер"),
        ("gb18030", "试件", "序号"),
        ("cp932", "試験体", "番号"),
    ],
)
def test_names_in_a_common_code_page_need_no_option(tmp_path, encoding, name, serial):
    content = as_csv([*HEADER[:-2], serial], [name, *ROW[1:-2], 7], encoding=encoding)
    assert predicted(tmp_path, content)[["Specimen", serial, "in_range"]].iloc[0].tolist() == [name, 7, True]


def test_a_letter_far_down_a_file_decides_its_code_page(tmp_path):
    remark = "as cast " * 10_000
    rows = [[*ROW[:-2], remark]] * 4 + [["Müller", *ROW[1:-2], ""]]
    content = as_csv([*HEADER[:-2], "note"], *rows, encoding="cp1252")
    assert predicted(tmp_path, content)["Specimen"].iloc[-1] == "Müller"


def test_a_raised_footnote_mark_within_a_cell_is_no_digit(tmp_path):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.append(HEADER)
    book.active.append(ROW)
    book.active["B2"] = CellRichText("200", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    book.save(buffer)
    assert predicted(tmp_path, buffer.getvalue())["bw (mm)"].tolist() == [200]


def test_a_sheet_that_states_a_wrong_size_is_read_whole_with_its_hidden_rows(tmp_path):
    saved, edited = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADER, ROW, ROW]):
            sheet.write_row(number, 0, row)
        sheet.set_row(2, options={"hidden": True})
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(edited, "w") as target:
        assert b'ref="A1:H3"' in source.read("xl/worksheets/sheet1.xml")
        for part in source.namelist():
            target.writestr(part, source.read(part).replace(b'ref="A1:H3"', b'ref="A1:F2"'))
    done = run(tmp_path, edited.getvalue())
    assert pd.read_csv(io.StringIO(done.stdout))["ρv (%)"].tolist() == [0.4, 0.4]
    assert "from row 3" in done.stderr
