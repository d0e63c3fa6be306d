"""The page in headless Chromium."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import shearcast
from samples import RC_BEAM, table

EXAMPLE = {"bw_mm": 300, "d_mm": 450, "h_mm": 500, "a_mm": 1500, "fc_MPa": 35, "As_mm2": 2450, "fy_MPa": 500}


@pytest.fixture
def opened(page, server):
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(server[0])
    expect.set_options(timeout=60_000)
    expect(page.locator("#lead")).to_contain_text("90% interval")
    yield page
    assert (errors, page.outside) == ([], [])


def strength(**changes):
    return shearcast.predict(table(EXAMPLE, changes), "hybrid")["V_hybrid_kN"][0]


def test_by_keyboard_the_answer_follows_the_form_and_leads_to_the_sheet(opened):
    keys, lead = opened.keyboard, opened.locator("#lead")
    while opened.evaluate("document.activeElement.name") != "bw_mm":
        keys.press("Tab")
    keys.type("420")
    expect(lead).to_contain_text(f"{strength(bw_mm=420):.4g} kN")
    expect(opened.locator("#section")).to_contain_text("web 420 mm")
    keys.type("x")
    expect(lead).to_contain_text("is not a number")
    expect(opened.locator("#chart")).to_be_hidden()
    keys.press("Backspace")
    expect(opened.locator("#chart")).to_be_visible()
    while opened.evaluate("document.activeElement.id") != "sheet":
        keys.press("Tab")
    with opened.expect_popup() as sheet:
        keys.press("Enter")
    expect(sheet.value.locator(".lead")).to_contain_text(f"{strength(bw_mm=420):.4g} kN")


def test_us_units_give_the_same_beam_and_design_level_checks_it(opened):
    opened.get_by_label("Units").select_option("us")
    expect(opened.locator("#lead")).to_contain_text(f"{strength() / 4.44822:.4g} kip")
    expect(opened.get_by_label("Web width")).to_have_value("11.811")
    opened.get_by_label("Units").select_option("si")
    expect(opened.get_by_label("Web width")).to_have_value("300")
    opened.get_by_label("Design shear").fill("300")
    opened.get_by_label("Level").select_option("design")
    expect(opened.locator("#models")).to_contain_text("Utilisation")


def test_on_a_phone_a_spreadsheet_is_corrected_and_its_predictions_come_back(opened, tmp_path):
    opened.set_viewport_size({"width": 360, "height": 700})
    header = "<b>Breite</b>"
    table(RC_BEAM).rename(columns={"bw_mm": header}).to_csv(tmp_path / "mine.csv", index=False)
    opened.locator("#file").set_input_files(tmp_path / "mine.csv")
    box, button = (
        opened.get_by_label(f"Read {header} as"),
        opened.get_by_role("button", name="Download predictions"),
    )
    expect(box).to_be_visible()
    expect(button).to_be_disabled()
    box.fill("bw_mm")
    box.press("Enter")
    expect(opened.locator("#status")).to_have_text(re.compile("a beam table of 1 row"))
    with opened.expect_download() as download:
        button.click()
    found = pd.read_csv(download.value.path())
    assert found["V_hybrid_kN"][0] == pytest.approx(
        shearcast.predict(table(RC_BEAM))["V_hybrid_kN"][0], rel=1e-5
    )
    assert opened.locator("#columns b").count() == 0
    assert opened.evaluate("document.documentElement.scrollWidth") <= 360
    expect(opened.locator("#lead")).to_be_in_viewport()
