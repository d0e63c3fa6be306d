"""A trained folder in the page and in the routes."""

import io
import json
import shutil
from urllib.parse import urlencode

import pandas as pd
import pytest
from own_models import BEAM, HEAT, OWN, SLOT, beam_tests, own_models, plain
from playwright.sync_api import expect
from served import served

import shearcast
from samples import shearcast as run
from samples import table

MINE = BEAM | OWN


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    return own_models(tmp_path_factory)


@pytest.fixture(scope="module")
def server(models, tmp_path_factory):
    """`mine` is named. `hot` lies in the working folder, beside a model that the page cannot show."""
    home = tmp_path_factory.mktemp("own_server")
    for name in ("hot", "crack"):
        shutil.copytree(models / name, home / name)
    with served(home, "--model", models / "mine") as address:
        yield address, home


def strength(models, name, beam):
    return shearcast.predict(table(beam), models / name)[f"V_{name}_kN"][0]


def test_a_named_model_answers_in_each_route_and_asks_for_its_columns(ask, models):
    V = strength(models, "mine", MINE)
    by_name = {each["name"]: each for each in json.loads(ask("/api/beam", {"values": MINE})[1])["models"]}
    assert by_name["mine"]["V"] == pytest.approx(V) and by_name["mine"]["in_range"]
    assert "hybrid" in by_name and "hot" not in by_name
    assert f"{V:.4g} kN" in ask("/sheet?" + urlencode(MINE))[1]
    results = pd.read_csv(io.StringIO(ask("/api/table/predictions", table(MINE).to_csv(index=False))[1]))
    assert results["V_mine_kN"][0] == pytest.approx(V, rel=1e-5) and results["V_hybrid_kN"][0] > 0
    scores = pd.read_csv(io.StringIO(ask("/api/table/scores", plain(beam_tests(1)).to_csv(index=False))[1]))
    assert scores["model"][0] == "mine" and "hybrid" in set(scores["model"])

    without = table(BEAM).to_csv(index=False)
    for status, text in (ask("/api/beam", {"values": BEAM}), ask("/api/table/predictions", without)):
        assert status == 422 and "mine needs the column 'RCA'" in text
    assert ask("/api/table/predictions?own=", without)[0] == 200
    assert ask("/api/beam", {"values": BEAM, "own": ["crack"]})[0] == 422


def test_a_model_of_another_target_is_refused(models):
    done = run("serve", "--port", 0, "--model", models / "crack")
    assert done.returncode == 2 and "the page shows shear strengths" in done.stderr


def test_the_form_has_a_field_for_each_of_her_columns(page, server, models):
    expect.set_options(timeout=60_000)
    page.goto(f"{server[0]}?{urlencode({f'beam.{name}': value for name, value in BEAM.items()})}#beam")
    lead, share, binder = page.locator("#lead"), *(page.locator(f'[name="user:{name}"]') for name in OWN)
    expect(lead).to_contain_text("mine gives no value: the model needs RCA")
    expect(binder.locator("option")).to_have_text(["", "fly ash", "opc", "slag"])
    share.fill("half")
    expect(lead).to_have_text("RCA: 'half' is not a number")
    share.fill("50")
    binder.select_option("slag")
    expect(lead).to_contain_text(f"mine gives {strength(models, 'mine', MINE):.4g} kN. 90% interval")
    page.locator("#against").select_option(label="RCA")
    expect(page.locator("#curve")).to_contain_text("RCA")
    assert ">slag<" in page.request.get(f"{server[0]}/{page.locator('#sheet').get_attribute('href')}").text()
    share.fill("150")
    expect(lead).to_contain_text("out of its range")

    hot = {SLOT: 20, HEAT: 400}
    for name, value in hot.items():
        page.locator(f'[name="user:{name}"]').fill(str(value))
    page.locator("#units").select_option("us")
    expect(lead).to_contain_text("kip")
    page.locator("#units").select_option("si")
    expect(lead).to_contain_text(f"hot gives {strength(models, 'hot', BEAM | hot):.4g} kN")
    expect(lead).to_contain_text("The recommended model gives no value")


def test_an_upload_is_answered_by_those_of_her_models_whose_columns_it_has(page, server, models, tmp_path):
    expect.set_options(timeout=60_000)
    table(MINE).to_csv(tmp_path / "beams.csv", index=False)
    page.goto(f"{server[0]}#table")
    page.wait_for_load_state("networkidle")
    page.locator("#file").set_input_files(tmp_path / "beams.csv")
    expect(page.locator("#own label")).to_have_text(["With your model mine"])
    expect(page.locator("#remarks")).to_contain_text(f"hot needs the column '{SLOT}'")

    def downloaded():
        with page.expect_download() as download:
            page.get_by_role("button", name="Download predictions").click()
        return pd.read_csv(download.value.path())

    assert downloaded()["V_mine_kN"][0] == pytest.approx(strength(models, "mine", MINE), rel=1e-5)
    page.get_by_label("With your model mine").uncheck()
    assert "V_mine_kN" not in downloaded()
