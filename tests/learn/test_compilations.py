"""The recommended model on compilations of RC beams that it has not met, and what ships of those."""

import shutil
from contextlib import chdir
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from samples import RC_BEAM, small_params, table
from shearcast.core import params
from shearcast.learn.dataset import Dataset
from shearcast.learn.scoring.splits import Split
from shearcast.pipeline.studies.data import databases, ingest
from shearcast.pipeline.studies.hybrid import carried, compilations, pool, rivals
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.table import frame_sheet, parse

KNOWN = carried.read()
LEFT_OUT = KNOWN["left_out"]
SETTINGS = params.Hybrid(seed=0, bootstrap=20)


@pytest.fixture(scope="module")
def fetched(mirror, tmp_path_factory):
    """A study's folder after `ingest`, with every workbook of RC beams."""
    folder = tmp_path_factory.mktemp("fetched")
    (folder / "data/external").mkdir(parents=True)
    for name in carried.CREDITS:
        shutil.copy(mirror / f"{name}.xlsx", folder / "data/external")
    small_params(folder / "params.yaml", {"suite": {"learners": ["power_law"]}})
    with chdir(folder):
        ingest.run(params.load(params.Ingest, "ingest"))
    return folder


def test_the_new_workbooks_give_their_beams(fetched, monkeypatch):
    monkeypatch.chdir(fetched)
    stirrups, others = (databases.read_database(name).set_index("id") for name in ("rc_stirrups", "held_out"))
    assert len(stirrups) == 37 and stirrups["d_mm"].max() == 1925 and "UM100" not in stirrups.index
    assert (stirrups["rho_v_pct"] / 100 * stirrups["fyv_MPa"]).between(0.18, 2).all()
    assert others["source"].value_counts().to_dict() == {
        "haghbin2025": 166,
        "haghbin2025_verification": 54,
        "davoudi_plain": 37,
    }
    # One series is on two sheets, which state the same steel in two ways.
    first, second = (others.loc[name] for name in ("A-2", "A-3"))
    assert first["programme"] == second["programme"]
    assert first["As_mm2"] == pytest.approx(second["As_mm2"], rel=0.01)
    # The two workbooks of Haghbin et al. divide by different lengths, and agree on the beams that they share.
    aside = pd.read_csv("reports/ingest/tables/set_aside.csv").query("source == 'haghbin2025_verification'")
    assert aside["reason"].str.contains("haghbin2025, row").sum() == 17


def test_what_ships_is_what_the_workbooks_teach_today(fetched, monkeypatch):
    monkeypatch.chdir(fetched)
    taught, advice = (
        carried.taught(SETTINGS, params.Unseen(folds=2, repeats=1, seed=0)),
        "run shearcast.pipeline.studies.hybrid.carried",
    )
    assert taught["tests"] == KNOWN["tests"], advice
    for name in ("constants", "scatter"):
        np.testing.assert_allclose(taught["belief"][name], KNOWN["belief"][name], atol=0.005, err_msg=advice)
    for family in ("compilations", "kinds", "regions"):
        for name, shipped in LEFT_OUT[family].items():
            for score in ("n", "mean", "cov", "below"):
                here = taught["left_out"][family][name]["unseen"][score]
                assert here == pytest.approx(shipped["unseen"][score], abs=0.015), advice


def test_no_score_of_a_compilation_sees_its_own_tests(fetched, monkeypatch):
    monkeypatch.chdir(fetched)
    data = pool.pooled()
    data = pool.part(
        data, (data.rows["source"].str.startswith("davoudi") | (data.rows.index % 5 == 0)).to_numpy()
    )
    halved = data.targets.mul(np.where(data.rows["compilation"] == "davoudi2018", 0.5, 1), axis=0)
    before, after = (
        compilations.scores(tests, SETTINGS)["compilations"]["davoudi2018"]
        for tests in (
            data,
            replace(data, targets=halved, rows=data.rows.assign(V_test_kN=halved["V_test_kN"])),
        )
    )
    assert after["unseen"]["mean"] == pytest.approx(before["unseen"]["mean"] / 2, rel=1e-4)
    for rival in ("mean_of_equations", "average"):
        assert after["rivals"][rival]["mean"] == pytest.approx(before["rivals"][rival]["mean"] / 2, rel=1e-4)


def test_it_is_safe_on_each_compilation_that_it_has_not_met():
    assert len(LEFT_OUT["compilations"]) == 5
    for name, scores in LEFT_OUT["compilations"].items():
        assert 0.97 <= scores["unseen"]["mean"] <= 1.15 and scores["unseen"]["below"] <= 0.1, name
    assert LEFT_OUT["each_once"]["below"] <= 0.06 and 0.85 <= LEFT_OUT["each_once"]["coverage"] <= 0.95
    for name in ("valley", "light_stirrups"):
        scores = LEFT_OUT["regions"][name]["unseen"]
        assert scores["mean"] >= 0.95 and scores["below"] <= 0.1, name
    assert LEFT_OUT["kinds"]["rc"]["unseen"]["width"] <= 2


def test_no_rival_scatters_less_by_more_than_chance_on_any_kind_of_rc_beam():
    for kind, scores in LEFT_OUT["kinds"].items():
        assert {"mean_of_equations", "average", "ec2_2004"} <= set(scores["rivals"])
        assert not [name for name, rival in scores["rivals"].items() if rival.get("lead_high", 0) < 0], kind


def test_the_mean_of_equations_takes_its_level_from_the_training_programmes_alike():
    rows = parse(
        frame_sheet(table(RC_BEAM, *({"V_test_kN": V} for V in (100, 100, 100, 400, 300)))), BEAM
    ).values
    rows = rows.reset_index(drop=True)
    data = Dataset("rc", rows, rows[["V_test_kN"]], rows.assign(programme=list("aaabc")))
    predicted = rivals.mean_of_equations(data, [Split(np.arange(4), np.array([4]))])
    assert np.isnan(predicted[:4]).all() and predicted[4] == pytest.approx(200)


def test_the_average_passes_over_a_test_that_learners_refuse_and_keeps_the_others_in_place(
    builtin, tmp_path, monkeypatch
):
    """The first girder's strands are not yet anchored where it fails."""
    small_params(tmp_path / "params.yaml", {"suite": {"learners": ["power_law"]}})
    monkeypatch.chdir(tmp_path)
    rows = builtin["uhpc"].rows.copy()
    rows.loc[0, ["end_mm", "a_mm"]] = 0, 500

    def average(tests):
        data = Dataset("uhpc", tests, tests[["V_test_kN"]], tests)
        is_voo = tests["programme"].str.startswith("Voo")
        voo, others = np.flatnonzero(is_voo), np.flatnonzero(~is_voo)
        return rivals.average_of_learners(data, [Split(voo, others), Split(others, voo)])

    with_it = average(rows)
    assert np.isnan(with_it[0]) and np.isfinite(with_it[1:]).all()
    np.testing.assert_allclose(with_it[1:], average(rows[1:].reset_index(drop=True)))
