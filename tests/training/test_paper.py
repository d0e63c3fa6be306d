"""The folder of a training. Its beams are simulated, from a known law."""

import shutil
import subprocess
from itertools import permutations
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from joblib import parallel_config
from sklearn.linear_model import LinearRegression
from sklearn.neighbors import KNeighborsRegressor

import shearcast
from samples import ROOT
from shearcast.documents.training_figures import paper_figures_of
from shearcast.learn.own.variables import NAMES
from shearcast.learn.training.inputs import OF_A_MIX
from shearcast.report import taylor
from shearcast.report.symbols import Symbol, axis_label
from shearcast.research.attribution import attribution, shap_values
from simulated_tests import BINDERS, simulated

PRICE, LOOKALIKE, TARGET = r"cost $\x_$ <b>5%", r"Cost $\x_$ <b>5#", "P $crack_$ (kip)"
CATEGORY = "=1+$a_$ ψ<i>"
KIP = 4.448222


@pytest.fixture(scope="module", autouse=True)
def in_this_process():
    with parallel_config("sequential"):
        yield


@pytest.fixture(scope="module")
def exact(tmp_path_factory):
    """Beams without scatter, and the folder of a learner that finds their law."""
    tests, folder = simulated(6, 6, extra=["binder"], between=0, within=0), tmp_path_factory.mktemp("exact")
    shearcast.publish(shearcast.train(tests, input="binder", learners={"law": LinearRegression()}), folder)
    return tests, folder


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    """Another target, gaps, a search, and headers that mean something to LaTeX, HTML and spreadsheets."""
    tests, folder = simulated(5, 6, extra=["RCA", "binder"]), tmp_path_factory.mktemp("odd")
    tests[TARGET] = 0.6 * tests.pop("V_test_kN") / KIP
    tests[PRICE] = tests.pop("RCA").mask(tests.index % 7 == 0)
    tests[LOOKALIKE], tests["Age"] = np.random.default_rng(1).uniform(1, 90, (2, len(tests)))
    tests["binder"] = tests["binder"].replace("slag", CATEGORY).mask(tests.index % 11 == 0)
    inputs = ["a_d", "binder", PRICE, LOOKALIKE, "Age"]
    training = shearcast.train(
        tests, inputs=inputs, target=TARGET, learners=["power_law", "svm"], tune=3, folds=3
    )
    shearcast.publish(training, folder)
    return tests, training, folder


def plotted(folder, name):
    return pd.read_csv(folder / f"figures/{name}.csv")


def labels(figure):
    figure.draw_without_rendering()
    texts = (text for axes in figure.axes for text in (axes.xaxis.label, *axes.get_yticklabels()))
    return {text.get_text() for text in texts}


def test_every_figure_and_table_is_there_in_each_format(exact):
    _, folder = exact
    inputs = ["a_d", "d_mm", "rho_w_pct", "fc_MPa", "bw_mm_d_mm", "binder"]
    figures = ["correlation", "parity_mine", "splits_mine", "splits_law", "trends_mine", "taylor"]
    figures += ["shap_beeswarm", "shap_importance", "learning_curve"]
    figures += [f"shap_dependence_{name}" for name in inputs]
    expected = {f"figures/{name}.{ending}" for name in figures for ending in ("pdf", "svg", "csv")}
    tables = ["statistics", "categories", "scores", "scores_by_part", "settings"]
    expected |= {f"tables/{name}.{ending}" for name in tables for ending in ("tex", "xlsx")}
    expected |= {"model.onnx", "card.json", "index.html", "predictions.csv", "findings.txt", "citations.txt"}
    assert expected <= {path.relative_to(folder).as_posix() for path in folder.rglob("*")}
    assert not list(folder.glob("figures/search*"))
    assert "LinearRegression of sklearn" in (folder / "citations.txt").read_text()


def test_the_shap_values_of_a_power_law_are_its_terms(exact):
    tests, folder = exact
    terms = {
        "fc_MPa": 0.4 * np.log(tests["fc_MPa"]),
        "rho_w_pct": 0.3 * np.log(tests["As_mm2"] / tests["bw_mm"] / tests["d_mm"]),
        "a_d": -0.5 * np.log(tests["a_mm"] / tests["d_mm"]),
        "d_mm": -0.2 * np.log(tests["d_mm"]),
        "bw_mm/d_mm": 0 * tests["d_mm"],
        "binder": np.log(tests["binder"].map(BINDERS)),
    }
    shown = plotted(folder, "shap_beeswarm")
    for name, term in terms.items():
        np.testing.assert_allclose(shown[f"shap_{name}"], term - term.mean(), atol=2e-4)
    assert plotted(folder, "shap_dependence_binder")["binder"].tolist() == tests["binder"].tolist()


def test_inputs_that_act_in_pairs_get_their_shapley_values():
    rows, expected = np.random.default_rng(0).normal(size=(5, 3)), np.zeros((5, 3))

    def function(x):
        return x[:, 0] * x[:, 1] + np.maximum(x[:, 1], x[:, 2])

    for reference in rows:
        for order in permutations(range(3)):
            mixed = np.tile(reference, (5, 1))
            for column in order:
                before = function(mixed)
                mixed[:, column] = rows[:, column]
                expected[:, column] += (function(mixed) - before) / (5 * 6)
    np.testing.assert_allclose(shap_values(function, rows, 0), expected, atol=1e-12)


@pytest.mark.parametrize("inputs", [(), ("fc_MPa",), ("bw_mm", "a_d")])
def test_with_a_corrected_code_the_values_add_up_to_the_stored_models_stress(inputs):
    tests = simulated(4, 6)
    training = shearcast.train(tests, inputs=inputs, corrects="ec2_2023", learners="svm")
    given, values, base = attribution(training)
    V = shearcast.predict(tests.drop(columns="V_test_kN"), [training.model, "ec2_2023"])
    web = tests["bw_mm"] * tests["d_mm"] / 1000
    np.testing.assert_allclose(np.exp(base + values.sum(axis=1)), V["V_mine_kN"] / web, rtol=1e-4)
    code = np.log(V["V_ec2_2023_kN"] / web)
    np.testing.assert_allclose(np.log(given["v_ec2_2023_MPa"]), code)
    np.testing.assert_allclose(values["v_ec2_2023_MPa"], code - code.mean(), atol=1e-9)


def test_the_statistics_are_those_of_the_table(odd):
    tests, _, folder = odd
    table = pd.read_excel(folder / "tables/statistics.xlsx", engine="calamine", index_col="variable")
    price = tests[PRICE].dropna().to_numpy()
    expected = [len(price), price.min(), np.median(price), price.mean(), price.max(), price.std(ddof=1)]
    np.testing.assert_allclose(table.loc[PRICE], expected)
    stress = 1000 * KIP * tests[TARGET] / tests["bw_mm"] / tests["d_mm"]
    assert table.at["v_MPa", "mean"] == pytest.approx(stress.mean(), rel=1e-6)
    counts = pd.read_excel(folder / "tables/categories.xlsx", engine="calamine", index_col="category")[
        "tests"
    ]
    assert counts.to_dict() == tests["binder"].fillna("(empty cell)").value_counts().to_dict()
    correlation = plotted(folder, "correlation").set_index("variable")
    assert correlation.at["Age", TARGET] == pytest.approx(np.corrcoef(tests["Age"], tests[TARGET])[0, 1])


def test_the_scores_are_those_of_the_plotted_points(odd):
    _, _, folder = odd
    scores = pd.read_excel(folder / "tables/scores.xlsx", engine="calamine", index_col="model")
    for model in ("mine", "average", "power_law", "svm"):
        points = plotted(folder, f"splits_{model}")
        held_out = points[points["random_part"] == "test"]
        ratios = {
            "unseen_programmes": points["test"] / points["unseen"],
            "random_split": held_out["test"] / held_out["random"],
        }
        for part, ratio in ratios.items():
            cov = ratio.std() / ratio.mean()
            assert scores.at[model, f"{part}_cov"] == pytest.approx(cov)
            assert f"COV = {cov:.3f}" in (folder / f"figures/splits_{model}.svg").read_text(encoding="utf-8")


def test_the_settings_are_the_best_of_the_search(odd):
    _, training, folder = odd
    settings = pd.read_excel(folder / "tables/settings.xlsx", engine="calamine", index_col=[0, 1])
    value, tuned = settings.loc[("svm", "C")]
    assert (float(value), tuned) == (pytest.approx(training.studies["svm"].best_params["C"], rel=1e-3), "yes")
    assert plotted(folder, "search_history").groupby("learner").size().to_dict() == {"power_law": 3, "svm": 3}


def test_taylors_distance_is_the_centred_error():
    tested, across = np.array([1.0, -1, 1, -1]), np.array([1.0, 1, -1, -1])
    models = {"biased": tested + 5, "noisy": tested + across, "contrary": -0.5 * tested, "flat": 0 * tested}
    table = taylor.statistics(tested, {name: values[None] for name, values in models.items()})
    expected = [[1, 1, 0], [2**0.5, 0.5**0.5, 1], [0.5, -1, 1.5], [0, 0, 1]]
    np.testing.assert_allclose(table[["sd", "correlation", "centred_rmse"]], expected, atol=1e-12)
    (axes,) = taylor.diagram(table, "v").axes
    places = {marks.get_label(): marks.get_offsets()[0] for marks in axes.collections}
    np.testing.assert_allclose(
        [places[name] for name in models], [[1, 0], [1, 1], [-0.5, 0], [0, 0]], atol=1e-7
    )


def test_her_headers_stay_text_in_the_figures_and_ours_become_symbols(odd):
    _, training, folder = odd
    figures = {drawn.name: drawn.figure for drawn in paper_figures_of(training)}
    assert {"$a/d$", "Age", PRICE.replace("$", r"\$")} <= labels(figures["shap_beeswarm"])
    assert {"(empty cell)", "opc", CATEGORY.replace("$", r"\$")} <= labels(figures["shap_dependence_binder"])
    files = list(folder.glob("figures/shap_dependence_*.csv"))
    assert {pd.read_csv(file).columns[3] for file in files} == {"a_d", "binder", PRICE, LOOKALIKE, "Age"}
    assert len({file.name.lower() for file in files}) == 5
    assert f"'{CATEGORY}" in plotted(folder, "shap_dependence_binder")["binder"].tolist()
    for file in folder.glob("figures/*.svg"):
        assert ElementTree.parse(file).getroot().tag.endswith("svg")


def test_each_input_of_ours_has_a_symbol():
    assert [name for name in (*NAMES, *OF_A_MIX) if not axis_label(name).startswith("$")] == []
    assert axis_label("rho_h_fyh_MPa") == r"$\rho_h f_{yh}$ (MPa)"
    assert axis_label("plate_support_mm/d_mm") == "$l_{support}/d$"
    assert Symbol("rho_v_fyv_MPa").__html__() == "<i>&rho;<sub>v</sub> f<sub>yv</sub></i> (MPa)"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_the_tables_compile_and_fit_the_page(odd, tmp_path):
    tables = "".join(path.read_text(encoding="utf-8") for path in odd[2].glob("tables/*.tex"))
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs,longtable}}\begin{{document}}{tables}\end{{document}}",
        encoding="utf-8",
    )
    done = subprocess.run(["pdflatex", "-halt-on-error", "paper.tex"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and b"Overfull" not in done.stdout, done.stdout[-1500:]


def test_the_page_shows_every_figure_and_her_text(odd, page):
    _, training, folder = odd
    page.goto((folder / "index.html").as_uri())
    widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
    assert len(widths) == len(list(folder.glob("figures/*.svg"))) and all(widths)
    text = page.inner_text("body")
    assert all(words in text for words in (PRICE, TARGET, CATEGORY, training.findings[-1]))


def test_fifteen_tests_and_one_category_make_a_paper_without_a_curve(tmp_path):
    tests = simulated(3, 5, extra=["binder"])
    shearcast.publish(shearcast.train(tests, inputs="binder", learners="power_law"), tmp_path)
    assert plotted(tmp_path, "shap_importance")["input"].tolist() == ["binder"]
    assert not list(tmp_path.glob("figures/learning_curve.*"))


def test_a_learner_that_needs_many_tests_loses_only_its_curve(tmp_path):
    training = shearcast.train(simulated(10, 4), inputs="a_d", learners={"near": KNeighborsRegressor(20)})
    shearcast.publish(training, tmp_path)
    assert not list(tmp_path.glob("figures/learning_curve.*"))
    assert shearcast.get_model(tmp_path).name and (tmp_path / "index.html").exists()


def test_a_mixs_values_add_up_to_the_logarithm_of_its_strength(tmp_path):
    mixes = pd.read_csv(ROOT / "src/shearcast/databases/builtin/tension_tests.csv")
    training = shearcast.train(mixes, inputs=["w_c", "straight_pct"], learners="svm", repeats=1)
    shearcast.publish(training, tmp_path)
    shown = plotted(tmp_path, "shap_beeswarm")
    total = shown["base"] + shown["shap_w_c"] + shown["shap_straight_pct"]
    np.testing.assert_allclose(np.exp(total), training.model.estimate(shown).V, rtol=1e-4)


def test_only_a_fit_or_a_training_can_be_published(odd, tmp_path):
    with pytest.raises(shearcast.InputError, match="result of fit or train"):
        shearcast.publish(odd[1].model, tmp_path / "paper")
    assert not (tmp_path / "paper").exists()
