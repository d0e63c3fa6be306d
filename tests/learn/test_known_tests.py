"""Tests that a model learned from are known by their values, and never scored as new to it."""

import json
import shutil
from contextlib import chdir
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import shearcast as api
from samples import MIX, RC_BEAM, small_params, table
from shearcast.core import params
from shearcast.databases import assemble, listed
from shearcast.databases.fingerprints import fingerprints, recognised
from shearcast.databases.registry import HELD_OUT
from shearcast.databases.sources import megahed
from shearcast.learn.hybrid.priors import PRIORS
from shearcast.learn.scoring.splits import Split
from shearcast.learn.storage import cards, store
from shearcast.pipeline.studies.data import ingest
from shearcast.pipeline.studies.hybrid import carried, pool
from shearcast.research.evaluation import trials
from shearcast.tables.table import frame_sheet

KNOWN = carried.read()
VALUES = ["bw_mm", "d_mm", "a_mm", "fc_MPa", "V_test_kN"]
US_UNITS = pd.Series([25.4, 25.4, 25.4, 6.894757, 4.448222], VALUES)
COPIES = {
    "whole numbers": lambda tests: tests.round(),
    "two figures": lambda tests: tests.map(lambda value: float(f"{value:.2g}")),
    "US units": lambda tests: (tests / US_UNITS).round(1) * US_UNITS,
    "some, shuffled": lambda tests: tests.sample(20, random_state=0),
}


def deep_beams(count, seed=0):
    random = np.random.default_rng(seed)
    bw, d, span, fc = random.uniform([120, 350, 0.8, 25], [300, 900, 1.8, 60], (count, 4)).T
    V = 0.8 * np.sqrt(fc) * bw * d / span**0.8 / 1000 * random.lognormal(0, 0.1, count)
    return pd.DataFrame(np.column_stack([bw, d, span * d, fc, V]), columns=VALUES).assign(
        id=[f"D{number}" for number in range(count)],
        programme=[f"lab {number // 5}" for number in range(count)],
        As_mm2=0.03 * bw * d,
        fy_MPa=700,
        plate_mm=120,
    )


def evaluated(tests, *models, folder=None):
    return trials(listed.tested(frame_sheet(tests)), models, models=folder)[0]


@pytest.mark.parametrize("copy", COPIES)
def test_a_copy_is_recognised_and_other_tests_are_not(copy):
    tests = deep_beams(300)[VALUES]
    prints = fingerprints(tests)
    assert recognised(COPIES[copy](tests), prints).all()
    assert not recognised(COPIES[copy](deep_beams(300, seed=1)[VALUES]), prints).any()
    assert not recognised(tests.assign(V_test_kN=1.03 * tests["V_test_kN"]), prints).any()
    assert not recognised(tests.assign(Vf_pct=1.0), prints).any()


def test_fingerprints_hold_nothing_of_names_steel_or_order():
    tests = deep_beams(30)
    assert fingerprints(tests) == fingerprints(tests[VALUES].iloc[::-1])
    assert fingerprints(tests.assign(V_test_kN=np.nan)) == []


def test_stored_digests_are_still_recognised():
    """The first is a band's, as cards hold them; the second is from a fitted.json of an earlier release."""
    tests = table(RC_BEAM, {"V_test_kN": 151.2}, {"V_test_kN": 171.2}).set_axis([7, 3])
    for digest in ("2f675", "c8aa7c260d"):
        assert recognised(tests, [digest]).to_dict() == {7: True, 3: False}


@pytest.mark.parametrize("card", sorted(store.SHIPPED.glob("*/card.json")), ids=lambda path: path.parent.name)
def test_a_shipped_card_knows_the_tests_behind_its_model(card):
    card = json.loads(card.read_text())
    for entry in cards.training_entries(card):
        assert recognised(assemble.builtin(entry["database"]).rows, entry["tests"]).sum() >= entry["rows"]
    if card.get("constants_from"):
        assert set(card["tests"]) == set().union(*KNOWN["tests"].values())


def test_the_fingerprints_know_copies_of_the_deep_beams_and_no_slender_one(mirror, builtin):
    deep = assemble.assemble("deep", [replace(megahed.SOURCE, path=mirror / "megahed2024.xlsx")]).rows
    for copy in COPIES.values():
        assert recognised(copy(deep[VALUES]), KNOWN["tests"]["megahed2024"]).all()
    assert not recognised(builtin["rc"].rows, KNOWN["tests"]["megahed2024"]).any()


def test_evaluate_keeps_the_beams_behind_the_priors_out_of_the_rank(mirror):
    rows = megahed.load(mirror / "megahed2024.xlsx").iloc[::40]
    in_us_units = (
        (rows[VALUES] / US_UNITS)
        .round(2)
        .set_axis(["b (in)", "d (in)", "a (in)", "fc (ksi)", "V (kip)"], axis=1)
    )
    alone = evaluated(in_us_units.join(rows[["As_mm2", "rho_v_pct", "fyv_MPa"]]))
    assert alone.tests["flags"].str.contains("trained on by hybrid").all()
    ranks = alone.scores().set_index("model")["rank"]
    assert pd.isna(ranks["hybrid"]) and ranks.min() == 1

    mixed = pd.concat([rows[[*VALUES, "As_mm2"]], deep_beams(8)[[*VALUES, "As_mm2"]].assign(fy_MPa=700)])
    scores = api.evaluate(mixed, ["hybrid", "ec2_2004"]).set_index("model")
    assert scores.loc["hybrid", ["n", "n_shared"]].tolist() == [len(rows) + 8, 8]


def test_an_earlier_card_that_names_the_priors_beams_knows_them_too(mirror, tmp_path):
    folder = shutil.copytree(store.SHIPPED / "hybrid", tmp_path / "exported")
    card = cards.read_card(folder)
    for part in (card, *cards.training_entries(card)):
        del part["tests"]
    (folder / cards.CARD).write_text(json.dumps(card))
    rows = megahed.load(mirror / "megahed2024.xlsx").iloc[::100].drop(columns="reference")
    assert evaluated(rows, folder).tests["trained on"].all()


@pytest.mark.parametrize("name", ["hybrid", "tension"])
def test_a_model_away_from_its_study_knows_its_training_tests(name, tmp_path):
    mixes = table(MIX | {"straight_pct": 2.3}, *({"ft_MPa": 6.13 + 0.71 * number} for number in range(12)))
    tests = deep_beams(12) if name == "hybrid" else mixes
    folder = shutil.copytree(store.SHIPPED / name, tmp_path / "elsewhere" / name)
    card = cards.read_card(folder)
    cards.training_entries(card)[0]["tests"] = fingerprints(tests[:4])
    (folder / cards.CARD).write_text(json.dumps(card))
    trial = evaluated(tests, name, folder=folder.parent)
    assert trial.tests["flags"].tolist() == [f"trained on by {name}"] * 4 + [""] * 8


def test_no_score_of_a_mix_uses_the_ratio_that_maliks_flexural_tests_set():
    mixes = table(MIX, *({"ft_MPa": strength} for strength in (7.3, 9.4, 11.6)))
    pd.testing.assert_frame_equal(api.evaluate(mixes.assign(ft_flexural_MPa=40)), api.evaluate(mixes))


def test_any_model_with_fingerprints_has_its_tests_flagged():
    tests, code = deep_beams(12), api.get_model("ec2_2004")

    class Mine:
        name = title = source = scope = "mine"
        applies, __call__ = code.applies, code.__call__

        def __init__(self, learned):
            self.fingerprints = fingerprints(learned)

    some = api.evaluate(tests, [Mine(tests[:4]), "csa"]).set_index("model")
    assert some.loc["mine", ["n", "n_shared"]].tolist() == [12, 8]
    every = api.evaluate(tests, [Mine(tests), "csa"]).set_index("model")
    assert pd.isna(every.loc["mine", "rank"]) and every.loc["csa", "rank"] == 1


@pytest.fixture(scope="module")
def pooled(tmp_path_factory):
    """A study's UHPC beams, some of its slender ones, and a user's 20 deep beams of four programmes."""
    folder = tmp_path_factory.mktemp("deep")
    deep_beams(20).to_csv(folder / "mine.csv", index=False)
    small_params(folder / "params.yaml", {"ingest": {"tables": {"mine": {"path": "mine.csv"}}}})
    with chdir(folder):
        ingest.run(params.load(params.Ingest, "ingest"))
        data = pool.pooled()
    return pool.part(
        data, (~data.rows["database"].isin(["rc", HELD_OUT]) | (data.rows.index % 8 == 0)).to_numpy()
    )


def test_a_few_of_the_priors_beams_are_neither_scored_by_them_nor_counted_twice(pooled):
    """The priors hold D0 and D1 of the programme that is scored, and D10 of one that is trained on."""
    learner = replace(carried.learner(KNOWN), fingerprints=fingerprints(deep_beams(20).iloc[[0, 1, 10]]))
    is_scored = pooled.groups.isin(["lab 0", "lab 1"]).to_numpy()
    split = Split(np.flatnonzero(~is_scored), np.flatnonzero(is_scored))
    predicted, model = pool.fitted(learner, pooled, split)

    constants = learner.prior.constants + 0.4 * (np.array(list(PRIORS)) == "strut")
    stronger = pool.fitted(
        replace(learner, prior=replace(learner.prior, constants=constants)), pooled, split
    )[0]
    change = pool.failure_of(stronger).lucky / pool.failure_of(predicted).lucky
    assert (change[:5] == 1).all() and (change[5:] > 1.1).all()

    without = Split(np.flatnonzero(~is_scored & (pooled.rows["id"] != "D10")), split.test[5:])
    assert pool.fitted(learner, pooled, without)[1].belief.by_name == model.belief.by_name
