"""The recommended model of mixes: what it is, and that every way to it leads to the same numbers."""

import json
import shutil
import subprocess
import sys
from io import StringIO

import numpy as np
import pandas as pd
import pytest

import shearcast as api
from samples import MIX, shearcast, table
from shearcast.core.params import Training
from shearcast.learn.storage import store
from shearcast.learn.tension.averaging import AverageLearner, level
from shearcast.learn.tension.training import TensionNetwork
from shearcast.tables import mixes

QUICK = Training(learning_rate=0.01, min_epochs=20, max_epochs=40, patience=5, folds=2)
STRAIGHT = {"straight_pct": 2.0, "straight_l_mm": 13.0, "straight_d_mm": 0.2}
STRENGTHS = ["ft_pred_MPa", "ft_lo_MPa", "ft_hi_MPa"]


def inputs(*changes):
    return pd.DataFrame([dict.fromkeys(mixes.INPUTS, 0.0) | {"w_c": 0.2} | STRAIGHT | one for one in changes])


def fitted(X, y, groups):
    return AverageLearner([TensionNetwork((4, 4), QUICK, 0)]).fit(X, y, pd.Series(groups))


def test_the_strength_is_the_geometric_mean_of_the_rule_and_the_networks_at_its_level():
    stored, X = store.load(store.SHIPPED / "tension_composite"), inputs({})
    rule = 5 + 3.5 * 0.02 * 13 / 0.2
    first, second = (network.predict(X)[0, 1] for network in stored.native.networks)
    expected = stored.card["settings"]["strength_level"] * np.sqrt(rule * np.sqrt(first * second))
    assert api.tension(X)["ft_pred_MPa"][0] == pytest.approx(expected, rel=1e-5)


def test_a_programme_of_many_tests_counts_for_the_level_as_one_of_a_single_test():
    errors, groups = np.array([*[0.6] * 9, -0.2, np.nan]), pd.Series([*"a" * 9, "b", "c"])
    assert level(np.ones((11, 1)), errors, groups) == pytest.approx([0.2])


def test_tests_far_below_the_rule_set_the_level_and_their_scatter_the_interval():
    strengths = 5 * np.random.default_rng(0).lognormal(0, 0.2, 200)
    y = np.column_stack([0.8 * strengths, strengths, np.full(200, 0.003)])
    value, low, high = fitted(inputs(*[{}] * 200), y, np.arange(200)).predict(inputs({}))[0, 3:6]
    assert value == pytest.approx(np.exp(np.log(strengths).mean()))
    assert np.mean((low < strengths) & (strengths < high)) == pytest.approx(0.9, abs=0.04)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_property_that_no_test_has_is_left_to_the_rule_with_a_wide_interval():
    y = np.column_stack([np.full(8, 6.0), np.linspace(7, 10, 8), np.full(8, np.nan)])
    strain, low, high = fitted(inputs(*[{}] * 8), y, np.arange(8)).predict(inputs({}))[0, 6:]
    assert strain == pytest.approx(0.002) and high / low > 100


def test_polyethylene_fibres_give_several_times_the_strain_of_steel_ones():
    steel, polyethylene = api.tension(inputs({}, {"straight_pct": 0, "pe_pct": 2}))["eps_t_pred"]
    assert steel < 0.005 and polyethylene > 0.015


@pytest.mark.parametrize(
    ("name", "preset"),
    [
        ("tension", None),
        ("shearcast_tension", None),
        ("tension_composite", None),
        ("tension_network", "network"),
    ],
)
def test_an_exported_model_gives_what_the_command_gives(tmp_path, name, preset):
    assert shearcast("export", name, tmp_path / "out").returncode == 0
    assert {"model.onnx", "standalone.onnx", "form.html"} <= {
        path.name for path in (tmp_path / "out").iterdir()
    }
    ran = subprocess.run(
        [sys.executable, tmp_path / "out/run.py"], capture_output=True, text=True, check=True
    )
    expected = api.tension(pd.read_csv(tmp_path / "out/example.csv"), preset=preset)
    np.testing.assert_allclose(pd.read_csv(StringIO(ran.stdout))[STRENGTHS], expected[STRENGTHS], rtol=1e-5)


def test_the_name_tension_is_scored_as_the_command_predicts():
    tests = inputs({}, {"straight_pct": 1}, {"straight_pct": 3}).assign(programme=list("abc"))
    tests["ft_MPa"] = 1.2 * api.tension(tests)["ft_pred_MPa"]
    ratios = api.evaluate(tests, ["tension", "tension_network"]).set_index("model")["mean"]
    assert ratios["tension"] == pytest.approx(1.2, rel=1e-4)
    assert ratios["tension_network"] != pytest.approx(1.2, rel=0.01)


def test_a_beam_with_its_mix_takes_the_strength_that_the_command_gives():
    beam = {"bw_mm": 100, "d_mm": 300, "a_mm": 900, "As_mm2": 1800, "fc_MPa": 150}
    strength = api.tension(table(MIX))["ft_pred_MPa"][0]
    by_mix = api.predict(table(beam | MIX), "jsce")["V_jsce_kN"][0]
    by_test = api.predict(table(beam | {"Vf_pct": 2, "ft_direct_MPa": strength}), "jsce")["V_jsce_kN"][0]
    assert by_mix == pytest.approx(by_test, rel=1e-5)


def test_a_study_in_which_an_earlier_release_chose_the_network_keeps_its_numbers(tmp_path):
    for name in ("tension", "tension_composite"):
        shutil.copytree(store.SHIPPED / name, tmp_path / name)
    card = store.read_card(tmp_path / "tension_composite") | {"leads": False}
    (tmp_path / "tension_composite" / store.CARD).write_text(json.dumps(card))
    served, network = api.tension(table(MIX), models=tmp_path), api.tension(table(MIX), preset="network")
    pd.testing.assert_frame_equal(served[STRENGTHS], network[STRENGTHS])
