"""Cells as people write them: marks, classes and several numbers in one. Expected values are worked out by hand."""

# ruff: noqa: RUF001

import io

import numpy as np
import pandas as pd
import pytest

import shearcast
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.mixes import MIX
from shearcast.tables.table import frame_sheet, parse

BASE = {"bw_mm": 200, "d_mm": 400, "a_mm": 1200, "fc_MPa": 40, "As_mm2": 1600}
IN_INCHES = {"bw_mm": None, "d_mm": None, "bw_in": 200 / 25.4, "d_in": 16}


def frame(*changes, base=BASE):
    return pd.DataFrame([{k: v for k, v in (base | row).items() if v is not None} for row in changes])


def read(*changes, base=BASE, schema=BEAM):
    return parse(frame_sheet(frame(*changes, base=base)), schema)


def named(notes, header):
    """The rows, counted from 1, that have one of these notes about a column."""
    about = [rows for text, rows in notes.items() if f"column {header}" in text]
    return sorted({row for rows in about for row in rows.index[rows]})


def assert_reads(table, name, expected):
    assert list(table.messages()) == []
    assert table.caveats.doubts | table.caveats.uncovered == {}
    assert dict(zip(expected, table.values[name], strict=True)) == pytest.approx(expected, rel=2e-3)


def test_marks_of_bars_give_their_area():
    areas = {
        **{"3-25M": 1500, "2-30M + 1-20M": 1700, "2-D22": 775, "4HA20": 1256.6, "3Ф16": 603.2},
        **{"3 No. 9": 1935, "2Ø12,5": 245.4, "3T20,2T16": 1344.6, "2Ø12,5 + 2Ø10": 402.5, "４Φ２０": 1256.6},
        **{"4x25": 1963.5, "3 – 20 mm": 942.5, "2 phi 16": 402.1, "4N24": 1809.6, "3-20Ø": 942.5},
    }
    assert_reads(read(*({"As_mm2": None, "bars": mark} for mark in areas)), "As_mm2", areas)


def test_marks_of_stirrups_give_their_ratio():
    ratios = {
        **{"10M@200": 0.5, "5Ø6/m": 0.1414, "10Ø8/m'": 0.5027, "Ø8/20": 0.2513, "φ8 c/15": 0.3351},
        **{"Ø6.3 c/ 15": 0.2078, "Ø6,3 c/12,5": 0.2494, "2Ø8/150": 0.3351, "H10-200": 0.3927},
        **{
            "D10@100": 0.7133,
            "4-D13@200": 1.267,
            "Φ8@150(4)": 0.6702,
            "Ø6 ш.100": 0.2827,
            "Ø8 c/0,20": 0.2513,
        },
        **{"Φ８＠１５０（２）": 0.3351, "Ø8@50": 1.005, "HA8 e=15 cm": 0.3351, "#3 @ 8 in. o.c.": 0.3494},
        **{"1L-8@100": 0.2513, "8@100 c/c": 0.5027, "no stirrups": 0},
    }
    assert_reads(read(*({"stirrups": mark} for mark in ratios)), "rho_v_pct", ratios)


def test_a_bare_spacing_of_numbered_bars_is_in_inches_in_a_table_in_inches():
    ratios = {"No. 3 @ 10": 0.2795, "#4@12": 0.4232, "No 3 at 4": 0.6988}
    assert_reads(read(*(IN_INCHES | {"stirrups": mark} for mark in ratios)), "rho_v_pct", ratios)


@pytest.mark.parametrize(
    "change",
    [
        {"stirrups": "#3@10"},
        {"stirrups": "Ø8@50", "d_mm": 600},
        IN_INCHES | {"stirrups": "Ø8@10"},
        {"stirrups": "#8@200"},
        {"stirrups": "12H10-200"},
        {"stirrups": "5H10-200"},
        {"stirrups": "2cØ8/20"},
        {"stirrups": "Ø8@100/200"},
        {"stirrups": "G10@200"},
    ],
    ids=ascii,
)
def test_a_mark_with_two_readings_or_none_is_not_counted(change):
    table = read(change)
    assert table.values["rho_v_pct"].isna().all()
    assert named(table.caveats.incomplete, "stirrups") == [1]


def test_bars_that_cannot_be_read_are_a_fault_or_beside_strands_a_doubt():
    table = read({"As_mm2": None, "bars": "three big"}, {"As_mm2": None, "bars": "three big", "Aps_mm2": 500})
    assert table.problems[["row", "column"]].to_numpy().tolist() == [[1, "bars"]]
    assert "3T20" in table.problems["cause"][0]
    assert 2 in named(table.caveats.incomplete, "bars")


@pytest.mark.parametrize("steel", [{"As_mm2": 1600}, {"As_mm2": None, "rho_l_pct": 2}], ids=str)
@pytest.mark.parametrize(
    "bars",
    [[{"bars": "3T25"}, {"bars": "4T25"}], [{"bar_count": n, "bar_dia_mm": 25} for n in (3, 4)]],
    ids=str,
)
def test_bars_must_agree_within_a_tenth_with_an_area_or_a_ratio(steel, bars):
    table = read(*(steel | row for row in bars))
    assert table.sound["As_mm2"].tolist() == [1600, 1600]
    assert named(table.caveats.doubts, next(iter(bars[0]))) == [2]


def test_legs_beside_an_area_are_a_doubt_unless_each_leg_is_a_standard_bar():
    table = read(*({"Av_mm2": area, "legs": 2, "s_mm": 100} for area in (50, 100.5, 142, 78.5)))
    assert named(table.caveats.doubts, "Av_mm2") == [1, 4]


def test_a_class_gives_the_cylinder_strength():
    strengths = {"C30/37": 30, "C 32/40 XC3": 32, "25/30": 25, "M30": 24, "B25": 20, "В22,5": 18}
    table = read(*({"fc_MPa": None, "concrete_class": name} for name in strengths))
    assert_reads(table, "fc_MPa", strengths)
    assert table.caveats.assumed["fc_MPa"].all()


@pytest.mark.parametrize("name", ["C30", "M300", "M1", "C37/30"])
def test_a_class_that_does_not_say_its_specimen_is_not_guessed(name):
    assert read({"fc_MPa": None, "concrete_class": name}).problems["column"].tolist() == ["concrete_class"]


def test_a_measured_strength_wins_over_a_class_which_may_still_put_the_beam_out_of_scope():
    table = read(*({"concrete_class": name} for name in ("C30/37", "C30", "LC30/33", "geopolymer", None)))
    assert table.sound["fc_MPa"].tolist() == [40] * 5
    assert named(table.caveats.uncovered, "concrete_class") == [3]
    assert named(table.caveats.doubts, "concrete_class") == [4]
    assert named(table.caveats.notes, "concrete_class") == [1, 2, 3]


@pytest.mark.parametrize("detail", ["legs", "sh_mm", "strand_dia_mm", "fyh_MPa", "lf_df"])
def test_a_detail_of_something_that_the_table_lacks_is_a_doubt(detail):
    assert named(read({detail: {"legs": 2, "strand_dia_mm": 15.2}.get(detail, 200)}).caveats.doubts, detail)


def test_details_that_are_filled_down_a_column_say_nothing_of_a_beam_without_stirrups():
    table = read({"legs": 2, "fyv_MPa": 500, "stirrups": "R8@100"}, {"legs": 2, "fyv_MPa": 500})
    assert table.caveats.doubts | table.caveats.notes == {}


def test_a_mean_is_read_without_its_scatter():
    strengths = {"42.3 ± 1.8": 42.3, "42.3±4%": 42.3, "40 +/- 2": 40, "38.5 (±1.1)": 38.5, "35": 35}
    assert_reads(read(*({"fc_MPa": cell} for cell in strengths)), "fc_MPa", strengths)
    assert_reads(read({"fc_MPa": "42,3 +- 1,8"}), "fc_MPa", {"with commas": 42.3})


@pytest.mark.parametrize("name", ["V_demand_kN", "N_kN"])
def test_a_range_of_forces_is_not_taken_for_its_middle(name):
    assert read({name: "100 ± 50"}).problems["column"].tolist() == [name]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("d, mm (in.)", ["305 (12.0)", "305(12)", "305", "305 ± 2 (12.0 ± 0.1)", "305 (14.0)", "12.0 (305)"]),
        ("d, in. (mm)", ["12.0 (305)", "12 (300)", "12", "12 [305]", "12 (350)", "305 (12)"]),
    ],
)
def test_a_number_in_two_units_must_agree_with_itself(header, cells):
    table = read(*({"d_mm": None, header: cell} for cell in cells))
    assert table.sound["d_mm"].tolist() == pytest.approx([305] * 4, rel=1e-3)
    assert table.problems["cause"].str.contains("two numbers differ").tolist() == [True, True]


def test_a_unit_in_the_cells_may_have_any_spelling_but_must_be_the_headers():
    table = read(*({"fc_MPa": cell} for cell in ("40 N/mm²", "40 N/mm2", "40MPa", "40 ± 2 MPa", "40 ksi")))
    assert table.sound["fc_MPa"].to_dict() == dict.fromkeys([1, 2, 3, 4], 40)


def test_a_number_in_brackets_under_one_unit_is_a_fault():
    table = read({"d_mm": None, "d (mm)": 305}, {"d_mm": None, "d (mm)": "305 (12.0)"})
    assert table.problems["row"].tolist() == [2]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("b × h (mm)", "200 × 450"),
        ("bxh", "200x450"),
        ("h x b, mm", "450 X 200"),
        ("b×h×L (mm)", "200×450×3000"),
        ("b/h [cm]", "20/45"),
        ("b*h (m)", "0,20*0,45"),
        ("Section b×h (mm×mm)", "２００×４５０"),
        ("Width x Height", "200 mm x 450 mm"),
        ("Section", "200x450"),
        ("Cross-section (mm)", "200 × 450"),
        ("Size", "200 × 450 mm"),
        ("Size (mm)", "200x450x3000"),
    ],
    ids=ascii,
)
def test_several_sizes_in_a_cell_are_read_one_by_one(header, cell):
    table = read({"bw_mm": None, header: cell})
    assert_reads(table, "bw_mm", {cell: 200})
    assert_reads(table, "h_mm", {cell: 450})
    assert header in table.remarks[0]


def test_a_cell_that_does_not_split_is_a_fault_of_its_row():
    cells = ("200 x 400", "250 x 400", "200 x 400", "200", "200x400x3000", "T")
    table = read(*({"bw_mm": None, "d_mm": None, "b x d (mm)": cell} for cell in cells))
    assert table.sound[["bw_mm", "d_mm"]].to_numpy().tolist() == [[200, 400], [250, 400], [200, 400]]


def test_the_output_keeps_cells_that_say_more_than_a_number_and_can_be_read_again():
    text = 'Beam,b × h (mm),"d, mm (in.)",a/d,fc (MPa),As (mm2)\nA,200 × 450,400 (15.7),3,40 ± 2,1600\n'
    cells = pd.read_csv(io.StringIO(text))
    results, clean = (shearcast.predict(table, "hybrid") for table in (cells, frame({"h_mm": 450})))
    assert results["V_hybrid_kN"].tolist() == clean["V_hybrid_kN"].tolist()
    assert results.iloc[:, :7].to_dict() == cells.assign(V_hybrid_kN=clean["V_hybrid_kN"]).to_dict()
    pd.testing.assert_frame_equal(shearcast.predict(results, "hybrid"), results)


def test_a_design_check_reads_a_section_in_one_cell():
    forces = pd.DataFrame({"V_demand_kN": [150.0], "M_demand_kNm": [50.0]})
    section = {"a_mm": None, "fy_MPa": 420, "fyv_MPa": 420, "stirrups": "Ø10/15"}
    joined = frame(section | {"bw_mm": None, "b × h (mm)": "200 × 450"})
    clean = shearcast.design(forces, "aci318", sections=frame(section | {"h_mm": 450}))
    pd.testing.assert_frame_equal(shearcast.design(forces, "aci318", sections=joined), clean)
    in_one = shearcast.design(forces.join(joined), "aci318")
    pd.testing.assert_frame_equal(in_one.drop(columns=joined.columns), clean)
    assert in_one["b × h (mm)"].tolist() == ["200 × 450"]


def test_a_table_of_sections_in_inches_has_its_bare_spacings_in_inches():
    forces = pd.DataFrame({"V_demand_kN": [150.0], "M_demand_kNm": [50.0]})
    bare, clean = (frame(IN_INCHES | {"a_mm": None, "stirrups": mark}) for mark in ("#3@6", "#3@6 in"))
    pd.testing.assert_frame_equal(
        *(shearcast.design(forces, "aci318", sections=cells) for cells in (bare, clean))
    )


BEAM_CELLS = {
    **{"a_h": (2.7, 4), "av_mm": (1100, 700), "bf_bw": (2, 3), "rho_s_pct": (2, 3), "bars": ("2T32", "4T32")},
    **{"bar_count": (2, 4), "bar_dia_mm": (32, 20), "rho_p_pct": (0.5, 0.8), "Aps_mm2": (400, 700)},
    **{"Pe_kN": (400, 250), "sigma_cp_MPa": (4.5, 2), "stirrups": ("R8@100", "R12@100"), "legs": (2, 4)},
    **{"Av_mm2": (100.5, 226), "Av_leg_mm2": (50, 113), "stirrup_dia_mm": (8, 12), "s_mm": (100, 200)},
    **{"Av_s_mm2_per_m": (1000, 500), "rho_v_fyv_MPa": (2.1, 4), "rho_v_pct": (0.5, 1), "h_mm": (444, 600)},
    **{"Ah_mm2": (100, 200), "sh_mm": (200, 100), "rho_h_fyh_MPa": (1, 2), "fcu_MPa": (50, 70)},
    **{
        "concrete_class": ("C40/50", "C20/25"),
        "v_test_MPa": (1.5, 3),
        "ft_MPa": (4, 6),
        "V_test_kN": (120, 200),
    },
    **{"N_compression_kN": (100, 200), "fibre_kg_m3": (78, 40), "lf_df": (65, 40), "Vf_pct": (1, 2)},
    **{"fibre_index": (0.65, 1.3), "fibre_factor": (0.325, 0.65), "lf_mm": (39, 60), "df_mm": (0.6, 1)},
}
MIX_CELLS = {
    **{
        "cement_kg_m3": (800, 600),
        "water_kg_m3": (160, 240),
        "silica_fume_kg_m3": (200, 100),
        "sf_c": (0.25, 0.1),
    },
    **{
        "sf_b": (0.2, 0.1),
        "w_b": (0.16, 0.3),
        "sand_b": (1, 1.5),
        "sand_c": (1.25, 2),
        "sp_c": (0.025, 0.05),
    },
    **{"superplasticiser_kg_m3": (20, 40), "sp_b": (0.02, 0.04), "Vf_pct": (2, 1), "fibre_kg_m3": (156, 78)},
    **{"lf_mm": (13, 20), "df_mm": (0.2, 0.3), "lf_df": (65, 100), "fibre_type": ("straight", "hooked")},
    **{"straight_pct": (2, 3), "straight_l_mm": (13, 20), "fibre_index": (1.3, 2)},
}


@pytest.mark.parametrize(
    ("schema", "base", "cells"),
    [(BEAM, BASE, BEAM_CELLS), (MIX, {"w_c": 0.2}, MIX_CELLS)],
    ids=["beam", "mix"],
)
@pytest.mark.parametrize("seed", range(12))
def test_a_column_that_is_read_changes_the_row_or_is_named(schema, base, cells, seed):
    random = np.random.default_rng(seed)
    names = [str(name) for name in random.choice(list(cells), random.integers(3, 14), replace=False)]
    usual = base | {name: cells[name][0] for name in names}
    table = read({}, *({name: cells[name][1]} for name in names), base=usual, schema=schema)
    faulty, caveats = set(table.problems["row"]), table.caveats
    for row, name in enumerate(names, 2):
        is_named = row in named(caveats.doubts | caveats.notes, name)
        is_doubted = any(rows[row] and not rows[1] for rows in caveats.doubts.values())
        is_doubted |= name == "legs" and bool(caveats.incomplete)
        assert (
            row in faulty or is_named or is_doubted or not table.values.loc[row].equals(table.values.loc[1])
        ), name
