"""The exported page in Chromium, against Python's numbers."""

import re

import numpy as np
import pandas as pd
import pytest
from sklearn.decomposition import PCA
from sklearn.ensemble import (
    BaggingRegressor,
    GradientBoostingRegressor,
    HistGradientBoostingRegressor,
    VotingRegressor,
)
from sklearn.linear_model import Ridge
from sklearn.neighbors import KNeighborsRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import PolynomialFeatures, StandardScaler
from trained_folders import OWN, QUICK, card_inputs, new_rows, trained_folders, training

import shearcast
from random_beams import beams_of_every_kind
from samples import GIRDER, MIX, RC_BEAM, table
from shearcast.export.folder import export
from shearcast.learn import features
from shearcast.learn.storage import store

TYPED = """rows => rows.map(row => {
  document.getElementById("clear").click();
  for (const [name, value] of Object.entries(row)) {
    const control = document.getElementsByName(name)[0];
    if (value === null) control.closest(".field").querySelector("[type=checkbox]")?.click();
    else if (control.options) control.value = [...control.options].find(option => option.text === value).value;
    else control.value = value;
  }
  document.querySelector("form").dispatchEvent(new Event("input", { bubbles: true }));
  const values = [...document.querySelectorAll("output")].map(output => Number(output.dataset.value || NaN));
  return [...values, document.getElementById("answer").className === "inside"];
})"""
OWN_ESTIMATORS = {
    "boosting": GradientBoostingRegressor(n_estimators=5),
    "histogram": HistGradientBoostingRegressor(max_iter=5, min_samples_leaf=5),
    "quadratic": make_pipeline(PCA(4), PolynomialFeatures(2), Ridge()),
    "bagging": BaggingRegressor(n_estimators=3),
    "voting": VotingRegressor([("weak", Ridge(10)), ("scaled", make_pipeline(StandardScaler(), Ridge(0.1)))]),
}


def opened(page, model, folder):
    folder.mkdir(exist_ok=True)
    export(str(model), folder)
    page.errors = []
    page.on("pageerror", lambda error: page.errors.append(error))
    page.goto((folder / "form.html").as_uri())
    return page


def answers(page, inputs):
    """For each row: the page's numbers, and whether it says that the row is in range."""
    rows = inputs.astype(object).where(inputs.notna(), None).to_dict("records")
    answered = np.array(page.evaluate(TYPED, rows), dtype=float)
    assert not page.errors and not page.outside
    return answered


def field(page, name):
    return page.locator("[name='{}']".format(name.replace("'", "\\'")))


@pytest.fixture
def mine(page, tmp_path, tmp_path_factory):
    return opened(page, trained_folders(tmp_path_factory) / "mine", tmp_path)


def assert_as_python(page, model, rows):
    """`model` is of shear. The form is given the inputs that Shearcast works out for the `rows`."""
    predicted = shearcast.predict(rows, model)
    expected = predicted[[*(f"V_{model.name}{end}_kN" for end in ("", "_lo", "_hi")), "in_range"]]
    assert set(expected["in_range"]) == {True, False} and expected.notna().all(axis=None)
    np.testing.assert_allclose(
        answers(page, card_inputs(model.card, rows)), expected.astype(float), rtol=1e-5
    )


def test_every_learner_gives_pythons_values_and_flags(page, tmp_path):
    rows = new_rows("mine", 30)
    rows.loc[0, "d_mm"] = 700
    for name, learner in (QUICK | OWN_ESTIMATORS).items():
        trained = training("mine", {name: learner})
        trained.save(tmp_path / name)
        assert_as_python(opened(page, tmp_path / name, tmp_path / f"{name} page"), trained.model, rows)


def test_a_correction_asks_for_its_codes_value(page, tmp_path, tmp_path_factory):
    folder = trained_folders(tmp_path_factory) / "corrected"
    rows = new_rows("corrected").assign(fc_MPa=[30, 35, 40, 45, 50, 70])
    assert_as_python(opened(page, folder, tmp_path), shearcast.get_model(folder), rows)
    assert "predict beams.csv --model ec2_2004" in page.inner_text("body")
    field(page, OWN).fill("40")
    assert " kN" in page.inner_text("#answer")
    field(page, "d_mm").fill("400")
    assert " kN" not in page.inner_text("#answer") and not field(page, "V_ec2_2004_kN").input_value()


def test_hybrid_gives_the_commands_values_flags_and_refusals(page, tmp_path):
    names = [entry["name"] for entry in store.read_card(store.SHIPPED / "hybrid")["standalone"]["inputs"]]
    beams = pd.concat([table(RC_BEAM), beams_of_every_kind(60)], ignore_index=True).filter(names)
    expected = shearcast.predict(beams, "hybrid")
    expected["hybrid_mode"] = expected["hybrid_mode"].map({"shear": 0, "flexure": 1})
    expected["in_range"] = expected["in_range"].fillna(False)
    expected = expected[["V_hybrid_kN", "V_hybrid_lo_kN", "V_hybrid_hi_kN", "hybrid_mode", "in_range"]]
    assert 0 < expected["V_hybrid_kN"].isna().sum() < 30 and expected["in_range"].any()
    assert not re.search(r"\d", opened(page, "hybrid", tmp_path).inner_text("#answer"))
    np.testing.assert_allclose(answers(page, beams), expected.astype(float), rtol=1e-5)


@pytest.mark.parametrize("name", ["tension", "tension_network"])
def test_the_tension_models_give_the_commands_values(page, tmp_path, name):
    mixes = table(MIX, {}, {"sp_b": None}, {"straight_pct": 9}).drop(columns="id")
    expected = shearcast.tension(mixes, preset=name).filter(regex="_(pred|lo|hi)(_|$)|in_range")
    np.testing.assert_allclose(
        answers(opened(page, name, tmp_path), mixes), expected.astype(float), rtol=1e-5
    )


@pytest.mark.parametrize("name", ["xgboost", "xgboost_monotone"])
def test_our_trees_give_the_commands_values(page, tmp_path, name):
    beams = table(GIRDER, {}, {"d_mm": 500, "a_mm": 1500, "Aps_mm2": 2000}, {"fc_MPa": 170, "Vf_pct": 1})
    inputs = features.for_trees(store.load(store.SHIPPED / name).inputs)(shearcast.read_beams(beams))
    expected = shearcast.predict(beams, name).filter(like=f"V_{name}")
    np.testing.assert_allclose(answers(opened(page, name, tmp_path), inputs)[:, :3], expected, rtol=1e-5)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *(
            ("d_mm", text)
            for text in ("", " ", "0", "-300", "0.45", "1,200", "4 50", "0x1f4", "1e999", "deep")
        ),
        ("rho_w_pct", "0"),
        ("chill", ""),
        ("rho_v_fyv_MPa", "-1"),
        (OWN, "Infinity"),
    ],
    ids=str,
)
def test_an_empty_or_impossible_input_gets_no_number(mine, name, text):
    assert re.search(r"\d kN", mine.inner_text("#answer"))
    field(mine, name).fill(text)
    assert not re.search(r"\d kN", mine.inner_text("#answer")) and "No value" in mine.inner_text("#flag")
    assert mine.locator("[aria-invalid=true]").get_attribute("name") == name


def test_a_reader_sees_the_value_the_ranges_and_the_flags(mine, tmp_path):
    card = store.read_card(tmp_path)
    assert f"{card['example']['output'][0]:.4g} kN" in mine.inner_text("#answer")
    assert "Within the range" in mine.inner_text("#flag")
    assert re.search(r"bw\s+Web width\s+tested: 153 to 349 mm", mine.inner_text("form"))
    for name, text in (("fc_MPa", "80,5"), ("rho_v_fyv_MPa", "1.5")):
        field(mine, name).fill(text)
        assert "Outside the range" in mine.inner_text("#flag") and " kN" in mine.inner_text("#answer")
        mine.click("#example")
    mine.check("[type=checkbox]")
    assert "Not known to be within" in mine.inner_text("#flag")
    field(mine, "curing").select_option("")
    assert "give curing" in mine.inner_text("#flag")
    mine.set_viewport_size({"width": 360, "height": 640})
    assert mine.evaluate("document.documentElement.scrollWidth") == 360


def test_the_users_text_stays_text(mine):
    assert OWN in mine.inner_text("form") and not mine.locator("form b, form i").count()
    assert field(mine, "curing").locator("option").all_inner_texts() == ["", "<i>water</i>", "air", "steam"]


def test_a_page_that_fails_its_own_check_shows_no_number(mine, tmp_path):
    path = tmp_path / "form.html"
    path.write_text(path.read_text(encoding="utf-8").replace("Math.exp", "Math.expm1"), encoding="utf-8")
    mine.reload()
    field(mine, "d_mm").fill("400")
    assert "gives no values" in mine.inner_text("#answer") and not re.search(
        r"\d", mine.inner_text("#answer")
    )


def test_a_graph_with_an_unknown_operator_gets_no_form_and_all_else(tmp_path, caplog):
    training("mine", {"near": KNeighborsRegressor()}).save(tmp_path / "near")
    (out := tmp_path / "out").mkdir()
    export(str(tmp_path / "near"), out)
    assert not (out / "form.html").exists() and len(pd.read_csv(out / "example.csv")) == 1
    for text in (caplog.text, (out / "README.md").read_text(encoding="utf-8")):
        assert re.search("cannot run the ONNX operators .*TopK", text)
