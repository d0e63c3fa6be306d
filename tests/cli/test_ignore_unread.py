"""One flag says that nothing which is not read matters, wherever a table is read."""

import io

import pandas as pd
import pytest
import yaml

import shearcast as api
from samples import GIRDER, MIX, RC_BEAM, ROOT, shearcast, table
from shearcast.core import params
from shearcast.pipeline.studies.data import ingest

FLAG, ALL = "--ignore-unread", {"*": ""}
BEAM = RC_BEAM | {"fy_MPa": 500}
SET = [f"--set={name}={cell}" for name, cell in (BEAM | {"note": "zork"}).items()]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name, row in {"beam": BEAM, "girder": GIRDER, "mix": MIX, "test": BEAM | {"V_test_kN": 170}}.items():
        table(row | {"Zork": 3}).to_csv(tmp_path / f"{name}.csv", index=False)
    (tmp_path / "line.csv").write_text("all with 8 at 200\n" + table(BEAM).to_csv(index=False))
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    "command",
    [
        ["predict", "beam.csv"],
        ["predict", *SET],
        ["tension", "mix.csv"],
        ["sweep", "beam.csv", "--vary", "a_mm=1500:1800:2"],
        ["sweep", "line.csv", "--vary", "a_mm=1500:1800:2"],
        ["sweep", *SET, "--vary", "a_mm=1500:1800:2"],
    ],
    ids=lambda command: " ".join(command[:2]),
)
def test_the_flag_puts_rows_in_range(folder, command):
    for flags in ([], [FLAG]):
        done = shearcast(*command, *flags)
        assert set(pd.read_csv(io.StringIO(done.stdout))["in_range"]) == {bool(flags)}


@pytest.mark.parametrize(
    "command",
    [
        ["evaluate", "test.csv", "--strict"],
        ["sheet", "beam.csv", "--strict"],
        ["explain", "beams.csv", "--model", "aci318", "--strict"],
        ["material", "girder.csv", "--element", "20"],
    ],
    ids=lambda command: command[0],
)
def test_the_flag_lifts_a_refusal(folder, command):
    table(BEAM | {"Zork": 3}, *({"fc_MPa": 30 + row} for row in range(6))).to_csv("beams.csv", index=False)
    refused, done = shearcast(*command), shearcast(*command, FLAG)
    assert refused.returncode == 2 and FLAG in refused.stderr
    assert done.returncode == 0, done.stderr


def test_python_says_the_same_among_the_columns():
    beam, mix = table(BEAM | {"Zork": 3}), table(MIX | {"Zork": 3})
    for columns in ({}, ALL):
        results = [
            api.predict(beam, columns=columns),
            api.tension(mix, columns=columns),
            api.sweep(beam, {"a_mm": [1500]}, columns=columns),
        ]
        assert [rows["in_range"][0] for rows in results] == [bool(columns)] * 3


def test_a_reading_file_and_a_study_keep_it(folder, monkeypatch):
    shearcast("check", "test.csv", FLAG, "--save", "how.yaml")
    assert shearcast("evaluate", "test.csv", "--strict", "--reading", "how.yaml").returncode == 0
    assert shearcast("init", "study").returncode == 0
    monkeypatch.chdir(study := folder / "study")
    assert shearcast("add", "../test.csv", FLAG).returncode == 0
    listed = yaml.safe_load((study / "params.yaml").read_text())["ingest"]["tables"]["test"]
    assert listed["columns"] == ALL
    (study / "data/listed").mkdir(exist_ok=True)
    (folder / "how.yaml").rename(study / "data/listed/how.yaml")
    bare = {"path": listed["path"]}
    for entry, is_doubted in (
        (bare, True),
        (listed, False),
        (bare | {"reading": "data/listed/how.yaml"}, False),
    ):
        added, _ = list(ingest.sources(params.Ingest(tables={"test": entry})))[-1]
        assert ("Zork" in str(added.load(added.path)["note"].iloc[0])) == is_doubted


def test_our_own_tables_need_no_flag(builtin):
    proposed = table(BEAM | {"V_hybrid_kN": 170, "variance_left": 0.9, "note": "proposed, not tested"})
    files = ("data/designs.csv", "docs/examples/girder.csv", "docs/examples/tests.csv")
    slender = pd.read_csv(ROOT / "src/shearcast/databases/builtin/sarkhosh2014.csv")
    for rows in (proposed, builtin["uhpc"].rows, slender, *(pd.read_csv(ROOT / file) for file in files)):
        assert len(api.predict(rows, "hybrid", strict=True)) == len(rows)
