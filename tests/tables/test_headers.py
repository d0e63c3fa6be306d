"""Other people's headers, units and stand-ins. Each expected value is worked out by hand."""

# ruff: noqa: RUF001

import io
import re
import shlex

import numpy as np
import pandas as pd
import pytest

import shearcast as api
from shearcast import InputError
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns import names
from shearcast.tables.columns.vocabulary import vocabulary
from shearcast.tables.loadings import LOADED_BEAM
from shearcast.tables.mixes import MIX
from shearcast.tables.table import frame_sheet, parse

BASE = {"bw_mm": 200, "d_mm": 400, "a_mm": 1200, "fc_MPa": 40, "As_mm2": 1600}
UHPC = {"fc_MPa": 150, "h_mm": 450}
NO_STEEL = {"As_mm2": None}


def frame(*changes):
    rows = [{k: v for k, v in (BASE | change).items() if v is not None} for change in changes]
    return pd.DataFrame(rows)


def read(change, schema=BEAM, columns=None):
    cells = pd.read_csv(io.StringIO(change)) if isinstance(change, str) else frame(change)
    return parse(frame_sheet(cells, columns=columns), schema)


def assert_reads(found, expected):
    assert list(found.messages()) == []
    assert found.caveats.doubts | found.caveats.uncovered == {}
    close = {
        k: v if isinstance(v, str) else pytest.approx(v, rel=2e-3, nan_ok=True) for k, v in expected.items()
    }
    assert found.values[list(expected)].iloc[0].to_dict() == close


@pytest.mark.parametrize(
    ("term", "headers"),
    {
        "bw_mm": ["$b_w$ (mm)", "Width of web, bw [mm]", "Web thickness", "(3) bw, mm", "Beam width b/mm"],
        "d_mm": ["h0 (mm)", "EffectiveDepth", "Effective depth, D (mm)", "d_eff"],
        "h_mm": ["Overall depth D (mm)", "Beam height"],
        "a_d": [
            "Shear span-to-depth ratio (a/d)",
            "a:d",
            "λ = a/d",
            "ShearSpanToDepthRatio",
            "Shear-span ratio λ",
        ],
        "fc_MPa": ["f′c (N/mm²)", r"f_c^{\prime}", "Compressive strength of concrete", "fcm,cyl"],
        "fcu_MPa": ["Cube strength, fc (MPa)", "fc,cube"],
        "rho_w_pct": ["Percentage of tensile reinforcement", "100As/bd", "Longitudinal: ρ (%)"],
        "rho_v_pct": ["Web reinforcement ratio", "Stirrups: ρ (%)", "Trans. reinf. (%)"],
        "rho_h_pct": ["Horizontal web reinforcement ratio (%)"],
        "fyv_MPa": ["Yield strength of stirrups", "Stirrups: fy (MPa)", "f_yw"],
        "rho_v_fyv_MPa": ["ρv·fyv (MPa)", "ρv × fy", "ρwfyw"],
        "Vf_2_pct": ["Vf2 (%)", "Second fibre: volume (%)"],
        "harmless.compression_steel": ["As' (mm2)", "A′s", "ρ' (%)", "Compression steel area, As (mm2)"],
        "outside.frp": ["Modulus of elasticity, Ef (GPa)", "GFRP ratio (%)"],
        "harmless.predictions": ["Predicted shear strength (kN)"],
        "harmless.results": ["Shear strength, Vn (kN)", "Crack width (mm)"],
    }.items(),
)
def test_the_fields_symbols_and_long_names_are_known(term, headers):
    for header in headers:
        name = names.read(header)
        assert next(sense.term for sense in name.senses if names.fits(sense.term, name.unit)) == term, header


def test_every_entry_of_the_vocabulary_is_a_column_that_can_be_read():
    entries = {term for term in vocabulary().words if "." not in term}
    assert entries <= {column.name for schema in (LOADED_BEAM, MIX) for column in schema.readable}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"Asv (mm²)": 100, "sv (mm)": 250}, {"rho_v_pct": 0.2}),
        ({"Stirrups: Asw (mm²)": 100, "Stirrups: s (mm)": 250}, {"rho_v_pct": 0.2}),
        (NO_STEEL | {"Tension bars": "D25×3本"}, {"As_mm2": 1520.1}),
        ({"Av": 100, "s": 250}, {"rho_v_pct": 0.2}),
        ({"Stirrup diameter (mm)": 8, "Spacing (cm)": 10, "No. of legs": 4}, {"rho_v_pct": 1.005}),
        ({"φv (mm)": 8, "s (mm)": 100}, {"rho_v_pct": 0.5027}),
        ({"Asv1 (mm2)": 50, "s (mm)": 100}, {"rho_v_pct": 0.5}),
        ({"Asw/s (cm²/m)": 10}, {"rho_v_pct": 0.5}),
        ({"Av/s (mm2/mm)": 1.0}, {"rho_v_pct": 0.5}),
        ({"Stirrups": "R8@100"}, {"rho_v_pct": 0.5027}),
        ({"Shear reinforcement": '#3 @ 6"'}, {"rho_v_pct": 0.4659}),
        ({"Stirrups": "4L-8mm@100c/c"}, {"rho_v_pct": 1.005}),
        ({"fc_MPa": 30, "Vf (%)": 1.5, "lf/df": 70}, {"lf_mm": 35, "df_mm": 0.5}),
        ({"Stirrups": "none"}, {"rho_v_pct": 0}),
        ({"Stirrups": "yes", "ρv (‰)": 4}, {"rho_v_pct": 0.4}),
        ({"ρv·fyv (MPa)": 2, "fyv (MPa)": 500}, {"rho_v_pct": 0.4}),
        ({"ρv fyv (psi)": 304.6}, {"rho_v_pct": 0.5}),
        ({"ρv·fyv (MPa)": 2, "ρv (%)": 0.5}, {"fyv_MPa": 400}),
        ({"rho_v_pct": 0.3, "s (mm)": "varies"}, {"rho_v_pct": 0.3}),
        ({"Ah (mm2)": 100, "sh (mm)": 200}, {"rho_h_pct": 0.25}),
        (NO_STEEL | {"Tension bars": "3T20 + 2T16"}, {"As_mm2": 1344.6}),
        (NO_STEEL | {"Number of bars": 4, "Bar diameter (mm)": 25}, {"As_mm2": 1963.5}),
        (NO_STEEL | {"ρl (%)": 2, "ρw (%)": 0.3}, {"As_mm2": 1600, "rho_v_pct": 0.3}),
        (NO_STEEL | {"rho_l_pct": 2, "rho_w_pct": 0.3, "fyw_MPa": 400}, {"As_mm2": 1600, "rho_v_pct": 0.3}),
        (NO_STEEL | {"ρw (%)": 2, "ρs (%)": 0.3, "fyt (MPa)": 300}, {"As_mm2": 1600, "fyv_MPa": 300}),
        (NO_STEEL | {"ρw (%)": 2, "ρv (%)": 0.3}, {"As_mm2": 1600, "rho_v_pct": 0.3}),
        ({"ρw (%)": 2}, {"rho_v_pct": np.nan}),
        ({"ρw (%)": 0.3, "fyw (MPa)": 400}, {"rho_v_pct": 0.3}),
        ({"ρf": 0.02}, {"As_mm2": 1600, "Vf_pct": np.nan}),
        (NO_STEEL | {"ρl (%)": 2, "ρp (%)": 0.5, "fpe": 1000}, {"As_mm2": 1600, "Aps_mm2": 400}),
        (NO_STEEL | {"ρl (%)": 0.3, "Ap (mm2)": 800, "σp (MPa)": 900}, {"As_mm2": 240, "fpe_MPa": 900}),
        (UHPC | {"Aps (mm2)": 900, "σcp (MPa)": 10}, {"fpe_MPa": 1000}),
        ({"Aps (mm2)": 500, "Prestressing force (kN)": 550}, {"fpe_MPa": 1100}),
        (
            UHPC | NO_STEEL | {"ρt (%)": 3, "σp (MPa)": 12.4},
            {"Aps_mm2": 1000, "As_mm2": 1400, "fpe_MPa": 1116},
        ),
        (UHPC | {"Fibre dosage (kg/m³)": 156, "lf": 13, "Aspect ratio": 65}, {"Vf_pct": 2, "df_mm": 0.2}),
        (UHPC | {"Vf": 0.02, "df (mm)": 0.5, "lf/df": 60}, {"Vf_pct": 2, "lf_mm": 30}),
        (UHPC | {"Fibre type": "Hooked-end steel", "λ": 1.3}, {"fibre_type": "hooked", "Vf_pct": 2}),
        (UHPC | {"F": 0.65}, {"Vf_pct": 2}),
        (UHPC | {"Vf (%)": 1, "RI": 0.8}, {"df_mm": 13 / 80}),
        (UHPC | {"Vf (%)": 2, "ft (MPa)": 9}, {"ft_direct_MPa": 9}),
        ({"fc_MPa": 90, "fsp (MPa)": 5, "ft (MPa)": 4}, {"ft_split_MPa": np.nan, "ft_direct_MPa": np.nan}),
        ({"fc_MPa": None, "fcu (MPa)": 100}, {"fc_MPa": 85}),
        ({"fcu (MPa)": 55}, {"fc_MPa": 40}),
        ({"fc_MPa": None, "fck (MPa)": 32, "fcm (MPa)": 40}, {"fc_MPa": 40}),
        ({"f'c (psi)": 5802}, {"fc_MPa": 40}),
        ({"vu (MPa)": 1.5}, {"V_test_kN": 120}),
        ({"Shear strength": 1.5}, {"V_test_kN": 120}),
        ({"Vexp": -120_000}, {"V_test_kN": 120}),
        ({"a_mm": None, "h (mm)": 450, "a/h": 2}, {"a_mm": 900}),
        ({"a_mm": None, "λ": 2.5}, {"a_mm": 1000}),
        ({"Depth (mm)": 450}, {"h_mm": 450}),
        (UHPC | {"b (mm)": 600, "Shape": "I"}, {"bf_top_mm": 600, "tf_top_mm": 67.5, "bf_bot_mm": 600}),
        ({"Cover (mm)": 25, "L (mm)": 3000, "Mu (kNm)": 150, "Vpred (kN)": 99, "Year": 1999}, {"d_mm": 400}),
        ({"N (kN)": 0, "Es (GPa)": 200, "Concrete type": "NWC", "Loading": "4-point", "λ": 1}, {"d_mm": 400}),
        ({"Remarks": "no web openings", "Density (kg/m3)": 2380, "As' (mm2)": 0}, {"d_mm": 400}),
    ],
    ids=lambda value: ascii(list(value)),
)
def test_an_input_follows_from_what_is_listed_in_its_place(change, expected):
    assert_reads(read(change), expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "b,d,a,fc,As,V\n8,16,48,5000,2,30",
            {"bw_mm": 203.2, "fc_MPa": 34.47, "As_mm2": 1290.3, "V_test_kN": 133.4},
        ),
        ("b,d,a/d,fc,rho,fy\n8,16,3,5,1.5,60", {"d_mm": 406.4, "fc_MPa": 34.47, "fy_MPa": 413.7}),
        ("b,d,a/d,fc,rho,ag\n0.2,0.4,3,35,0.015,19", {"bw_mm": 200, "As_mm2": 1200, "ag_mm": 19}),
        ("B (MM),D (MM),A/D,FC (MPA),ΡL (%)\n200,400,3,35,2", {"d_mm": 400, "As_mm2": 1600}),
        ("b,d,a,fc,As,Ec\n200,400,1200,35,14.7,30", {"As_mm2": 1470, "Ec_MPa": 30_000}),
        ("b,d,a/d,fc,rho\n200 mm,400 mm,3,5000 psi,2%", {"fc_MPa": 34.47, "As_mm2": 1600}),
        ("BW (MM),D (MM),A (MM),FC (MPA),AS (MM2)\n200,400,1200,35,900", {"d_mm": 400, "a_mm": 1200}),
    ],
)
def test_a_missing_unit_is_taken_where_only_one_makes_a_beam(text, expected):
    assert_reads(read(text), expected)


def test_a_unit_that_was_taken_is_said_once(caplog):
    api.predict(pd.concat([frame({"rho_v": 0.003})] * 3), "aci318")
    assert caplog.text.count("rho_v as rho_v_fraction") == 1


def test_each_unread_column_is_named_once(caplog):
    api.predict(frame(*[{"Operator": "A", "Bügel (mm)": 8, "N/Ag": 2}] * 3), "aci318")
    assert [caplog.text.count(name) for name in ("Operator", "Bügel", "N/Ag")] == [1, 1, 1]


def test_every_open_question_comes_in_one_message_whose_flags_answer_it():
    text = "b,d,a/d,fc (MPa),f'c (ksi),rho (%),rho_v\n20,40,3,35,9,2,0.04"
    with pytest.raises(InputError) as refusal:
        read(text)
    lines = [line for line in str(refusal.value).splitlines() if line.startswith("- ")]
    assert [line.split()[2].rstrip(":") for line in lines] == ["b", "d", "fc", "rho_v"]
    first_flags = [shlex.split(line[line.index("--column") :])[1] for line in lines]
    found = read(text, columns=dict(flag.rsplit("=", 1) for flag in first_flags))
    assert_reads(found, {"bw_mm": 200, "d_mm": 400, "fc_MPa": 35, "rho_v_pct": 0.04})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"d_mm": None, "Depth (mm)": 400}, "'Depth (mm)=h_mm' or --column 'Depth (mm)=d_mm'"),
        ({"ρf (%)": 1}, "Vf_pct"),
        ({"ρs (%)": 0.4}, "rho_v_pct"),
        ({"fyv (kN)": 400}, "does not fit"),
        ({"fyk (MPa)": 400, "Yield strength (MPa)": 550}, "both give fy_MPa"),
    ],
)
def test_a_column_with_two_readings_is_not_guessed(change, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(change | {"bw_mm": None, "Web width (mm)": 200})


@pytest.mark.parametrize("spare", ["phi", "N (kN)", "ρs (%)"])
def test_a_table_in_our_own_names_is_asked_nothing(spare):
    (doubt,) = read({spare: 0.75}).caveats.doubts
    assert doubt.column == spare


def test_mapping_a_capital_leaves_the_small_letter_alone():
    assert_reads(read("b,D,d,a,fc,As\n200,450,400,1200,35,900", columns={"D": "h_mm"}), {"d_mm": 400})


@pytest.mark.parametrize(
    "change",
    [
        {"Bar type": "BFRP"},
        {"Es (GPa)": 45},
        {"Material": "GFRP bars"},
        {"ffu (MPa)": 900},
        {"Axial load ratio": 0.1},
        {"Density (kg/m3)": 1750},
        {"λ": 0.75},
        {"Mix": "M1", "Type": "sand-lightweight"},
        {"Load type": "UDL"},
        {"Opening size (mm)": 150},
        {"Section": "circular"},
        {"Corrosion level (%)": 8},
    ],
    ids=ascii,
)
def test_only_the_row_that_no_model_covers_loses_its_values(change):
    found = api.predict(frame({}, change))
    assert found.filter(regex="^V_").notna().to_numpy().tolist() == [[True] * 13, [False] * 13]
    assert found["in_range"].tolist() == [True, False]
    assert f"(column {list(change)[-1]})" in found["notes"][1]


@pytest.mark.parametrize(
    "change",
    [
        {"Bügelabstand (mm)": 150},
        {"ρxy": 0.4},
        {"?v": 0.4},
        {"P0 (kN)": 300},
        {"As' (mm2)": 400},
        {"s (mm)": 150},
        {"fyv (MPa)": 420},
        {"Stirrups": "yes"},
        {"lf (mm)": 30},
        {"Section": "T"},
        {"Loading": "case B"},
        {"Remarks": "as the lightweight series"},
        {"rho_v_pct": 0, "s (mm)": 100, "Av (mm2)": 100},
    ],
    ids=ascii,
)
def test_something_structural_that_is_not_counted_marks_its_row_and_strict_refuses_it(change):
    table, header = frame({}, change), list(change)[-1]
    found = api.predict(table, "hybrid")
    assert found["V_hybrid_kN"].notna().all()
    assert found["in_range"].tolist() == [True, False]
    assert f"out of range, column {header}" in found["notes"][1]
    with pytest.raises(InputError, match=f"row 2: column {re.escape(header)}"):
        api.predict(table, "hybrid", strict=True)
    assert api.predict(table, "hybrid", strict=True, columns=dict.fromkeys(change, ""))["in_range"].all()


@pytest.mark.parametrize("result", [-80, 0, "n/a", "#DIV/0!", ">200", 1e9])
def test_no_test_result_withholds_a_prediction(result):
    found = api.predict(frame({"Vu (kN)": 90}, {"Vu (kN)": result}), "hybrid", strict=True)
    assert found["V_hybrid_kN"][1] == found["V_hybrid_kN"][0]


@pytest.mark.parametrize("cell", ["#REF!", "#N/A", "#DIV/0!"])
def test_an_error_in_a_stand_in_is_a_fault_and_not_an_absence(cell):
    found = read({"Av (mm2)": cell, "s (mm)": 100})
    assert found.problems[["column", "cause"]].to_numpy().tolist() == [
        ["Av (mm2)", f"'{cell}' is not a number"]
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Cement,Silica fume,Fly ash,Fine aggregate,Water,SP,Fiber,Age\n800,200,0,1040,176,25,156,28",
            {"w_c": 0.22, "sf_c": 0.25, "sand_c": 1.3, "sp_b": 0.025, "straight_pct": 2, "hooked_pct": 0},
        ),
        ("w/b,sf/b,s/b,Vf (%)\n0.2,0.2,1,2", {"w_c": 0.25, "sf_c": 0.25, "sand_c": 1.25, "straight_pct": 2}),
        (
            "w/c,FA/C,Sa/C,SF/C,BFS/C,S/B,SF,SFL,SFD,HF,HFL,HFD,PE,TS\n22,0,110,25,0,2,1,13,0.2,1,30,0.38,0,9",
            {"w_c": 0.22, "sand_c": 1.1, "sp_b": 0.02, "straight_pct": 1, "hooked_l_mm": 30, "ft_MPa": 9},
        ),
        (
            "w/c,Vf (%),lf (mm),df (mm),Vf2 (%),lf2 (mm),df2 (mm)\n0.2,1.5,10,0.2,0.5,30,0.2",
            {"straight_pct": 2, "straight_l_mm": 15},
        ),
        ("w/c,Fibre type,Fibre (kg/m3)\n0.2,polyethylene,19.4", {"pe_pct": 2, "straight_pct": 0}),
    ],
)
def test_a_mix_is_read_from_weights_shares_and_a_beams_fibre_columns(text, expected):
    assert_reads(read(text, MIX), expected)


def test_a_mix_with_something_that_the_model_does_not_know_says_so():
    mix = {"w/c": 0.22, "sf/c": 0.25, "Nano silica (kg/m3)": 0, "Fibre type": "straight", "Vf (%)": 2}
    found = api.tension(pd.DataFrame([mix, mix | {"Nano silica (kg/m3)": 30}, mix | {"Fibre type": "PVA"}]))
    assert found["in_range"].tolist() == [True, False, False]
    assert found["ft_pred_MPa"].notna().tolist() == [True, True, False]
