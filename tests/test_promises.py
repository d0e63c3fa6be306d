"""What was written against each release, and stored with it, still works."""

import json
import os
import re
import subprocess
import sys
from importlib import metadata

import numpy as np
import pandas as pd
import pytest

import shearcast as api
from random_beams import random_beams
from samples import MIX, ROOT, table
from shearcast.learn.hybrid.prepared import hybrid_inputs
from shearcast.learn.storage import store

SURFACE = """
import ast, dataclasses, importlib, inspect, json, sys
from pathlib import Path

import typer

def described(thing):
    try:
        return [(p.name, p.default is p.empty) for p in inspect.signature(thing).parameters.values()]
    except (TypeError, ValueError):
        return None

found, source = {}, Path(sys.argv[1])
for path in sorted(source.rglob("*.py")):
    if path.name in ("__main__.py", "run.py"):
        continue
    name = ".".join(path.relative_to(source).with_suffix("").parts).removesuffix(".__init__")
    module, names = importlib.import_module(name), []
    for node in ast.parse(path.read_bytes()).body:
        targets = getattr(node, "targets", [getattr(node, "target", None)])
        names += [each.id for target in filter(None, targets) for each in ast.walk(target) if hasattr(each, "id")]
        names += [getattr(node, "name", "_")]
        names += [alias.name for alias in getattr(node, "names", []) if alias.asname == alias.name]
    for each in (*names, *vars(module).get("__all__", [])):
        if each[0] != "_" and hasattr(module, each):
            thing = getattr(module, each)
            is_ours = getattr(thing, "__module__", "").startswith("shearcast")
            found[f"{name}.{each}"] = "module" if inspect.ismodule(thing) else described(thing) if is_ours else None
            for part in dir(thing) if is_ours and inspect.isclass(thing) else ():
                if part[0] != "_":
                    found[f"{name}.{each}.{part}"] = described(getattr(thing, part))
for name, command in typer.main.get_command(importlib.import_module("shearcast.cli").app).commands.items():
    found |= {f"shearcast {name} {flag}": None for option in command.params for flag in option.opts}
print(json.dumps(found))
"""
"""Describes each public name that the release's source defines, as the package on the path has it."""

STORED = """
import sys
from pathlib import Path

import pandas as pd
import shearcast
from shearcast.learn import features, store
from shearcast.learn.evaluate import evaluate
from shearcast.learn.splits import random_holdout
from shearcast.learn.suite import suite
from shearcast.params import Unseen
from shearcast.tables.databases.assemble import builtin

shearcast.predict(pd.read_csv("beams.csv"), ["hybrid", "xgboost"]).to_csv("old_beams.csv")
for preset in ("network", "composite"):
    shearcast.tension(pd.read_csv("mixes.csv"), preset=preset).to_csv(f"old_{preset}.csv")
data = features.beam_dataset("rc", builtin("rc").rows[::6].reset_index(drop=True), features.slender)
learners = {name: suite(6, 0)[name] for name in ("linear_stepwise", "svm_cubic", "gpr_matern52")}
protocol = random_holdout(len(data), 0.2, 0), Unseen(folds=2, repeats=1, seed=0)
for name, found in evaluate(learners, data, *protocol).items():
    store.save(Path("models", name), name, found, data, {"sarkhosh2014": "Sarkhosh 2014"})
    data.X.assign(V=found.final.predict(data.X)).to_csv(f"models/{name}.csv")

from shearcast.prediction.hybrid import hybrid_inputs
from shearcast.tables.beams import Beams
X = hybrid_inputs(Beams.from_frame(pd.read_csv("beams.csv")))
X.assign(V=store.load(store.SHIPPED / "hybrid").predict(X)[:, 0]).to_csv("prepared.csv", index=False)
if Path(shearcast.__file__).with_name("handover").exists():
    from shearcast.handover.folder import export
    export("hybrid", Path("exported"))
    shearcast.predict(pd.read_csv("beams.csv"), "xgboost_monotone").to_csv("old_monotone.csv")
"""


def python(code, *arguments, source=None, **options):
    variables = os.environ | {"LOKY_MAX_CPU_COUNT": "1"} | ({"PYTHONPATH": str(source)} if source else {})
    done = subprocess.run(
        [sys.executable, "-c", code, *arguments], env=variables, capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_every_public_name_and_flag_is_there_and_takes_the_same_arguments(release):
    old, new = (
        json.loads(python(SURFACE, release / "src", source=source)) for source in (release / "src", None)
    )
    assert len(old) > 1000
    assert sorted(set(old) - set(new)) == []
    for name, arguments in old.items():
        assert new[name] != "module" or arguments == "module", name
        if isinstance(arguments, list):
            assert [each for each, _ in new[name][: len(arguments)]] == [each for each, _ in arguments], name
            required = [
                {each for each, is_required in given if is_required} for given in (new[name], arguments)
            ]
            assert required[0] <= required[1], name


def test_an_old_name_is_the_very_thing_that_the_new_one_is():
    from shearcast.learn import hybrid as old_hybrid
    from shearcast.learn import store as old_store
    from shearcast.learn.hybrid.model import Hybrid

    assert old_store is store
    assert old_hybrid.Hybrid is Hybrid
    with pytest.raises(ImportError):
        from shearcast.learn.hybrid import nothing  # noqa: F401


def test_the_releases_models_give_the_numbers_that_they_gave(release, tmp_path):
    gaps = random_beams(20, 1).drop(
        columns=["ft_loc_MPa", "ft_cr_MPa", "eps_t_loc", "fy_MPa", "Ec_MPa", "df_mm"]
    )
    beams = pd.concat([random_beams(40, uhpc=True), random_beams(40, uhpc=False), gaps], ignore_index=True)
    beams.to_csv(tmp_path / "beams.csv", index=False)
    table(MIX, {}, {"straight_pct": 1, "sp_b": None}, {"pe_pct": 1.5}).to_csv(
        tmp_path / "mixes.csv", index=False
    )
    python(STORED, source=release / "src", cwd=tmp_path)
    models = release / "src/shearcast/models"
    found = {"beams": api.predict(pd.read_csv(tmp_path / "beams.csv"), ["hybrid", "xgboost"], models=models)}
    for preset in ("network", "composite"):
        found[preset] = api.tension(pd.read_csv(tmp_path / "mixes.csv"), preset=preset, models=models)
    if (tmp_path / "exported").exists():
        found["monotone"] = api.predict(beams, "xgboost_monotone", models=models)
        exported = api.predict(beams, tmp_path / "exported")["V_hybrid_kN"]
        np.testing.assert_allclose(exported, found["beams"]["V_hybrid_kN"])
    prepared, today = pd.read_csv(tmp_path / "prepared.csv"), hybrid_inputs(api.read_beams(beams))
    np.testing.assert_allclose(store.load(models / "hybrid").predict(today)[:, 0], prepared["V"], rtol=1e-7)
    for name, new in found.items():
        old = pd.read_csv(tmp_path / f"old_{name}.csv", index_col=0)
        # The trees gave a value to beams that are far from their kind.
        trees = old.filter(regex="^V_xgboost").columns
        old.loc[new["notes"].str.contains("the trees need fibres|far outside the trees"), trees] = np.nan
        assert trees.empty or old[trees[0]].notna().sum() > 40
        pd.testing.assert_frame_equal(
            new.drop(columns="notes"),
            old.drop(columns="notes"),
            check_dtype=False,
            rtol=1e-5 if name == "monotone" else 2e-7,
        )
    for name in ("linear_stepwise", "svm_cubic", "gpr_matern52"):
        old = pd.read_csv(tmp_path / f"models/{name}.csv")
        np.testing.assert_allclose(store.load(tmp_path / "models" / name).predict(old), old["V"], rtol=1e-7)


def test_the_declared_api_is_what_the_reference_page_lists():
    page = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `(\w+)[`(]", page.partition("\n## Arguments")[0], re.M)) == set(api.__all__)
    assert metadata.version("shearcast") == api.__version__
    assert f"version: {api.__version__}" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
