import numpy as np
import pandas as pd
import pytest
from scipy import optimize

from random_beams import random_beams
from samples import GIRDER, table
from shearcast.databases.filters import apply_filters
from shearcast.equations.design_codes import nominal_moment
from shearcast.equations.fibre_concrete.bermudez_hung import PUBLISHED, Coefficients
from shearcast.learn import features
from shearcast.learn.learners.nonprestressed import learners
from shearcast.learn.learners.recalibration import LOWER, UPPER, Recalibrated, bootstrap
from shearcast.members.beams import Beams
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.beams import read_beams
from shearcast.tables.table import frame_sheet, parse

BEAM_ROW = GIRDER | {"Aps_mm2": 0, "fpe_MPa": 0, "As_mm2": 4000, "fy_MPa": 600, "V_test_kN": 500}
KNOWN = (3.1, 1.2, 0.45, 1.6, 0.2)


def filtered(*changes):
    rows = parse(frame_sheet(table(BEAM_ROW, *changes)), BEAM).values
    beams = Beams.from_values(rows)
    return apply_filters(rows, nominal_moment(beams) / beams.a / 1000)


def test_each_filter_removes_its_own_beam():
    small = {
        "h_mm": 60,
        "d_mm": 50,
        "a_mm": 150,
        "tf_top_mm": 0,
        "tf_bot_mm": 0,
        "As_mm2": 200,
        "V_test_kN": 10,
    }
    faults = [{"rho_v_pct": 1}, {"fc_MPa": 70}, {"ft_cr_MPa": 9.5}, {"bw_mm": 25}, small]
    faults += [{"failure_mode": "Flexure-shear"}, {"V_test_kN": 800}, {"df_mm": None}]
    kept, summary = filtered({"id": "good", "failure_mode": "shear"}, *faults)
    assert kept["id"].tolist() == ["good"]
    assert summary["removed"].tolist() == [1] * 8
    assert summary["left"].tolist() == list(range(8, 0, -1))


def test_a_filter_without_data_is_reported_as_not_applied():
    kept, summary = filtered({"fy_MPa": None, "ft_cr_MPa": None})
    assert len(kept) == 1
    assert [name[0] for name in summary.loc[summary["status"] == "not applied", "filter"]] == ["2", "5", "6"]


def synthetic(noise):
    X = features.nonprestressed(read_beams(random_beams(300)))
    A, B, first, second, third = KNOWN
    matrix = A * np.where(X.a_d > 3.4, 1, 3.4 / X.a_d) * (X.fc_MPa * X.rho_w_pct / 100 / X.a_d) ** first
    v = X.size_factor * (matrix + (B * X.vb_MPa) ** second) * X.b_bw**third
    return (
        X,
        v.to_numpy() * np.random.default_rng(0).normal(1, noise, len(X)),
        pd.Series(np.arange(len(X)) % 15),
    )


def test_recalibration_recovers_known_coefficients():
    assert Recalibrated().fit(*synthetic(0)).coefficients == pytest.approx(KNOWN, rel=1e-4)


@pytest.mark.parametrize("three", [[1, 10, 14], [1, 14, 15], [2, 5, 13]])
def test_a_fit_follows_a_flat_valley_to_the_exact_fit_nearest_the_published_coefficients(builtin, three):
    rows = builtin["uhpc"].rows
    beams = Beams.from_values(rows)
    kept, _ = apply_filters(rows, nominal_moment(beams) / beams.a / 1000)
    beams = Beams.from_values(kept.iloc[three])
    X, v, trial = features.nonprestressed(beams), beams.V_test / (beams.bw * beams.d), Recalibrated()

    def shape(A, B, *powers):
        return np.array([B / A ** (1 / powers[1]), *powers])

    def misfit(free):
        trial.coefficients = Coefficients(1.0, *free)
        return np.diff(np.log(v / trial.predict(X)))

    found = shape(*Recalibrated().fit(X, v, pd.Series(three)).coefficients)
    peer = optimize.minimize(
        lambda free: np.sum((free - shape(*PUBLISHED)) ** 2),
        found,
        bounds=optimize.Bounds(LOWER[1:], UPPER[1:]),
        constraints={"type": "eq", "fun": misfit},
        tol=1e-12,
    )
    assert peer.success
    assert found == pytest.approx(peer.x, abs=0.01)


def test_bootstrap_intervals_hold_the_known_coefficients_and_not_the_published_ones():
    low, high = bootstrap(*synthetic(0.05), samples=60, seed=0).quantile([0.05, 0.95]).to_numpy()
    assert ((low < KNOWN) & (high > KNOWN)).all()
    assert low[0] > 2.25
    assert high[4] < 0.35


@pytest.mark.parametrize("name", learners("set4", 6, 0))
def test_the_learners_learn_and_survive_saving(tmp_path, name):
    X, v, groups = synthetic(0.02)
    X = X[features.NONPRESTRESSED_SETS["set4"]]
    learner = learners("set4", 6, 0)[name].fit(X[:240], v[:240], groups[:240])
    predicted = learner.load(learner.save(tmp_path)).predict(X[240:])
    assert np.mean((predicted - v[240:]) ** 2) < 0.3 * v[240:].var()
