"""A trained folder as `--model`, in every command that takes one."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from own_models import BEAM, CRACKING, HEAT, OWN, SLOT, beam_tests, mix_law, mix_tests, own_models, plain

import shearcast
from samples import shearcast as run
from samples import table
from shearcast.members.units import KIP
from shearcast.research import explanations
from simulated_tests import BINDERS, law

MINE = BEAM | OWN
HOT = BEAM | {SLOT: 20, HEAT: 400}
MIX = {"w_c": 0.22, "straight_pct": 2.0, "nano": 2.0}
CLOSE = 0.06
"""How near a model comes to the law behind its simulated tests."""


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    return own_models(tmp_path_factory)


@pytest.fixture
def saved(tmp_path):
    def save(frame):
        frame.to_csv(tmp_path / "table.csv", index=False)
        return tmp_path / "table.csv"

    return save


def typed(cells):
    return [f"--set={name}={value}" for name, value in cells.items()]


def printed(done):
    assert done.returncode == 0, done.stderr
    return pd.read_csv(io.StringIO(done.stdout))


def refused(done):
    assert (done.returncode, done.stdout) == (2, "")
    return done.stderr


def test_her_columns_move_the_value_as_the_law_does_in_every_way_of_asking(models, saved):
    beams = table(MINE, {}, {"RCA": 0}, {"binder": " Fly  Ash"})
    expected = law(beams.assign(binder=["slag", "slag", "fly ash"]))
    results = shearcast.predict(beams, models / "mine")
    np.testing.assert_allclose(results["V_mine_kN"], expected, rtol=CLOSE)
    assert results["in_range"].all()
    assert (
        (results["V_mine_lo_kN"] < results["V_mine_kN"]) & (results["V_mine_hi_kN"] > results["V_mine_kN"])
    ).all()

    done = run("predict", saved(beams), "--model", "mine", "--units", "us", cwd=models)
    np.testing.assert_allclose(printed(done)["V_mine_kip"] * KIP, results["V_mine_kN"], rtol=1e-5)
    assert "not read" not in done.stderr and '"50"' not in done.stdout
    one = run("predict", *typed(BEAM | {"rca": 50, "Binder": "SLAG"}), "--model", "mine", cwd=models)
    assert printed(one)["V_mine_kN"][0] == pytest.approx(results["V_mine_kN"][0], rel=1e-5)
    shown = run("predict", *typed(MINE), "--model", "mine", cwd=models, terminal=True).stdout
    assert f"{results['V_mine_kN'][0]:.4g}" in shown and "90% interval" in shown

    model = shearcast.get_model(models / "mine")
    np.testing.assert_allclose(model(shearcast.read_beams(beams, model)).V / 1000, results["V_mine_kN"])
    with pytest.raises(
        shearcast.InputError, match=r"mine needs the column 'RCA'.*read_beams\(frame, model\)"
    ):
        model(shearcast.read_beams(beams))


@pytest.mark.parametrize(
    "command", ["predict", "sheet", "evaluate", "explain", "sweep --vary d_mm=300:400:2"]
)
def test_a_table_without_her_column_is_refused_by_name(models, saved, tmp_path, command):
    path = saved(table(MINE | {"V_test_kN": 100}).drop(columns="RCA"))
    done = run(*command.split(), path, "--model", models / "mine", cwd=tmp_path)
    assert "mine needs the column 'RCA'" in refused(done)


def test_each_bad_cell_gets_its_own_message_and_no_number(models, saved):
    changes = {}, {"RCA": None}, {"RCA": "half"}, {"binder": "lime"}, {"binder": None}, {"RCA": 150}
    done = run("predict", saved(table(MINE, *changes)), "--model", models / "mine")
    results = printed(done)
    assert results["V_mine_kN"].notna().tolist() == [True, False, False, False, False, True]
    assert results["V_mine_hi_kN"].notna().equals(results["V_mine_kN"].notna())
    assert results["in_range"].eq(True).tolist() == [True, *[False] * 5]
    causes = (
        "needs RCA",
        "'half' is not a number",
        "knows fly ash, opc, slag",
        "needs binder",
        "RCA outside 0 to 100",
    )
    for notes, cause in zip(results["notes"][1:], causes, strict=True):
        assert cause in notes
    assert "row 4, column RCA" in done.stderr
    assert "has a unit" in refused(run("predict", *typed(MINE | {"RCA": "2 in"}), "--model", models / "mine"))
    assert "not a number" in refused(run("predict", *typed(MINE | {"RCA": "x"}), "--model", models / "mine"))
    assert "take RCA, binder" in refused(
        run("predict", *typed(MINE | {"RAC": 1}), "--model", models / "mine")
    )


def test_a_gap_is_assumed_where_the_tests_had_gaps(models, tmp_path):
    beam = typed(HOT | {SLOT: ""})
    result = printed(run("predict", *beam, "--model", models / "hot")).iloc[0]
    assert result["V_hot_kN"] > 0 and f"{SLOT} assumed" in result["notes"] and not result["in_range"]
    assert run("sheet", *beam, "--model", models / "hot", cwd=tmp_path).returncode == 0
    assert re.search(f'<tr class="assumed"><td>{SLOT}', (tmp_path / "sheet.html").read_text())


def test_a_column_that_one_model_takes_stays_a_doubt_for_the_others(models, saved):
    beams, named = table(HOT, {HEAT: 400}, {HEAT: 20}), [models / "hot", "hybrid", "ec2_2004"]
    alone = shearcast.predict(beams, named[0])
    assert alone["V_hot_kN"].notna().all() and alone["in_range"][0] and SLOT not in alone["notes"][0]
    together = shearcast.predict(beams, named)
    assert together["V_hot_kN"].equals(alone["V_hot_kN"])
    assert together.loc[0, ["V_hybrid_kN", "V_hybrid_hi_kN", "V_ec2_2004_kN"]].isna().all()
    assert "hybrid, ec2_2004: no value" in together["notes"][0]
    assert (
        together["V_hybrid_kN"][1] > 0
        and f"hybrid, ec2_2004: out of range, column {SLOT}" in together["notes"][1]
    )
    assert not together["in_range"].any()
    strict = "predict", saved(beams.head(1)), "--strict", "--model", named[0]
    assert run(*strict).returncode == 0
    assert "hybrid does not" in refused(run(*strict, "--model", "hybrid"))


def test_a_beam_is_doubted_in_what_the_model_has_no_input_for(models):
    changes = (
        {},
        {"rho_v_pct": 0.4, "fyv_MPa": 500},
        {"d_mm": 1200, "a_mm": 4800, "As_mm2": 7500},
        {"N_kN": 50},
    )
    results = shearcast.predict(table(BEAM, *changes), models / "few")
    assert results["in_range"].tolist() == [True, False, False, False]
    assert "rho_v_fyv_MPa is no input" in results["notes"][1] and "d_mm outside" in results["notes"][2]
    assert np.isnan(results["V_few_kN"][3])


@pytest.mark.parametrize(("name", "row"), [("mine", MINE), ("crack", MINE), ("paste", MIX)])
@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_results_that_are_fed_back_are_replaced(models, saved, tmp_path, name, row, ending):
    path, earlier = saved(table(row)), tmp_path / f"results.{ending}"
    first = run("predict", path, "--model", models / name)
    assert run("predict", path, "--model", models / name, "--units", "us", "--out", earlier).returncode == 0
    again = printed(run("predict", earlier, "--model", models / name))
    pd.testing.assert_frame_equal(again, printed(first), check_dtype=False)
    assert again["in_range"].all()


def test_her_own_columns_with_an_interval_are_kept(models):
    hers = {"age_d": 28, "age_lo_d": 27, "age_hi_d": 29}
    once = shearcast.predict(table(MINE | hers), models / "mine")
    assert shearcast.predict(once, models / "mine").columns.tolist() == once.columns.tolist()


def test_a_sheet_shows_her_columns_as_inputs(models, tmp_path):
    assert run("sheet", *typed(MINE), "--model", models / "mine", cwd=tmp_path).returncode == 0
    page, V = (
        (tmp_path / "sheet.html").read_text(),
        shearcast.predict(table(MINE), models / "mine")["V_mine_kN"][0],
    )
    assert re.search("<td>RCA.*?>50<", page) and ">slag<" in page and f"{V:.4g} kN" in page
    assert "not read" not in page and "Shares:" not in page


def test_a_sweep_varies_her_numbers_and_her_categories(models, tmp_path):
    vary = "--vary", "RCA=0:100:3", "--vary", "binder=opc,slag"
    points = printed(run("sweep", *typed(BEAM), *vary, "--model", models / "mine"))
    assert len(points) == 6
    np.testing.assert_allclose(points["V_mine_kN"], law(points), rtol=CLOSE)
    along = shearcast.sweep(MINE, {"binder": [*BINDERS], "d_mm": [300, 400]}, models / "mine")
    np.testing.assert_allclose(along["V_mine_kN"], law(along), rtol=CLOSE)
    with pytest.raises(shearcast.InputError, match="no input 'RCA' to vary"):
        shearcast.sweep(MINE, {"RCA": [0, 50]}, "hybrid")


@pytest.mark.parametrize("vary", [("RCA=0:100:3", "binder=opc,slag"), ("binder=opc,slag,$lime",)])
def test_such_a_sweep_is_drawn(models, tmp_path, vary):
    varied = (f"--vary={text}" for text in vary)
    done = run("sweep", *typed(MINE), *varied, "--model", models / "mine", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert "slag" in (tmp_path / "figures" / "sweep_mine.svg").read_text()


def test_explain_gives_each_of_her_columns_its_own_share(models, saved, tmp_path):
    beams = table(MINE, *({"RCA": share, "binder": name} for share in (0, 100) for name in BINDERS))
    shares = printed(run("explain", saved(beams), "--model", models / "mine", "--out", tmp_path / "out"))
    assert (shares["shap_RCA"] > 0).tolist() == (beams["RCA"] == 0).tolist()
    assert shares.groupby("binder")["shap_binder"].mean().sort_values().index.tolist() == [
        "fly ash",
        "opc",
        "slag",
    ]
    assert "shap_F" not in shares
    stress = shares["base_MPa"] + shares.filter(like="shap_").sum(axis=1)
    np.testing.assert_allclose(stress * BEAM["bw_mm"] * BEAM["d_mm"] / 1000, law(beams), rtol=CLOSE)


def test_explain_draws_categories_with_gaps_and_odd_signs(saved, tmp_path):
    tests = plain(beam_tests()).drop(columns="RCA")
    tests["binder"] = tests["binder"].replace({"slag": "$^$"}).mask(tests.index % 7 == 0)
    shearcast.train(tests, input="binder", learners="power_law", folds=3, repeats=1).save(tmp_path / "odd")
    done = run("explain", saved(tests.head(8)), "--model", tmp_path / "odd", "--out", tmp_path / "out")
    assert {"not given", "$^$"} <= set(printed(done)["binder"])


def test_sampled_shares_are_near_the_exact_ones(models, monkeypatch):
    model = shearcast.get_model(models / "mine")
    beams = shearcast.read_beams(plain(beam_tests()).head(5), model)
    exact = explanations.explained(model, beams)
    monkeypatch.setattr(explanations, "MOST_EXACT", 0)
    sampled = explanations.explained(model, beams)
    np.testing.assert_allclose(sampled.values, exact.values, atol=0.01)
    np.testing.assert_allclose(sampled.values.sum(axis=1), exact.values.sum(axis=1))


def test_evaluate_scores_it_beside_the_codes_each_on_the_tests_that_it_covers(models):
    scores = shearcast.evaluate(plain(beam_tests(1)), [models / "mine", "ec2_2004"]).set_index("model")
    assert scores.loc["mine", "cov"] < 0.04 < scores.loc["ec2_2004", "cov"]
    tests = plain(beam_tests(1), SLOT, HEAT)
    tests.loc[:19, HEAT] = 20
    scores = shearcast.evaluate(tests, [models / "hot", "ec2_2004"], columns={"RCA": ""}).set_index("model")
    assert scores["n"].to_dict() == {"hot": 60, "ec2_2004": 20}


def test_another_target_has_its_own_name_and_is_no_shear_strength(models, saved, tmp_path):
    beams = table(MINE | {CRACKING: 60})
    results = shearcast.predict(beams, [models / "crack", models / "mine"])
    assert results.columns[len(beams.columns) :].tolist()[:4] == [
        *("Vcr_crack_kN", "Vcr_crack_lo_kN", "Vcr_crack_hi_kN", "in_range")
    ]
    assert results["Vcr_crack_kN"][0] == pytest.approx(0.6 * law(beams)[0], rel=CLOSE)
    assert "V_crack_kN" not in results and results["in_range"][0]
    path, model = saved(beams), ("--model", models / "crack")
    assert "Vcr_crack_kip" in run("predict", path, *model, "--units", "us", terminal=True).stdout
    assert printed(run("predict", path, *model, "--level", "design"))["Vcr_crack_kN"].isna().all()
    drawn = "sweep", "--vary", "RCA=0:50:2", "--out", "swept"
    for command in (["sheet"], drawn):
        assert "no shear strength" in refused(run(*command, path, *model, cwd=tmp_path))
    assert "no design check" in refused(run("design", saved(table(MINE | {"V_demand_kN": 50})), *model))


def test_a_model_of_mixes_takes_mixes_alone(models, saved):
    mixes = table(MIX | {"hooked_pct": 0}, {}, {"nano": 9}, {"hooked_pct": 1})
    results = shearcast.predict(mixes, models / "paste")
    assert results["ft_paste_MPa"][0] == pytest.approx(mix_law(mixes)[0], rel=CLOSE)
    assert results["in_range"].tolist() == [True, False, False]
    assert "hooked_pct is no input" in results["notes"][2]
    one = printed(run("predict", *typed(MIX), "--model", models / "paste"))
    assert one["ft_paste_hi_MPa"][0] == pytest.approx(results["ft_paste_hi_MPa"][0], rel=1e-5)
    assert "model of mixes" in refused(run("predict", saved(table(BEAM | MIX)), "--model", models / "paste"))
    with pytest.raises(shearcast.InputError, match="cannot stand beside"):
        shearcast.predict(mixes, [models / "paste", "hybrid"])
    with pytest.raises(shearcast.InputError, match="paste needs the column 'nano'"):
        shearcast.predict(mixes.drop(columns="nano"), models / "paste")


def test_another_target_is_scored_against_its_column_and_never_as_unseen_on_its_own_tests(
    models, saved, tmp_path
):
    fresh, own = (plain(beam_tests(seed), CRACKING).drop(columns="V_test_kN") for seed in (1, 0))
    done = run("evaluate", saved(fresh), "--model", models / "crack", "--out", tmp_path / "scored")
    score = printed(done).iloc[0]
    assert (score["quantity"], score["n"], score["rank"]) == (CRACKING, 60, 1)
    assert score["mean"] == pytest.approx(1, abs=0.03) and score["cov"] < 0.05
    assert CRACKING in (tmp_path / "scored" / "index.html").read_text()
    assert shearcast.evaluate(own, models / "crack")["rank"].isna().all()
    with pytest.raises(shearcast.InputError, match="only beside models of that"):
        shearcast.evaluate(fresh, [models / "crack", "hybrid"])
    with pytest.raises(shearcast.InputError, match=re.escape(f"needs the column '{CRACKING}'")):
        shearcast.evaluate(plain(beam_tests(1)), models / "crack")
    scores = shearcast.evaluate(mix_tests(1), [models / "paste", "tension"])
    assert scores["model"].tolist() == ["paste", "tension"] and scores["cov"][0] < 0.04
