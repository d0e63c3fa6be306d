"""Using Shearcast's own output again: a table that holds earlier results, and a saved reading."""

import io

import pandas as pd
import pytest

import shearcast as api
from random_beams import random_beams
from samples import GIRDER, MIX, RC_BEAM, ROOT, shearcast, table
from shearcast import InputError

GIVEN, EARLIER = "notes (as given)", "notes (earlier)"


def assorted():
    odd = table(
        RC_BEAM | {"V_test_kN": 90},
        {"bw_mm": -1, "rho_v_pct": 0.002, "fy_MPa": "x"},
        {"N_kN": 50},
        {"Stirrups": "R8@100", "As' (mm2)": 200, "V_test_kN": "?!"},
        {"fc_MPa": None, "fcu (MPa)": 50},
        {"d_mm": 600, "a_mm": 50_000},
        {"fc_MPa": 22, "Vf_pct": 2},
    )
    girders = table(
        GIRDER, {"rho_h_pct": 0.3}, {"ft_loc_MPa": None, "Vf_pct": 1}, MIX | {"ft_loc_MPa": None, "w_c": 0.9}
    )
    beams = pd.concat(
        [odd, girders, random_beams(60, uhpc=True), random_beams(30, uhpc=False)], ignore_index=True
    )
    return beams.assign(notes="cast in winter; see photo")


def test_predicting_a_result_again_changes_nothing():
    once = api.predict(assorted())
    pd.testing.assert_frame_equal(api.predict(once), once)
    mixes = api.tension(table(MIX, {"sp_b": None, "w_c": 0.9}, {"w_c": "wet"}, {"strain_rate_per_s": 5}))
    pd.testing.assert_frame_equal(api.tension(mixes), mixes)


def test_the_results_of_an_analysis_go_too():
    girders = table(
        GIRDER, {}, {"ft_loc_MPa": None, "Vf_pct": 1, "rho_h_pct": 0.3}, {"Vf_pct": 0, "fibre_type": None}
    )
    again = api.predict(api.analyse(girders, elements=6)[0], "fhwa")
    pd.testing.assert_frame_equal(again.drop(columns=EARLIER), api.predict(girders, "fhwa"))


def test_after_an_edit_no_earlier_value_or_note_stands_among_todays():
    earlier = api.predict(table(GIRDER | {"Ec_MPa": None, "notes": "mine"}), units="us", level="design")
    edited = earlier.assign(Ec_MPa=48_000.0, notes=earlier["notes"] + "; checked twice")
    again = api.predict(edited, "fhwa")
    fresh = api.predict(table(GIRDER | {"notes": "mine"}), "fhwa")
    pd.testing.assert_frame_equal(again.drop(columns=EARLIER), fresh)
    before, today, kept = (
        set(cell.item().split("; ")) for cell in (edited["notes"], again["notes"], again[EARLIER])
    )
    assert kept == before - today and "checked twice" in kept


def test_the_kept_notes_stop_growing():
    results, lengths = table(GIRDER | {"Ec_MPa": None, "notes": "mine"}), []
    for level in ["design", "mean"] * 3:
        results = api.predict(results, level=level)
        lengths.append((results.shape[1], len("".join(results.filter(like="notes").iloc[0]))))
    assert lengths[2:4] == lengths[4:]


def test_a_users_note_in_a_later_block_is_kept(monkeypatch):
    monkeypatch.setattr("shearcast.prediction.result.BLOCK", 1)
    results = api.predict(table(RC_BEAM, {"notes": None}, {"notes": "mine"}), "aci318")
    assert results[GIVEN].tolist() == ["", "mine"]


def test_a_users_note_that_sounds_like_ours_stays():
    results = api.predict(table(RC_BEAM | {"notes": "fy_MPa assumed 500"}), "aci318")
    assert results[GIVEN].item() == "fy_MPa assumed 500"


def test_a_users_warning_is_heeded_at_every_pass():
    results = table(RC_BEAM | {"notes": "the bars are GFRP"})
    for _ in range(3):
        results = api.predict(results, "hybrid")
        assert not results["in_range"].item()


def test_a_saved_reading_holds_the_questions_and_answers_them_for_every_command(tmp_path):
    (tmp_path / "lab.csv").write_text(
        "No;b;D (mm);a/d;fc;rho;Vu\nB1;200;400;3;40;0,02;120\nB2;200;400;4;40;0,02;99\n"
    )
    asked = shearcast("check", "lab.csv", "--save", "lab.yaml", cwd=tmp_path)
    text = (tmp_path / "lab.yaml").read_text()
    assert asked.returncode == 2
    assert '"D (mm)": null  # choose "h_mm" or "d_mm"' in text
    assert '"rho": "rho_w_fraction"' in text
    (tmp_path / "lab.yaml").write_text(text.replace('"D (mm)": null', '"D (mm)": d_mm'))

    clean = pd.DataFrame({"bw_mm": 200, "d_mm": 400, "a_mm": [1200, 1600], "fc_MPa": 40, "As_mm2": 1600})
    expected = api.predict(clean, "aci318")["V_aci318_kN"]
    options = ("lab.csv", "--reading", "lab.yaml", "--model", "aci318")
    predicted = pd.read_csv(io.StringIO(shearcast("predict", *options, cwd=tmp_path).stdout))
    scored = pd.read_csv(io.StringIO(shearcast("evaluate", *options, cwd=tmp_path).stdout))
    cells = pd.read_csv(tmp_path / "lab.csv", sep=";", decimal=",")
    in_python = api.predict(cells, "aci318", reading=tmp_path / "lab.yaml")
    assert predicted["V_aci318_kN"].tolist() == pytest.approx(expected.tolist())
    assert in_python["V_aci318_kN"].tolist() == pytest.approx(expected.tolist())
    assert scored["mean"].item() == pytest.approx(([120, 99] / expected).mean(), abs=1e-4)


@pytest.mark.parametrize("text", ["[", "shet: a", "columns: [b]", "columns: {b: [1]}", "just text"])
def test_a_damaged_reading_is_named(tmp_path, text):
    (tmp_path / "lab.yaml").write_text(text)
    with pytest.raises(InputError, match=r"lab\.yaml"):
        api.predict(table(RC_BEAM), reading=tmp_path / "lab.yaml")


THEIRS = {
    "theta_test_deg": 31.5,
    "utilisation_mine": 0.8,
    "V_csa_kN": 123.456789,
    "notes": "fc_MPa assumed from cores",
}


@pytest.mark.parametrize("model", [(), "aci318", "csa"])
@pytest.mark.parametrize(
    "note",
    ["fc_MPa assumed from cores", "mix: C35 ready-mix", "hybrid: steel and PVA", "ag_mm assumed 19", ""],
)
def test_a_users_columns_and_notes_outlive_any_number_of_runs(model, note):
    found = table(RC_BEAM | THEIRS | {"notes": note})
    for _ in range(3):
        found = api.predict(found, model)
        cells = found.iloc[0].tolist()
        assert all(THEIRS[name] in cells for name in THEIRS if name != "notes")
        assert not note or any(str(cell).startswith(note) for cell in cells)
        assert found.columns.is_unique and found.get("in_range", pd.Series([True])).item()


def test_a_name_that_clashes_is_kept_under_another_with_all_its_digits_and_a_word(tmp_path):
    table(RC_BEAM | THEIRS | {"in_range": "mine"}).to_csv(tmp_path / "lab.csv", index=False)
    done = shearcast("predict", tmp_path / "lab.csv")
    found = pd.read_csv(io.StringIO(done.stdout)).iloc[0]
    assert (found["V_csa_kN (as given)"], found["in_range (as given)"]) == (123.456789, "mine")
    assert found["V_csa_kN"] == pytest.approx(api.predict(table(RC_BEAM))["V_csa_kN"].item(), rel=1e-5)
    assert "kept as V_csa_kN (as given)" in done.stderr and "dropped" not in done.stderr


def test_what_a_user_adds_to_our_results_stays():
    first = api.predict(table(RC_BEAM), "hybrid")
    again = api.predict(
        first.assign(V_csa_kN=99.0, notes=first["notes"] + "; fc_MPa assumed from cores"), "hybrid"
    )
    assert again["V_csa_kN"].item() == 99 and again[EARLIER].item() == "fc_MPa assumed from cores"


def test_one_models_results_can_be_sent_in_again(tmp_path):
    (tmp_path / "once.csv").write_text(
        shearcast("predict", ROOT / "docs/examples/beams.csv", "--model", "csa").stdout
    )
    assert (
        shearcast("predict", tmp_path / "once.csv", "--model", "csa").stdout
        == (tmp_path / "once.csv").read_text()
    )
