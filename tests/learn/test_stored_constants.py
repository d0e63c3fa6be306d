"""A stored model gives its own numbers, whatever becomes of the constants in the source."""

import json
import re
import shutil
import tarfile

import numpy as np
import pytest

import shearcast
from random_beams import beams_of_every_kind
from samples import MIX, ROOT, table
from shearcast.learn.storage import store

ANSWERS = """
import json, sys
import pandas as pd
import shearcast
from shearcast.learn.hybrid.form import FORM

beams, mixes = pd.read_csv("beams.csv"), pd.read_csv("mixes.csv")
found = {"hardening": [FORM.hardening]}
for models in sys.argv[1:]:
    found[models] = shearcast.predict(beams, "hybrid", models=models).filter(like="V_hybrid").fillna(0).values.tolist()
    found[f"{models} mixes"] = shearcast.tension(mixes, models=models).filter(like="ft_").values.tolist()
print(json.dumps(found))
"""
SOURCES = ("learn/hybrid/form.py", "members/gaps/rules.py")
SINGLE = {
    "learn/tension/composite.py": "water: float = ",
    "equations/parts/flexure.py": "STRAND_YIELD = ",
    "equations/fibre_concrete/bermudez_hung.py": "A: float = ",
    "members/fibres.py": '"hooked": ',
}


def test_changing_every_constant_moves_no_stored_model(package, tmp_path):
    copy, python = package
    beams_of_every_kind(300).drop(columns=["N_kN", "Vp_kN", "end_mm"]).to_csv(
        tmp_path / "beams.csv", index=False
    )
    table(MIX, {}, {"hooked_pct": 1}).to_csv(tmp_path / "mixes.csv", index=False)
    with tarfile.open(ROOT / "tests/stored/7e50483/files.tar.xz") as archive:
        archive.extractall(tmp_path / "7e50483", filter="data")
    folders = str(store.SHIPPED), "7e50483/models"
    before = json.loads(python("-c", ANSWERS, *folders))
    for name in SOURCES:
        text = re.sub(
            r"(?<![\w.])\d+\.\d+", lambda found: f"{0.95 * float(found[0]):.6f}", (copy / name).read_text()
        )
        # The reader's own rules decide which rows are faulty, so they stay.
        (copy / name).write_text(
            re.sub(r"depth_over_height: float = .*", "depth_over_height: float = 0.9", text)
        )
    for name, start in SINGLE.items():
        text = (copy / name).read_text()
        assert start in text
        (copy / name).write_text(text.replace(start, f"{start}0.9 * "))
    after = json.loads(python("-c", ANSWERS, *folders))
    assert after.pop("hardening") != before.pop("hardening")
    for name, values in before.items():
        np.testing.assert_allclose(after[name], values, rtol=1e-12, err_msg=name)


def test_the_shipped_hybrid_has_todays_form():
    assert not store.load(store.SHIPPED / "hybrid").is_older_hybrid, "run `python bootstrap.py ship`"


def test_a_model_of_mixes_in_a_later_form_is_refused(tmp_path):
    folder = shutil.copytree(store.SHIPPED / "tension_composite", tmp_path / "tension_composite")
    with np.load(folder / "composite.npz") as stored:
        arrays = dict(stored) | {"form": json.dumps(json.loads(str(stored["form"])) | {"version": 99})}
    np.savez(folder / "composite.npz", **arrays)
    card = store.read_card(folder) | {"sha256": store.sha256(folder / "composite.npz")}
    (folder / store.CARD).write_text(json.dumps(card))
    with pytest.raises(shearcast.InputError, match="version 99, which is not known"):
        store.load(folder)
