"""All tests here are made up, from a known law."""

import io
import shutil
import subprocess

import numpy as np
import openpyxl
import pandas as pd
import pytest
from known_law import FORMULA, made_up
from sklearn.linear_model import Ridge

import shearcast
from samples import RC_BEAM, beams
from samples import shearcast as command
from shearcast import InputError
from shearcast.databases.assemble import builtin
from shearcast.equations.registry import EQUATIONS
from shearcast.learn.own.declared import DECLARED
from shearcast.learn.own.laws import law_of
from shearcast.learn.own.variables import variables
from shearcast.learn.scoring.metrics import unseen_error
from shearcast.research.explanations import explained


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    place = tmp_path_factory.mktemp("fit")
    made_up(6, 4, 0).assign(id="50% & B_1$").to_csv(place / "tests.csv", index=False)
    done = command("fit", "tests.csv", "--formula", FORMULA, "--name", "mine", "--out", "mine", cwd=place)
    assert done.returncode == 0 and "resistance factor is" in done.stderr, done.stderr
    return place


def test_a_known_law_is_recovered_and_the_interval_holds():
    new, inside, held = made_up(300, 2, 99), [], []
    for seed in range(12):
        fit = shearcast.fit(made_up(10, 5, seed), FORMULA)
        found, terms = shearcast.predict(new, fit), fit.coefficients
        inside.append(new["V_test_kN"].between(found["V_mine_lo_kN"], found["V_mine_hi_kN"]).mean())
        held += ((terms["low"] < [0.5, 0.4, -0.5]) & (terms["high"] > [0.5, 0.4, -0.5])).tolist()
    assert 0.85 < np.mean(inside) < 0.95 and 0.75 < np.mean(held) < 1
    assert shearcast.fit(new, FORMULA).coefficients["value"].tolist() == pytest.approx(
        [0.5, 0.4, -0.5], abs=0.06
    )


def test_an_unseen_value_owes_nothing_to_its_own_programme():
    tests = made_up(5, 5, 0)
    changed = tests.assign(V_test_kN=tests["V_test_kN"] * np.where(tests.index < 5, 1.5, 1))
    first, second = (shearcast.fit(each, FORMULA).fitting.unseen for each in (tests, changed))
    assert first[:5] == pytest.approx(second[:5]) and not np.allclose(first[5:], second[5:])


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("k * fc_Mpa * d_mm", "do you mean fc_MPa"),
        ("k * fc * d_mm", "do you mean fc_MPa"),
        ("k * bw_mm * d", "do you mean d_mm"),
        ("k * fc_psi", "do you mean fc_MPa"),
        ("k * V_test_kN", "cannot use V_test_kN"),
        ("__import__('os').getcwd()", "cannot hold"),
        ("d_mm.real", "cannot hold"),
        ("k d_mm", "not complete"),
        ("-abs(k) * d_mm", "no positive strength"),
        ("k * fy_MPa", "tests lack fy_MPa"),
    ],
)
def test_a_faulty_formula_is_named(formula, words):
    with pytest.raises(InputError, match=words):
        shearcast.fit(made_up(3, 4, 0), formula)


def test_what_the_tests_cannot_show_is_said():
    one = made_up(1, 12, 0).assign(fc_MPa=40)
    said = " ".join(shearcast.fit(one, FORMULA).findings)
    assert np.isinf(shearcast.fit(one, FORMULA).coefficients["high"]).tolist() == [True, True, False]
    assert "cannot tell k and p apart" in said and "too few (1)" in said and "no resistance factor" in said
    wider = shearcast.fit(one, FORMULA, coefficients={"p": "fixed 0.4", "q": "-0.1:0"}, builtin="rc")
    assert wider.coefficients["value"][1] == 0.4 and "q ends on its bound." in wider.findings
    assert len(wider.trial.tests) > 400 and "unseen programmes" in set(wider.scores["on"])


@pytest.mark.parametrize("name", DECLARED)
def test_a_declared_formula_is_the_equation_itself(name):
    text, values = DECLARED[name]
    tests = shearcast.Beams.from_values(builtin("rc" if name == "ec2_2004" else "uhpc").rows)
    law = law_of(text, {each: f"fixed {value}" for each, value in values.items()}).fit(None, None, None)
    own = EQUATIONS[name].where_it_applies(tests) / 1000
    assert law.predict(variables(tests))[np.isfinite(own)] == pytest.approx(own[np.isfinite(own)], rel=1e-6)


def test_columns_functions_and_estimators_are_ranked(caplog):
    def law(x, k=1.0, p=0.5):
        return k * x["fc_MPa"] ** p * x["a_d"] ** -0.5 * x["bw_mm"] * x["d_mm"] / 1000

    tests = made_up(6, 6, 1).assign(**{"Ours (kip)": lambda rows: rows["V_test_kN"] / 4.44822 / 1.25})
    scores = shearcast.evaluate(tests, [law, Ridge(), "aci318", "fhwa"], predictions="Ours (kip)").set_index(
        "model"
    )
    assert (
        scores["rank"]["Ours (kip)"] == 1
        and scores["cov"]["law"] < 0.2
        and scores["mean"].iloc[0] == pytest.approx(1.25, 1e-4)
    )
    assert scores["n_shared"]["Ridge"] > 20 and "fhwa gives no value" in caplog.text


def test_an_estimator_has_no_workbook(tmp_path):
    shearcast.fit(made_up(4, 5, 0), Ridge(), name="ridge").save(tmp_path)
    assert "cannot go into cells" in command("export", tmp_path, tmp_path / "r.xlsx").stderr


def test_the_folder_is_a_model_in_every_command(folder):
    beam = [
        f"--set={name}={value}" for name, value in (RC_BEAM | {"bw_mm": 200}).items() if name != "As_mm2"
    ] + ["--set=rho_w_pct=3"]
    swept = command(
        "sweep",
        *beam,
        "--vary",
        "a_d=3:9:4",
        "--vary",
        "fc_MPa=30:60:2",
        "--model",
        "mine",
        "--model",
        "aci318",
        "--out",
        "curves",
        cwd=folder,
    )
    points = pd.read_csv(io.StringIO(swept.stdout))
    assert (
        points["in_range"].tolist() == [True] * 4 + [False] * 4
        and (points["V_mine_lo_kN"] < points["V_mine_kN"]).all()
    )
    assert "does not change with" in (folder / "curves/figures/sweep_aci318.svg").read_text()
    assert "does not change with" not in (folder / "curves/figures/sweep_mine.svg").read_text()
    assert "a fitted model's" in command("evaluate", "tests.csv", "--model", "mine", cwd=folder).stderr
    assert command("sheet", *beam, "--model", "mine", cwd=folder).returncode == 0
    assert "fitted coefficient" in (folder / "sheet.html").read_text()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_the_tables_compile(folder):
    tables = "".join(path.read_text() for path in (folder / "mine/tables").glob("*.tex"))
    figure = r"\includegraphics{mine/figures/parity_mine.pdf}"
    (folder / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,longtable,graphicx}\begin{document}"
        + figure
        + tables
        + r"\end{document}"
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "paper.tex"], cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout[-1500:]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_the_workbook_recalculates_to_the_models_values(tmp_path):
    formula = "k * max(fc_MPa, 30)**p * (cbrt(a_d) if 3 < a_d <= 5 else -(-2)**2 + 5.6) * ln(d_mm) * rho_w**0.1 * bw_mm"
    shearcast.fit(made_up(4, 6, 0), formula).save(tmp_path / "mine")
    assert command("export", "mine", "mine.xlsx", cwd=tmp_path).returncode == 0
    book, rows = openpyxl.load_workbook(tmp_path / "mine.xlsx"), made_up(4, 3, 5)
    for place, head in enumerate(next(book["beams"].values), 1):
        for row, value in enumerate(rows.get(head, ()), 2):
            book["beams"].cell(row, place, value)
    book.save(tmp_path / "filled.xlsx")
    subprocess.run(
        [
            "soffice",
            f"-env:UserInstallation={tmp_path.as_uri()}/profile",
            "--headless",
            "--convert-to",
            "csv",
            "filled.xlsx",
        ],
        cwd=tmp_path,
        check=True,
    )
    cells, own = (
        pd.read_csv(tmp_path / "filled.csv").dropna(subset="V_kN"),
        shearcast.predict(rows, tmp_path / "mine"),
    )
    assert cells["V_hi_kN"].tolist() == pytest.approx(own["V_mine_hi_kN"].tolist(), rel=1e-6)
    assert cells["in_range"].tolist() == own["in_range"].tolist() and own["in_range"].nunique() == 2


def test_shap_values_add_up_and_spare_what_a_model_ignores():
    tests = shearcast.read_beams(made_up(3, 4, 0))
    for name in ("hybrid", "aci318"):
        model = shearcast.get_model(name)
        found = explained(model, tests)
        assert (found.base + found.values.sum(axis=1)).tolist() == pytest.approx(
            (model(tests).V / tests.bw / tests.d).tolist()
        )
        assert ("a_d" in found.values) == (name == "hybrid")


def test_no_learner_is_served_that_predicted_next_to_nothing():
    collapsing, sound = (
        {"unseen": {"mape": mape, "max": most, "nonpositive": 0}} for mape, most in ((9, 900), (30, 2))
    )
    assert unseen_error(sound) < unseen_error(collapsing)


@pytest.mark.parametrize("name", ["xgboost", "xgboost_monotone"])
def test_the_trees_refuse_concrete_without_fibres(name):
    found = shearcast.get_model(name)(beams(RC_BEAM | {"fc_MPa": 150}, {}, {"Vf_pct": 2}))
    assert np.isnan(found.V).tolist() == [True, False]


def test_the_findings_say_which_of_two_models_is_the_better():
    tests = made_up(30, 4, 1)
    true_law, backwards = (
        " ".join(shearcast.fit(tests, FORMULA, coefficients={"q": q}).findings) for q in ("-1:0", "0.5:1")
    )
    assert "more than chance, and mine is the better (90% interval -" in true_law
    assert "more than chance" in backwards and "mine is the better" not in backwards


def test_figures_for_a_journal_are_saved_without_warnings(folder):
    done = command("evaluate", "tests.csv", "--out", "quiet", cwd=folder, timeout=300)
    assert list((folder / "quiet/figures").glob("*.pdf")) and "timestamp" not in done.stderr
