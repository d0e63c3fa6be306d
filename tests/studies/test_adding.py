"""From a user's table to the databases of a study."""

# ruff: noqa: RUF001

import pandas as pd
import pytest
import yaml

from samples import GIRDER, MIX, RC_BEAM, ROOT, shearcast, table
from shearcast import InputError
from shearcast.core import params
from shearcast.databases import listed
from shearcast.databases.assemble import assemble
from shearcast.databases.kinds import KINDS
from shearcast.databases.sources import megahed
from shearcast.pipeline import study_folder, study_tables
from shearcast.pipeline.studies.data import databases, ingest
from shearcast.research import evaluation
from shearcast.research.flags import DUPLICATE
from shearcast.tables.files.reader import Reading
from shearcast.tables.table import frame_sheet


def ingested(study, monkeypatch):
    monkeypatch.chdir(study)
    ingest.run(params.load(params.Ingest, "ingest"))
    rows = {name: databases.read_database(name) for name in (*KINDS, "tension")}
    return rows, pd.read_csv("reports/ingest/tables/set_aside.csv")


def test_each_row_goes_to_its_database_or_is_set_aside_with_a_reason(tmp_path, monkeypatch):
    changes = {
        "slender": {},
        "deep": {"a_mm": 600},
        "with stirrups": {"rho_v_pct": 0.3},
        "with strands": {"Aps_mm2": 400, "fc_MPa": 90, "rho_v_pct": 0.2},
        "steel fibres": {"Vf_pct": 0.5, "df_mm": 0.6},
        "faulty": {"bw_mm": "wide"},
        "bent": {"failure_mode": "flexure"},
        "frp": {"Bar type": "GFRP"},
    }
    beams = table(RC_BEAM | {"V_test_kN": 210}, *({"id": name} | change for name, change in changes.items()))
    pd.concat([beams, table(GIRDER | {"V_test_kN": 900})]).to_csv(tmp_path / "1 lab.csv", index=False)
    table(MIX | {"ft_MPa": 9.87}).to_csv(tmp_path / "mixes.csv", index=False)
    done = shearcast("init", "s", "--table", "1 lab.csv", "--table", "mixes.csv", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    rows, aside = ingested(tmp_path / "s", monkeypatch)
    own = {name: found[found["source"].isin(["table_1_lab", "mixes"])] for name, found in rows.items()}
    assert {name: found["id"].tolist() for name, found in own.items()} == {
        "uhpc": ["G1"],
        "rc": ["slender"],
        "deep": ["deep"],
        "tension": ["M1"],
        "sfrc": ["steel fibres"],
        "rc_stirrups": ["with stirrups"],
        "pc": ["with strands"],
    }
    assert own["deep"]["plate_mm"].isna().all()
    reasons = aside.query("source == 'table_1_lab'").set_index("id")["reason"]
    words = {"faulty": "bw_mm", "bent": "bending"}
    assert all(word in reasons[name] for name, word in (words | {"frp": "no model covers"}).items())


@pytest.mark.parametrize(
    ("cells", "database", "inputs"),
    [
        (
            {"f'c": 150, "F": "straight", "λ": 1.3, "a": 2400, "d": 800, "bw": 100, "ρt": 4, "ρv": 0.5}
            | {"fys": 450, "σp": 12, "Vexp": 900},
            "uhpc",
            {"fibre_index_pct": 130, "rho_t_pct": 4, "rho_v_pct": 0.5, "fyv_MPa": 450, "sigma_p_MPa": 12},
        ),
        (
            {"Reference": "Lab", "Shape": "I", "b (mm)": 200, "bw (mm)": 50, "d (mm)": 300, "a/d": 2.5}
            | {"ρw (%)": 8, "f'c (MPa)": 160, "Vf (%)": 2, "vu (MPa)": 18},
            "uhpc",
            {"rho_t_pct": 8, "a_mm": 750, "fibre_index_pct": 130},
        ),
        (
            {
                "fcꞌ": 35,
                "bw": 200,
                "d": 400,
                "As": 1600,
                "ρf": 0.02,
                "ag": 19,
                "fy": 500,
                "a/d": 2.4,
                "Vtest": 111,
            },
            "rc",
            {"rho_w_pct": 2, "a_d": 2.4, "fc_MPa": 35},
        ),
    ],
    ids=["Ross et al.", "Bermudez and Hung", "RC beams"],
)
def test_a_table_with_just_a_papers_columns_gives_that_papers_inputs(
    tmp_path, monkeypatch, cells, database, inputs
):
    table(cells).to_csv(tmp_path / "paper.csv", index=False)
    study_folder.init(tmp_path / "s", [tmp_path / "paper.csv"])
    ingested(tmp_path / "s", monkeypatch)
    data = databases.dataset(database)
    assert data.rows["source"].iloc[-1] == "paper"
    assert data.X[list(inputs)].iloc[-1].to_dict() == pytest.approx(inputs, rel=1e-6)


def test_beams_between_two_databases_go_with_their_table():
    def homes(*changes):
        tests = listed.tested(frame_sheet(table(RC_BEAM | {"V_test_kN": 200, "programme": "A"}, *changes)))
        return {name: len(rows) for name, rows in listed.routed(tests, "lab").items()}

    assert homes({"a_mm": 1250}, {}, {}) == {"rc": 3}
    assert homes({"a_mm": 1250}, {"a_mm": 500}) == {"deep": 2}
    assert homes({"fc_MPa": 140}, {}, {}) == {"rc": 3}
    assert homes({"fc_MPa": 110, "Vf_pct": 0}, *[{"fc_MPa": 120, "Vf_pct": 2}] * 2) == {"uhpc": 3}


@pytest.mark.parametrize(
    "listing",
    [
        "  tables: {}\n",
        "  tables: # mine\n",
        "  tables: {old: {path: old.csv}} # mine\n",
        "  tables:\n      old: {path: old.csv}\n      older:\n        path: older.csv # mine\n",
    ],
)
def test_adding_a_table_keeps_the_rest_of_the_parameters_as_written(tmp_path, monkeypatch, listing):
    study_folder.init(tmp_path)
    monkeypatch.chdir(tmp_path / "data")
    before = (ROOT / "params.yaml").read_text().replace("  tables: {}\n", listing)
    (tmp_path / "params.yaml").write_text(before)
    table(RC_BEAM | {"no: load": 200, "No": "x"}).drop(columns="id").to_csv("lab.csv", index=False)
    path, reading = tmp_path / "data/lab.csv", Reading({"no: load": "V_test_kN", "No": "id"})
    study_tables.add(tmp_path, [path], reading)
    after, expected = (tmp_path / "params.yaml").read_text(), yaml.safe_load(before)
    entry = {"path": "data/lab.csv", "columns": dict(reading.columns), "skip_faulty": True}
    expected["ingest"]["tables"] = (expected["ingest"]["tables"] or {}) | {"lab": entry}
    assert yaml.safe_load(after) == expected
    assert after.count("#") == before.count("#")
    with pytest.raises(InputError, match="already listed"):
        study_tables.add(tmp_path, [path], reading)


def test_a_table_is_copied_in_and_a_newer_version_takes_its_place_only_by_force(tmp_path):
    for lab, load in (("a", 200), ("b", 250)):
        (tmp_path / lab).mkdir()
        table(RC_BEAM | {"V_test_kN": load}).to_csv(tmp_path / lab / "lab.csv", index=False)
    study, first, second = tmp_path / "s", tmp_path / "a/lab.csv", tmp_path / "b/lab.csv"
    study_folder.init(study, [first])
    assert "already listed" in shearcast("add", first, cwd=study).stderr
    assert "--force" in shearcast("add", second, cwd=study).stderr
    assert (study / "data/tables/lab.csv").read_bytes() == first.read_bytes()
    assert shearcast("add", second, "--force", cwd=study).returncode == 0
    assert (study / "data/tables/lab.csv").read_bytes() == second.read_bytes()
    assert list(params.load(params.Ingest, "ingest", study / "params.yaml").tables) == ["lab"]

    study_folder.init(both := tmp_path / "both", [first, second])
    tables = params.load(params.Ingest, "ingest", both / "params.yaml").tables.values()
    assert [(both / entry.path).read_bytes() for entry in tables] == [first.read_bytes(), second.read_bytes()]


def test_papers_of_one_first_author_are_one_programme():
    cited = ["Tan et al. [12]", "Tan & Lu 1999", "Tang et al. 2004", "Lab A", "Lab B"]
    frame = table(RC_BEAM, *({"Author": name, "V_test_kN": 200 + 9 * n} for n, name in enumerate(cited)))
    parts = listed.routed(listed.tested(frame_sheet(frame)), "lab")
    rows = assemble("rc", listed.sources("lab", ROOT, "", parts)).rows
    assert pd.factorize(rows["programme"])[0].tolist() == [0, 0, 1, 2, 3]


def test_a_table_that_cannot_be_used_leaves_no_study_behind(tmp_path):
    table(RC_BEAM).to_csv(tmp_path / "lab.csv", index=False)
    with pytest.raises(InputError, match="needs the column V_test_kN"):
        study_folder.init(tmp_path / "s", [tmp_path / "lab.csv"])
    assert not (tmp_path / "s").exists()


def test_ingest_takes_a_saved_reading_from_where_dvc_watches_it(tmp_path, monkeypatch):
    study_folder.init(tmp_path)
    monkeypatch.chdir(tmp_path)
    table(RC_BEAM | {"load": 45}).to_csv("lab.csv", index=False)
    for place in ("lab.yaml", "data/listed/lab.yaml"):
        (tmp_path / place).write_text("columns: {load: V_test_kip}")

    def last_source(place):
        return list(ingest.sources(params.Ingest(tables={"lab": {"path": "lab.csv", "reading": place}})))[-1][
            0
        ]

    source = last_source("data/listed/lab.yaml")
    assert source.load(source.path)["V_test_kN"].item() == pytest.approx(200.17, abs=0.01)
    with pytest.raises(InputError, match=r"move lab\.yaml into data/listed"):
        last_source("lab.yaml")


def test_the_deep_beam_workbook_reads_as_its_own_loader_reads_it(mirror):
    (rows,) = listed.routed(listed.read(mirror / "megahed2024.xlsx", Reading(sheet="all")), "lab").values()
    expected = megahed.load(mirror / "megahed2024.xlsx").select_dtypes("number")
    pd.testing.assert_frame_equal(rows[expected.columns], expected.astype(float))


def test_evaluate_flags_the_duplicates_that_ingest_finds(mirror):
    table = listed.read(mirror / "megahed2024.xlsx", Reading(sheet="all"))
    aside = assemble("deep", listed.sources("lab", ROOT, "", listed.routed(table, "lab"))).set_aside
    tests = evaluation.trials(table, ["aci318_stm"])[0].tests
    assert set(tests.index[tests[DUPLICATE]]) == set(aside["source_row"])
    assert (aside["outcome"] == "duplicate").sum() == 15
