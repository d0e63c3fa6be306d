"""Tables that invite a wrong guess. Each gives its clean twin's answer, or names what is in doubt."""

import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from samples import shearcast

FOLDER = Path(__file__).with_name("doubts")
CASES = {
    folder / case["file"]: case
    for folder in (FOLDER, FOLDER.with_name("unknowns"))
    for _, case in pd.read_csv(folder / "cases.csv", dtype=str).fillna("").iterrows()
}


def run(command, path):
    done = shearcast(command, path.name, "--model", "hybrid", cwd=path.parent)
    said = re.sub(r"(\bfound\b|not read:).*", "", done.stderr).replace(path.name, "").lower()
    return done.returncode, None if done.returncode else pd.read_csv(io.StringIO(done.stdout)), said


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.name)
def test_a_table_is_right_or_refused_or_doubted(path):
    case = CASES[path]
    status, rows, said = run(case["command"], path)
    if status:
        assert status == 2 and case["expect"] != "same" and case["names"].lower() in said, said
        return
    twin = (
        run(case["command"], path.with_suffix(".clean.csv"))[1] if case["expect"].startswith("same") else None
    )
    if case["command"] == "evaluate":
        assert rows["mean"][0] == pytest.approx(twin["mean"][0], rel=0.01)
        return
    told = rows["notes"].str.lower().str.contains(case["names"].lower(), regex=False) & (
        case["expect"] != "same"
    )
    same = (
        twin is not None
        and len(twin) == len(rows)
        and np.isclose(rows["V_hybrid_kN"], twin["V_hybrid_kN"], rtol=0.01)
        & (rows["in_range"] == twin["in_range"])
    )
    assert (same | (told & ~rows["in_range"].fillna(False).astype(bool))).all(), rows.filter(
        regex="hybrid_kN|notes"
    ).values
    assert twin is None or len(twin) == len(rows)


def test_a_year_under_the_authors_is_no_programme():
    listed = shearcast("check", FOLDER / "year_under_authors.csv").stdout
    assert (
        "2 programmes:\n  Series A 1990: 3 rows\n  Series B 1990: 3 rows" in listed
        and "may bear" not in listed
    )
