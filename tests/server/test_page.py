"""The page in headless Chromium."""

import math
import re
from pathlib import Path

import pandas as pd
import pytest
from playwright.sync_api import expect

import shearcast
from samples import MIX, RC_BEAM, table

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
BEAM = {"bw_mm": 300, "d_mm": 450, "h_mm": 500, "a_mm": 1500, "fc_MPa": 35, "As_mm2": 2450, "fy_MPa": 500}


@pytest.fixture
def opened(page, server):
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    expect.set_options(timeout=60_000)

    def at(view, example=True):
        page.goto(f"{server[0]}#{view}")
        if example:
            page.get_by_role("button", name="Fill in an example").click()
        return page

    yield at
    assert (errors, page.outside) == ([], [])


def field(page, name):
    return page.locator(f"[data-view]:not([hidden]) [name={name}]")


def strength(**changes):
    return f"{shearcast.predict(table(BEAM, changes), 'hybrid')['V_hybrid_kN'][0]:.4g} kN"


def test_a_member_from_its_drawing_gets_the_librarys_verdict_and_keeps_it_on_reload(opened):
    page = opened("member")
    verdict = page.locator("#verdict")
    expect(verdict).to_contain_text("made-up example")
    page.get_by_text("Codes: all").click()
    page.locator("[value=ec2_2004]").check()
    field(page, "stirrups").fill("8@400")
    field(page, "span").fill("26 ft")
    section = {"bw_mm": 300, "h_mm": 700, "d_mm": 700 - 30 - 8 - 14, "As_mm2": math.pi * 28**2, "fc_MPa": 30}
    section |= {"fy_MPa": 500, "fyv_MPa": 500, "stirrups": "8@400", "legs": 2}
    found = shearcast.design(shearcast.simple_span(26 * 0.3048, 40, [(100, 2)]), "ec2_2004", section=section)
    wanted = re.compile(rf"^fail .*, {math.ceil(100 * found['utilisation_ec2_2004'].max()) / 100:.2f} ")
    expect(verdict).to_have_text(wanted)
    expect(page.locator("#member-pictures .bar")).to_have_count(4)
    expect(page.locator("#members")).to_contain_text(re.compile(r"Ø\d+ at \d+, 2 legs"))
    page.reload()
    expect(verdict).to_have_text(wanted)
    expect(field(page, "stirrups")).not_to_have_class("example")
    expect(field(page, "bars")).to_have_class("example")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the calculation sheet").click()
    assert 'class="fail"' in Path(download.value.path()).read_text()
    page.get_by_role("button", name="Clear").click()
    expect(verdict).to_contain_text("Type in a member")
    expect(page.locator("#member-results")).to_be_hidden()


def test_a_table_of_forces_gives_each_members_verdict(opened, tmp_path):
    page = opened("member")
    for name in ("span", "uniform", "points"):
        field(page, name).fill("")
    spans = [
        shearcast.simple_span(6, load).assign(member=name)
        for name, load in (("light", 20), ("<b>heavy", 400))
    ]
    pd.concat(spans).to_csv(tmp_path / "forces.csv", index=False)
    page.locator("#forces").set_input_files(tmp_path / "forces.csv")
    expect(page.locator("#members h2")).to_have_text(["<b>heavy", "light"])
    expect(page.locator("#verdict .pass")).to_have_count(0)
    assert page.locator("#members b").count() == 0


def test_by_keyboard_the_answer_follows_the_form_and_leads_to_the_sheet(opened):
    page = opened("beam")
    keys, lead = page.keyboard, page.locator("#lead")
    while page.evaluate("document.activeElement.name") != "bw_mm":
        keys.press("Tab")
    keys.type("420")
    expect(lead).to_contain_text(strength(bw_mm=420))
    expect(page.locator("#nearest tbody tr")).to_have_count(5)
    expect(page.locator("#curve")).to_contain_text("Shear span")
    keys.type("x")
    expect(lead).to_contain_text("Web width: '420x' is not a number")
    expect(page.locator("#results")).to_be_hidden()
    keys.press("Backspace")
    expect(page.locator("#results")).to_be_visible()
    while page.evaluate("document.activeElement.id") != "sheet":
        keys.press("Tab")
    with page.expect_popup() as sheet:
        keys.press("Enter")
    expect(sheet.value.locator(".lead")).to_contain_text(strength(bw_mm=420))


def test_other_units_give_the_same_beam_and_back_keeps_it(opened):
    page = opened("beam")
    lead, kip = page.locator("#lead"), f"{float(strength()[:-3]) / 4.44822:.3g}"[:2]
    page.get_by_label("Units").select_option("us")
    expect(field(page, "bw_mm")).to_have_value("11.811")
    expect(lead).to_contain_text(re.compile(rf"strength {kip}\S* kip"))
    page.get_by_role("link", name="Check a member").click()
    page.go_back()
    expect(field(page, "bw_mm")).to_have_value("11.811")
    page.get_by_label("Units").select_option("si")
    expect(field(page, "bw_mm")).to_have_value("300")
    field(page, "a_mm").fill("1,200")
    page.get_by_label("Units").select_option("us")
    expect(field(page, "a_mm")).to_have_value("1,200 mm")
    expect(lead).to_contain_text("could be a decimal or thousands")


def test_on_a_phone_a_spreadsheet_is_completed_and_its_predictions_come_back(opened, tmp_path):
    page, header, path = opened("table", False), "<b>Breite</b>", tmp_path / "mine.csv"
    page.set_viewport_size({"width": 360, "height": 700})
    table(RC_BEAM).drop(columns="fc_MPa").rename(columns={"bw_mm": header}).to_csv(path, index=False)
    page.locator("#file").set_input_files(path)
    box, button = (
        page.get_by_label(f"Read {header} as"),
        page.get_by_role("button", name="Download predictions"),
    )
    expect(box).to_be_visible()
    expect(button).to_be_disabled()
    box.fill("bw_mm")
    box.press("Enter")
    expect(page.locator("#all-bw_mm")).to_have_count(0)
    page.locator("#all-fc_MPa").fill(str(RC_BEAM["fc_MPa"]))
    page.locator("#all-fc_MPa").press("Enter")
    expect(page.locator("#status")).to_contain_text("a beam table of 1 row")
    with page.expect_download() as download:
        button.click()
    assert Path(download.value.path()).read_bytes().startswith(b"\xef\xbb\xbf")
    found = pd.read_csv(download.value.path())
    assert found["V_hybrid_kN"][0] == pytest.approx(
        shearcast.predict(table(RC_BEAM))["V_hybrid_kN"][0], rel=1e-5
    )
    assert page.locator("#columns b").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    table(RC_BEAM, {"d_mm": "deep"}, {"fc_MPa": -3}).to_csv(path, index=False)
    page.locator("#file").set_input_files(path)
    expect(page.locator("#status")).to_contain_text("No row can be used")


def test_tests_are_ranked_a_formula_is_fitted_and_a_curve_is_read_on_the_page(opened):
    page = opened("table", False)
    page.locator("#file").set_input_files(EXAMPLES / "tests.csv")
    report = page.frame_locator("#report").locator("body")
    page.get_by_role("button", name="Rank the models").click()
    expect(report).to_contain_text("hybrid")
    page.get_by_label("Your formula").fill("k * sqrt(fc_MPa) * bw_mm * d_mm / 1000")
    page.get_by_role("button", name="Fit it").click()
    expect(report).to_contain_text("mine")
    sizes = {"b_mm": 100, "h_mm": 100, "span_mm": 300}
    for name, size in sizes.items():
        field(page, name).fill(str(size))
    page.locator("#prism-file").set_input_files(EXAMPLES / "prism_1.csv")
    law = shearcast.bending(EXAMPLES / "prism_1.csv", **sizes)
    expect(page.locator("#prism-values")).to_contain_text(f"{law['ft_loc_MPa'][0]:.4g} MPa")


def downloaded(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download predictions").click()
    return pd.read_csv(download.value.path())


@pytest.mark.parametrize("row", [RC_BEAM, MIX], ids=["beams", "mixes"])
def test_one_message_names_what_is_not_read_and_one_box_lifts_it(opened, tmp_path, row):
    page, path = opened("table", False), tmp_path / "mine.csv"
    table(row | {"<b>Zork": 3, "Xq": 7}).to_csv(path, index=False)
    page.locator("#file").set_input_files(path)
    message, box = page.locator("#unread"), page.locator("#unread input")
    expect(message).to_contain_text("columns <b>Zork, Xq are not read")
    assert "--" not in page.locator("body").inner_text()
    assert not downloaded(page)["in_range"][0]
    box.check()
    expect(page.locator("#status")).to_have_text(re.compile(r"table of 1 row\.$"))
    assert downloaded(page)["in_range"][0]
    page.locator("#file").set_input_files(path)
    expect(box).not_to_be_checked()


def test_the_results_of_tests_ask_their_questions_on_the_page(opened, tmp_path):
    page, path = opened("table", False), tmp_path / "lab.csv"
    made_up = (
        {"fc_MPa": 30 + row, "Xq": row % 2, "Mode": int(row > 1), "V_test_kN": 160 + row + 150 * (row % 2)}
        for row in range(12)
    )
    table(RC_BEAM, *made_up).to_csv(path, index=False)
    page.locator("#file").set_input_files(path)
    rank = page.get_by_role("button", name="Rank the models")
    page.get_by_role("button", name="1 is shear").click()
    expect(page.get_by_role("button", name="1 is shear")).to_have_count(0)
    rank.click()
    expect(page.locator("#status")).to_contain_text("column Xq is not read, but explains")
    assert "--" not in page.locator("body").inner_text()
    page.locator("#unread input").check()
    expect(page.locator("#columns .wrong")).to_have_count(0)
    rank.click()
    expect(page.frame_locator("#report").locator("body")).to_contain_text("failed in bending (2 rows)")


def test_the_box_lets_a_member_with_an_unread_column_pass(opened, tmp_path):
    page = opened("member")
    for name in ("span", "uniform", "points"):
        field(page, name).fill("")
    shearcast.simple_span(6, 20).assign(Zork=3).to_csv(tmp_path / "forces.csv", index=False)
    page.locator("#forces").set_input_files(tmp_path / "forces.csv")
    expect(page.locator("#member-unread")).to_contain_text("Zork")
    expect(page.locator("#verdict .pass")).to_have_count(0)
    assert "--" not in page.locator("body").inner_text()
    page.locator("#member-unread input").check()
    expect(page.locator("#verdict .pass").first).to_be_visible()
