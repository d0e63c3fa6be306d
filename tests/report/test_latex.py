"""Tables for a paper."""

import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

from shearcast.documents.latex import latex

NAMES = ["50% & B_1$", r"\input{x}", "[3]<a>|b", "*#1"]


def test_numbers_are_rounded_by_their_size_and_a_gap_is_a_dash():
    table = pd.DataFrame(
        {"model": list("abcd"), "n": [1, 2, 3, 4], "cov": [0.12345, -1234.56, 0.00012, np.nan]}
    )
    lines = latex(table, "Scores.").splitlines()
    assert r"\begin{tabular}{lrr}" in lines
    assert [line.removesuffix(r" \\") for line in lines if "&" in line] == [
        "Model & $n$ & COV",
        "a & 1 & 0.123",
        "b & 2 & $-$1,234.6",
        "c & 3 & 0.00012",
        "d & 4 & --",
    ]


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs LaTeX and Poppler"
)
@pytest.mark.parametrize("repeats", [0, 1, 30])
def test_a_users_text_is_printed_as_it_was_written(repeats, tmp_path):
    table = pd.DataFrame({"id": NAMES * repeats, "Ours #2 (%)": 1.5})
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}"
        + latex(table, "With 90% intervals.")
        + r"\end{document}"
    )
    subprocess.run(["pdflatex", "-halt-on-error", "paper.tex"], cwd=tmp_path, capture_output=True, check=True)
    printed = subprocess.check_output(["pdftotext", "paper.pdf", "-"], cwd=tmp_path, text=True)
    assert "Ours #2 (%)" in printed and "With 90% intervals." in printed
    # LaTeX draws an underscore as a rule, which is read back as a space.
    assert [printed.count(name.replace("_", " ")) for name in NAMES] == [repeats] * len(NAMES)
