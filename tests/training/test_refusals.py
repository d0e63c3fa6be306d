"""What `train` refuses, each with its cause. All tests here are simulated."""

import numpy as np
import pytest

from samples import shearcast as command
from simulated_tests import simulated

TESTS = simulated(6, 5, extra=["RCA", "binder"])
V, WEB = TESTS["V_test_kN"], TESTS["bw_mm"] * TESTS["d_mm"]
BY_CODE = 0.17 * np.sqrt(TESTS["fc_MPa"]) * WEB / 1000


def refusal(folder, tests, *options):
    tests.to_csv(folder / "tests.csv", index=False)
    done = command("train", "tests.csv", "--out", "mine", "--ignore-unread", *options, cwd=folder)
    assert done.returncode == 2 and not done.stdout and not (folder / "mine").exists(), done.stderr
    return " ".join(done.stderr.split())


@pytest.mark.parametrize(
    ("tests", "cause"),
    [
        (TESTS[:14], "at least 15 usable tests, and there are 14"),
        (TESTS.assign(programme=["a", "b"] * 15), "at least 3 programmes, and there are only two"),
        (TESTS.assign(programme=["a"] * 27 + ["b", "c", "d"]), "only 3 tests lie outside the programme a"),
    ],
)
def test_too_few_tests_or_programmes(tmp_path, tests, cause):
    assert cause in refusal(tmp_path, tests)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        (30, "the input extra is constant"),
        ("same", "the input extra is constant"),
        (np.nan, "the input extra is empty"),
        (V, "holds the target"),
        ((2 * V / 4.448).round(1), "holds the target"),
        ((1000 * V / WEB).round(2), "holds the target"),
        ((1000 * V / WEB / np.sqrt(TESTS["fc_MPa"])).round(3), "holds the target"),
        (V * TESTS["a_mm"] / 1000, "holds the target"),
        (np.log10(V), "holds the target"),
        ((100 * (V - BY_CODE) / V).round(1), "holds the target"),
        ((V - BY_CODE).round(1), "holds the target"),
        (V * np.where(TESTS.index < 10, 1, 2), "holds the target"),
    ],
    ids=[
        "number",
        "text",
        "empty",
        "copy",
        "load",
        "stress",
        "normalised",
        "moment",
        "logarithm",
        "error",
        "excess",
        "loading",
    ],
)
def test_an_input_that_is_constant_or_holds_the_target(tmp_path, values, cause):
    assert cause in refusal(tmp_path, TESTS.assign(extra=values), "--input", "extra")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--input V_test_kN", "holds the target"),
        ("--input RAC", "no column 'RAC'. Its other columns are RCA, binder"),
        ("--target binder", "no column of measured numbers"),
        ("--target RCA", "must be above 0"),
        ("--group lab", "no column 'lab' of programmes"),
        ("--learner boost", "none of power_law"),
        ("--corrects ec3", "no code 'ec3'"),
        ("--learner svm --monotonic", "no learner is held monotonic"),
        ("--learner gaussian_process --tune 5", "nothing to tune"),
        ("--tune 5000", "1000"),
        ("--name hybrid", "name of another model"),
    ],
)
def test_options_that_cannot_be_followed(tmp_path, options, cause):
    assert cause in refusal(tmp_path, TESTS, *options.split())


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("learners: {a: no_such_library.Trees}", "cannot be imported"),
        ("learners: {a: os.getcwd}", "is no class of a scikit-learn estimator"),
        ("learners: {a: pathlib.Path}", "is no scikit-learn estimator"),
        ("learners: {a: sklearn.svm.SVC}", "is a classifier"),
        ("learners: {xgboost: {settings: {depth: 3}}}", "has no setting depth"),
        ("learners: {svm: {settings: {C: -1}}}", "the learner svm cannot be fitted"),
        ("learners: {svm: {search: {C: {low: 3, high: 1}}}}", "low must not lie above high"),
        ("learners: {average: sklearn.svm.SVR}", "call the learner something else"),
        ("fold: 3", "fold"),
        ("- a list", "NAME: VALUE"),
    ],
)
def test_faulty_settings(tmp_path, settings, cause):
    (tmp_path / "settings.yaml").write_text(settings)
    assert cause in refusal(tmp_path, TESTS, "--settings", "settings.yaml")
