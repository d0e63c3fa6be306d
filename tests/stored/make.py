"""Make a release's fixture: PYTHONPATH=RELEASE/src:tests python tests/stored/make.py STUDY tests/stored/NAME

It runs under that release, so it uses whatever that release has. README.md has the rest.
"""

import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
from contextlib import chdir
from pathlib import Path

import numpy as np
import pandas as pd

import shearcast
from random_beams import beams_of_every_kind, random_beams

IS_FIRST = not hasattr(shearcast, "evaluate")
MODELS = ("hybrid", "xgboost", "xgboost_monotone", "rc/svm_quadratic", "rc/linear_stepwise")
PRESETS = {"network": "tension", "composite": "tension_composite"}
MIX = {"w_c": 0.22, "sand_c": 1.2, "sf_c": 0.25, "straight_pct": 2, "straight_l_mm": 13, "straight_d_mm": 0.2}
RC = {"bw_mm": 300, "d_mm": 500, "a_mm": 1750, "As_mm2": 2250, "fc_MPa": 36}
UHPC = {"bw_mm": 100, "d_mm": 300, "a_mm": 900, "As_mm2": 1800, "fc_MPa": 150, "Vf_pct": 2}


def command(*arguments):
    subprocess.run([sys.executable, "-m", "shearcast", *arguments], check=True)


def beam_table():
    changes = [
        {},
        {"ft_flexural_MPa": 20},
        {"plate_mm": 1900},
        {"a_mm": 6000},
        {"d_mm": 30, "a_mm": 110, "As_mm2": 100},
        {"As_mm2": 30},
        {"h_mm": 1500},
        {"bw_mm": 10, "h_mm": 1200, "d_mm": 1100},
        {"fy_MPa": 300},
        {"assumed": "fc_MPa a_mm"},
        {"assumed": "Vf_pct"},
    ]
    chosen = pd.DataFrame([*(beam | change for beam in (RC, UHPC) for change in changes), UHPC | MIX])
    parts = [chosen, random_beams(15), random_beams(15, uhpc=False), beams_of_every_kind(100)]
    beams = pd.concat(parts, ignore_index=True).round(4)
    later = ["N_kN", "Vp_kN", "stirrup_angle_deg", "end_mm", "fR1_MPa", "fR3_MPa"]
    return beams.drop(columns=later) if IS_FIRST else beams


def with_fewer_tests(folder, study):
    """The first `hybrid` holds a number for each pair of tests, which makes 3 MB with all of them."""
    from dataclasses import replace

    from shearcast.learn import hybrid, store
    from shearcast.studies.hybrid import training_data

    model = store.load(folder)
    data = training_data("rc", pd.read_csv(study / "data/processed/rc.csv")[::6].reset_index(drop=True), 0.5)
    smaller = replace(model.native, rc=hybrid.RcBranch().fit(data.X, data.y, data.groups).correction)
    card = {key: value for key, value in model.card.items() if key not in ("sha256", "onnx")}
    shutil.rmtree(folder)
    store.write(folder, "hybrid", smaller, card, pd.DataFrame([card["example"]["input"]]))


def learner_numbers(name):
    """The first release's commands do not take a suite's learners, so this asks the store."""
    from importlib import import_module

    model = import_module("shearcast.learn.store" if IS_FIRST else "shearcast.learn.storage.store").load(
        Path("models", name)
    )
    X = pd.DataFrame([model.card["example"]["input"]] * 3).mul([0.9, 1.0, 1.1], axis=0)
    return X.assign(V_kN=model.predict(X))


def exported(name):
    command("export", name, f"exported/{name}", "--models", "models")
    script = f"exported/{name}/run.py"
    Path(f"exported/{name}/numbers.csv").write_bytes(subprocess.check_output([sys.executable, script]))


def without_onnx(name):
    """As a model whose conversion failed is stored. Its `run.py` then imports the store."""
    card = json.loads(Path("models", name, "card.json").read_text())
    Path("models", name, card.pop("onnx")["file"]).unlink()
    Path("models", name, "card.json").write_text(json.dumps(card | {"onnx_missing": "it was taken out"}))


def make(study):
    """Fill the working folder, and give the tables of numbers by name."""
    for name in (*MODELS, *PRESETS.values()):
        if (study / "models" / name).exists():
            shutil.copytree(study / "models" / name, Path("models", name))
    if IS_FIRST:
        with_fewer_tests(Path("models/hybrid"), study)
    beam_table().to_csv("beams.csv", index=False)
    pd.DataFrame([MIX, MIX | {"straight_pct": 1}, MIX | {"pe_pct": 1.5}]).to_csv("mixes.csv", index=False)
    beams, mixes = pd.read_csv("beams.csv"), pd.read_csv("mixes.csv")
    names = MODELS[:2] if IS_FIRST else MODELS[:3]
    answers = {name: shearcast.predict(beams, name, models="models") for name in names}
    answers |= {preset: shearcast.tension(mixes, preset=preset, models="models") for preset in PRESETS}
    if not IS_FIRST:
        without_onnx("rc/linear_stepwise")
        exported("hybrid")
        exported("rc/linear_stepwise")
        Path("odd.csv").write_text("Breite;Hoehe;a_mm;As_mm2;fc_MPa\n12,5;20;1750;2250;36,5\n")
        meanings = ["--column", "Breite=bw_in", "--column", "Hoehe=d_in"]
        command("check", "odd.csv", *meanings, "--decimal", ",", "--save", "reading.yaml")
        command("predict", "odd.csv", "--reading", "reading.yaml", "--model", "aci318", "--out", "read.csv")
    if hasattr(shearcast, "fit"):
        from sklearn.linear_model import Ridge

        tests = pd.read_csv(study / "data/processed/rc.csv")[::6][[*RC, "programme", "V_test_kN"]]
        laws = {"formula": "k * (fc_MPa * rho_w)**p * d_mm**q * bw_mm", "estimator": Ridge()}
        for name, law in laws.items():
            shearcast.fit(tests, law, name=name).save(Path("fitted", name))
            answers[name] = shearcast.predict(beams[:40], Path("fitted", name), models="models")
    numbers = {
        name: table.drop(columns=[*beams, *mixes, "notes"], errors="ignore")
        for name, table in answers.items()
    }
    return numbers | {Path(name).name: learner_numbers(name) for name in MODELS[3:]}


def anonymous(member):
    return member.replace(mtime=0, uid=0, gid=0, uname="", gname="", deep=False)


if __name__ == "__main__":
    study, fixture = (Path(argument).resolve() for argument in sys.argv[1:])
    (fixture / "numbers").mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch), np.errstate(all="ignore"):
        for name, table in make(study).items():
            table.to_csv(fixture / "numbers" / f"{name}.csv", index=False, float_format="%.10g")
        with tarfile.open(fixture / "files.tar.xz", "w:xz", preset=9) as archive:
            for path in sorted(Path().iterdir()):
                archive.add(path, filter=anonymous)
