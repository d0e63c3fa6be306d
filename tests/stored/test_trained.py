"""A folder in format version 3 opens, gives the numbers that it gave, and can be exported and trained again."""

import tarfile
from pathlib import Path

import pandas as pd
import pytest
from trained_folders import made_up_beams

import shearcast as api
from samples import shearcast

STORED = Path(__file__).with_name("trained")
RESULTS = ["V_made_up_kN", "V_made_up_lo_kN", "V_made_up_hi_kN", "in_range"]


@pytest.fixture
def folder(tmp_path):
    with tarfile.open(STORED / "model.tar.xz") as archive:
        archive.extractall(tmp_path / "made_up", filter="data")
    return tmp_path / "made_up"


def test_it_gives_its_numbers_as_stored_and_as_exported(folder, tmp_path):
    stored, out = pd.read_csv(STORED / "numbers.csv"), tmp_path / "out"
    assert shearcast("export", folder, out).returncode == 0 and (out / "form.html").exists()
    for model in (folder, out):
        answer = api.predict(stored.drop(columns=RESULTS), model)
        pd.testing.assert_frame_equal(answer[RESULTS], stored[RESULTS], check_dtype=False, rtol=1e-6)


def test_its_recipe_is_still_understood(folder):
    tests = made_up_beams(30)
    again = api.get_model(folder).fit(tests, 2 * tests["V_test_kN"])
    beams = tests.drop(columns="first_crack_kN")
    assert again.predict(beams) == pytest.approx(2 * api.get_model(folder).predict(beams), rel=0.1)
