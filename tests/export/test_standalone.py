"""The ONNX files that take a table's own columns, against the commands."""

import json
import shutil
import subprocess

import numpy as np
import onnxruntime
import pytest

import shearcast
from random_beams import beams_of_every_kind
from samples import MIX, RC_BEAM, table
from shearcast.export import standalone
from shearcast.learn.storage import store

NODE = """
import { readFileSync } from "node:fs";
import * as ort from "onnxruntime-web";

const given = Object.entries(JSON.parse(readFileSync("inputs.json")));
const vector = (cells) => new ort.Tensor("float64", Float64Array.from(cells, (cell) => cell ?? NaN), [cells.length]);
const session = await ort.InferenceSession.create(readFileSync(process.argv[2]));
const found = await session.run(Object.fromEntries(given.map(([name, cells]) => [name, vector(cells)])));
console.log(JSON.stringify(Object.fromEntries(Object.entries(found).map(([name, each]) => [name, [...each.data]]))));
"""


def random_mixes(count=300):
    random = np.random.default_rng(0)
    frame = table(MIX).iloc[[0] * count].reset_index(drop=True).drop(columns="id")
    frame *= random.uniform(0.5, 1.8, frame.shape)
    others = {
        name: random.choice([0, 0, 0.5, 1.0], count)
        for name in ("fa_c", "ggbfs_c", "hooked_pct", "twisted_pct", "pe_pct")
    }
    frame = frame.assign(**others, strain_rate_per_s=random.choice([1e-4, 1e-4, 5], count))
    frame = frame.mask(random.random(frame.shape) < 0.1)
    frame.loc[:4, ["straight_pct", "hooked_pct", "twisted_pct", "pe_pct"]] = np.nan
    frame.loc[5:9, "w_c"] = 5.0
    return frame


def case(name):
    """The graph's inputs, and what the command gives."""
    if name == "hybrid":
        frame = beams_of_every_kind(1500)
        found = shearcast.predict(frame, "hybrid", models=store.SHIPPED)
        found["hybrid_mode"] = found["hybrid_mode"].map({"shear": 0, "flexure": 1})
        assert set(found["hybrid_mode"].dropna()) == {0, 1}
    else:
        found = shearcast.tension(
            frame := random_mixes(), preset="network" if name == "tension" else name, models=store.SHIPPED
        )
    assert 0.02 < found.filter(like="_lo_").iloc[:, -1].isna().mean() < 0.6 and found["in_range"].any()
    entries = store.read_card(store.SHIPPED / name)["standalone"]["inputs"]
    return standalone.as_numbers(frame, entries), found.assign(in_range=found["in_range"].fillna(False))


def assert_alike(found, expected):
    assert len(found) >= 5
    for name, values in found.items():
        np.testing.assert_allclose(
            np.array(values, dtype=float), expected[name].astype(float), 1e-4, err_msg=name
        )


@pytest.mark.parametrize("name", ["hybrid", "tension", "tension_composite"])
def test_onnxruntime_gives_the_commands_values_flags_and_refusals(name):
    inputs, expected = case(name)
    session = onnxruntime.InferenceSession(store.SHIPPED / name / store.STANDALONE)
    names = [each.name for each in session.get_outputs()]
    assert_alike(dict(zip(names, session.run(None, inputs), strict=True)), expected)


@pytest.mark.parametrize(
    "change",
    [{"bw_mm": -300}, {"d_mm": 600}, {"fc_MPa": None}, {"As_mm2": 0}, {"a_mm": np.inf}, {"fibre_type": 9.5}],
)
def test_an_impossible_beam_gets_nan(change):
    session = onnxruntime.InferenceSession(store.SHIPPED / "hybrid" / store.STANDALONE)
    frame = table(RC_BEAM, {}, change).reindex(columns=[each.name for each in session.get_inputs()])
    V, in_range = session.run(
        ["V_hybrid_kN", "in_range"], {name: frame[name].to_numpy(float) for name in frame}
    )
    assert (np.isnan(V).tolist(), in_range.tolist()) == ([False, True], [True, False])


def test_a_file_that_differs_from_the_command_is_not_kept(tmp_path, monkeypatch, caplog):
    folder = shutil.copytree(store.SHIPPED / "tension", tmp_path / "tension")
    card = store.read_card(folder)
    del card["standalone"]
    (folder / store.CARD).write_text(json.dumps(card))
    monkeypatch.setattr(standalone, "faulty", lambda schema, x: x["w_c"] < 0)
    standalone.add(folder, random_mixes())
    assert "differed from the model" in store.read_card(folder)["standalone_missing"]
    assert not (folder / store.STANDALONE).exists() and "stored without" in caplog.text


@pytest.mark.pipeline
def test_node_gives_them_too(tmp_path):
    if not (npm := shutil.which("npm")):
        pytest.skip("needs Node and npm on the PATH")
    (tmp_path / "package.json").write_text("{}")
    subprocess.run([npm, "install", "--silent", "onnxruntime-web"], cwd=tmp_path, check=True)
    (tmp_path / "run.mjs").write_text(NODE)
    for name in ("hybrid", "tension_composite"):
        inputs, expected = case(name)
        (tmp_path / "inputs.json").write_text(
            json.dumps({key: [None if np.isnan(x) else x for x in cells] for key, cells in inputs.items()})
        )
        done = subprocess.run(
            ["node", "run.mjs", store.SHIPPED / name / store.STANDALONE], cwd=tmp_path, capture_output=True
        )
        assert done.returncode == 0, done.stderr
        assert_alike(json.loads(done.stdout), expected)
