"""What was written against each release, and stored with it, still works."""

import os
import re
import subprocess
import sys
from importlib import metadata

import numpy as np
import pandas as pd

import shearcast as api
from random_beams import random_beams
from samples import MIX, ROOT, table
from shearcast.learn.hybrid.prepared import hybrid_inputs
from shearcast.learn.storage import store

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
    from shearcast.export.folder import export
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
