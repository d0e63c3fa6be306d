"""The shipped hybrid model's physics and scope, and how it learns."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import qmc

import shearcast
from samples import GIRDER, MIX, RC_BEAM, ROOT, table, unchecked_beams
from shearcast.core import params
from shearcast.core.traceable import columns
from shearcast.equations.parts.room import room_for_steel, room_needed
from shearcast.fe.inputs import prepare
from shearcast.learn.hybrid.fitting import UnifiedLearner
from shearcast.learn.hybrid.next_tests import most_informative
from shearcast.learn.hybrid.table import own_table
from shearcast.learn.learners.gaussian_process import Prior, Process
from shearcast.learn.scoring.metrics import scores
from shearcast.learn.scoring.splits import grouped_folds
from shearcast.learn.storage import store
from shearcast.pipeline.studies.hybrid.girder_size import scaled
from shearcast.simulate.campaign import Campaign
from shearcast.simulate.designs import sample_designs
from shearcast.tables.beams import read_beams

RANGES = params.load(params.DesignRanges, "designs", ROOT / "params.yaml")
UNTESTED = dict.fromkeys(("ft_cr_MPa", "ft_loc_MPa", "eps_t_loc"))
SHIPPED = shearcast.get_model("hybrid", store.SHIPPED)
PRIOR = Prior(0.1, 2.0, 0.15, 0.1, 0.3)


def hybrid(frame):
    return shearcast.predict(frame, "hybrid", models=store.SHIPPED)


def strength(frame):
    return pd.Series(SHIPPED(unchecked_beams(frame)).V)


def designs(kind, seed):
    frame = sample_designs(RANGES, 64, seed)
    if kind == "estimated":
        return frame.assign(**UNTESTED, Vf_pct=np.linspace(0.5, 2.5, 64))
    if kind == "rc":
        plain = frame[["bw_mm", "h_mm", "d_mm", "a_mm", "rho_v_pct"]].assign(fc_MPa=frame["fc_MPa"] / 3)
        return plain.assign(As_mm2=np.linspace(0.004, 0.04, 64) * frame["bw_mm"] * frame["d_mm"])
    return frame


WIDTHS = ("bf_top_mm", "bf_bot_mm")
CHANGES = {
    "web": lambda frame, by: frame.assign(bw_mm=by * frame["bw_mm"]),
    "stirrups": lambda frame, by: frame.assign(rho_v_pct=frame["rho_v_pct"] + by - 0.95),
    "bars": lambda frame, by: frame.assign(As_mm2=by * frame["As_mm2"]),
    "flanges": lambda frame, by: frame.assign(
        **{name: by**3 * frame[name] for name in WIDTHS if name in frame}
    ),
    "fibres": lambda frame, by: frame.assign(
        **{name: by * frame[name] for name in ("Vf_pct", "ft_loc_MPa", "ft_cr_MPa") if name in frame}
    ),
}


@pytest.mark.parametrize("kind", ["measured", "estimated", "rc"])
@given(seed=st.integers(100, 10_000), by=st.floats(1.01, 2), change=st.sampled_from(list(CHANGES)))
def test_capacity_does_not_fall_as_web_stirrups_bars_flanges_or_fibres_rise(kind, seed, by, change):
    frame = designs(kind, seed)
    gain = (strength(CHANGES[change](frame, by)) / strength(frame)).dropna()
    assert len(gain) > 24
    assert gain.min() >= 0.98


@pytest.mark.parametrize("kind", ["measured", "rc"])
@given(seed=st.integers(100, 10_000), by=st.floats(1.01, 3))
def test_shear_stress_does_not_rise_with_size(kind, seed, by):
    frame = designs(kind, seed)
    gain = (strength(scaled(frame, by)) / strength(frame) / by**2).dropna()
    assert len(gain) > 24
    assert gain.max() <= 1.02


def every_kind(seed, count=200):
    """From plain concrete to UHPC and from deep to slender, with any mix of stirrups, fibres and strands."""
    frame, random = sample_designs(RANGES, count, seed, "latin_hypercube"), np.random.default_rng(seed)
    span = np.exp(random.uniform(np.log(0.5), np.log(7), count))
    frame = frame.drop(columns=[*UNTESTED, "Ec_MPa", "plate_mm", "plate_support_mm"])
    frame = frame.assign(a_mm=span * frame["d_mm"], fc_MPa=random.uniform(40, 200, count))
    frame = frame.assign(Vf_pct=random.choice([0, 0.5, 1, 2, 3], count), fibre_type=None)
    return frame.assign(fy_MPa=frame["fy_MPa"].where(random.random(count) < 0.5))


@given(
    seed=st.integers(100, 10_000), name=st.sampled_from(["fc_MPa", "bw_mm", "d_mm", "a_mm", "h_mm", "lf_mm"])
)
def test_no_step_for_one_megapascal_or_one_percent_of_a_length(seed, name):
    frame = every_kind(seed)
    moved = frame.assign(**{name: frame[name] + 1 if name == "fc_MPa" else 1.01 * frame[name]})
    step = (hybrid(moved)["V_hybrid_kN"] / hybrid(frame)["V_hybrid_kN"]).dropna()
    assert len(step) > 150
    assert (step - 1).abs().max() < 0.04


@given(seed=st.integers(100, 10_000), by=st.floats(1.01, 2), change=st.sampled_from(list(CHANGES)))
def test_the_monotonic_rules_hold_between_the_kinds_too(seed, by, change):
    frame = every_kind(seed)
    gain = (strength(CHANGES[change](frame, by)) / strength(frame)).dropna()
    larger = (strength(scaled(frame, by)) / strength(frame) / by**2).dropna()
    assert len(gain) > 100
    assert gain.min() >= 0.98
    assert larger.max() <= 1.02


def test_it_leads_and_names_what_is_outside():
    found = shearcast.predict(
        pd.concat([table(RC_BEAM, {}, {"rho_v_pct": 0.9}), table(GIRDER)], ignore_index=True),
        models=store.SHIPPED,
    )
    results = list(found)[list(found).index("V_hybrid_kN") :]
    assert results[:5] == ["V_hybrid_kN", "V_hybrid_lo_kN", "V_hybrid_hi_kN", "in_range", "hybrid_mode"]
    assert (
        (found["V_hybrid_lo_kN"] < found["V_hybrid_kN"]) & (found["V_hybrid_kN"] < found["V_hybrid_hi_kN"])
    ).all()
    assert found["in_range"].tolist() == [True, False, False]
    assert "hybrid: rho_v_pct outside" in found["notes"][1]
    assert "d_mm outside 102 to 620" in found["notes"][2]


@pytest.mark.parametrize("row", [RC_BEAM, GIRDER, RC_BEAM | {"a_mm": RC_BEAM["d_mm"]}])
def test_eight_times_the_size_gets_a_value_flagged_and_a_wider_interval(row):
    found = hybrid(pd.concat([table(row), scaled(table(row), 8)], ignore_index=True))
    width = found["V_hybrid_hi_kN"] / found["V_hybrid_lo_kN"]
    assert 8 < found["V_hybrid_kN"][1] / found["V_hybrid_kN"][0] <= 64
    assert not found["in_range"][1] and "d_mm outside" in found["notes"][1]
    assert width[1] > width[0]


def test_the_interval_narrows_as_more_is_measured_and_the_note_says_what_to_measure():
    guessed = {"assumed": "a_mm fc_MPa Vf_pct"}
    found = hybrid(table(GIRDER, {}, UNTESTED | MIX, UNTESTED, UNTESTED | guessed))
    measured, by_mix, by_fibres, all_guessed = found["V_hybrid_hi_kN"] / found["V_hybrid_lo_kN"]
    assert measured < 2.3
    assert 1.05 * measured < min(by_mix, by_fibres) and 1.05 * by_fibres < all_guessed
    assert found["V_hybrid_kN"][2] == found["V_hybrid_kN"][3]
    assert "from the composite model" in found["notes"][1]
    assert "measuring ft_loc_MPa by a direct test would narrow the interval most" in found["notes"][2]
    assert "measuring ft_loc_MPa" not in found["notes"][0]


def test_bending_governs_at_the_load_for_usual_bars_if_the_yield_strength_is_not_stated():
    light = {
        "bw_mm": 300,
        "h_mm": 550,
        "d_mm": 500,
        "a_mm": 3000,
        "As_mm2": 500,
        "fc_MPa": 35,
        "rho_v_pct": 0.3,
    }
    found = hybrid(
        table(light, {"fy_MPa": 500}, {}, {"fy_MPa": 500, "fc_MPa": 150, "Vf_pct": 2}, {"bw_mm": -1})
    )
    at_yield = 500 * 500 * (500 - 500 * 500 / (1.7 * 35 * 300)) / 3000 / 1000
    assert found["hybrid_mode"][:3].tolist() == ["flexure"] * 3
    assert pd.isna(found["hybrid_mode"][3])
    assert 1 < found["V_hybrid_kN"][0] / at_yield < 1.2
    assert found["V_hybrid_kN"][1] == found["V_hybrid_kN"][0]
    assert found["V_hybrid_lo_kN"][1] < 0.85 * at_yield and found["V_hybrid_hi_kN"][1] > 1.5 * at_yield
    assert found["notes"][:2].str.contains("give fy_MPa").tolist() == [False, True]


def test_a_cap_that_binds_gets_a_note():
    heavy = {
        "rho_v_pct": 4,
        "fyv_MPa": 500,
        "As_mm2": 9000,
        "fy_MPa": 900,
        "bf_top_mm": 1500,
        "tf_top_mm": 200,
        "a_mm": 3 * RC_BEAM["d_mm"],
    }
    found = hybrid(table(RC_BEAM, heavy, heavy | {"rho_v_pct": 5}, heavy | {"rho_v_pct": 0.2}))
    assert found["V_hybrid_kN"][0] == found["V_hybrid_kN"][1]
    assert found["notes"].str.contains("web crushing governs").tolist() == [True, True, False]


def test_prestress_in_ordinary_concrete_lies_near_the_codes_and_is_flagged():
    strands = {"h_mm": 1.15 * RC_BEAM["d_mm"], "Aps_mm2": 500, "fpe_MPa": 1100, "fc_MPa": 50}
    found = shearcast.predict(
        table(RC_BEAM, strands), ["hybrid", "ec2_2023", "csa"], models=store.SHIPPED
    ).iloc[0]
    assert 0.9 < found["V_hybrid_kN"] / np.sqrt(found["V_ec2_2023_kN"] * found["V_csa_kN"]) < 1.5
    assert not found["in_range"]


def test_it_gives_no_value_where_the_plates_leave_no_span():
    found = hybrid(table(GIRDER, {"a_mm": 800, "plate_mm": 900})).iloc[0]
    assert found[["V_hybrid_kN", "V_hybrid_lo_kN", "V_hybrid_hi_kN", "hybrid_mode"]].isna().all()
    assert "plates overlap" in found["notes"] and not found["in_range"]


def test_simulated_beams_have_room_for_their_steel():
    beams = read_beams(sample_designs(RANGES, 512, 3))
    assert (room_needed(beams.As, beams.Aps) <= 1.000001 * room_for_steel(beams)).all()


def made_up_tests(kind, random):
    """With the shipped model's strength times noise. Their bars are so strong that all fail in shear."""
    frame = pd.concat([designs(kind, seed) for seed in range(20)], ignore_index=True).assign(fy_MPa=1400)
    X = own_table(read_beams(frame[frame["a_mm"] > 3 * frame["d_mm"]]))
    answer = store.load(store.SHIPPED / "hybrid").native.answer(np, columns(X))
    failure, parts = answer.failure, answer.parts
    # No constant moves the limit for crushing, or a beam between the two concretes as a whole.
    in_shear = (failure.shear < 0.7 * failure.bending) & (parts.value < 0.7 * parts.crushing)
    in_shear &= parts.weight == (kind != "rc")
    groups = pd.Series(np.arange(in_shear.sum()) % 20)
    noise = np.exp(random.normal(0, 0.04, 20)[groups] + random.normal(0, 0.09, len(groups)))
    return X[in_shear], noise * failure.shear[in_shear], groups, noise


@pytest.mark.parametrize(("kind", "bias"), [("rc", 0.8), ("measured", 1.2)])
def test_it_learns_a_known_bias_down_to_the_noise(kind, bias):
    X, y, groups, noise = made_up_tests(kind, np.random.default_rng(0))
    predicted = np.empty(len(y))
    for train, test in grouped_folds(groups, 4, 0):
        learner = UnifiedLearner().fit(X.iloc[train], bias * y[train], groups.iloc[train])
        predicted[test] = learner.predict(X.iloc[test])[:, 0]
    found = scores(bias * y, predicted)
    # One compilation may be off by itself, so a little of its bias is not believed.
    assert found["mean"] == pytest.approx(1, abs=0.05)
    assert found["cov"] < 1.2 * noise.std() / noise.mean()


def test_a_compilation_counts_once_in_the_level_however_many_tests_it_lists():
    """One list is 20% above the shipped model and four times as long as the other, which is 20% below."""
    X, y, groups, _ = made_up_tests("measured", np.random.default_rng(0))
    is_long = (groups >= 4).to_numpy()
    tested = y * np.exp(np.where(is_long, 0.2, -0.2))
    as_two, as_one = (
        np.log(UnifiedLearner().fit(X.assign(compilation=lists), tested, groups).predict(X)[:, 0] / y).mean()
        for lists in (1.0 * is_long, 0.0)
    )
    assert abs(as_two) < 0.04 and as_one > as_two + 0.06


def test_it_names_the_mode_of_simulated_girders_and_follows_their_strength():
    low, high = [600, 50, 2, 1200, 120, 5, 400, -0.4], [1400, 150, 5, 5000, 200, 12, 1200, 1.2]
    h, web, span, strands, fc, ft, flange, stirrups = qmc.scale(qmc.Sobol(8, seed=0).random(128), low, high).T
    sizes = {"h_mm": h, "d_mm": 0.9 * h, "bw_mm": web, "a_mm": 0.9 * h * span, "bf_top_mm": flange}
    girders = pd.DataFrame(sizes | {"Aps_mm2": strands, "fc_MPa": fc, "ft_loc_MPa": ft}).assign(
        tf_top_mm=120,
        bf_bot_mm=550,
        tf_bot_mm=200,
        fpe_MPa=1150,
        Vf_pct=2,
        rho_v_pct=stirrups * (stirrups > 0.05),
    )
    analysed, found = Campaign(workers=1).run(prepare(read_beams(girders)), what=""), hybrid(girders)
    bends = (analysed["mode"] == "flexure").to_numpy()
    assert 30 < bends.sum() < 98
    assert (found["hybrid_mode"][bends] == "flexure").mean() >= 0.8
    assert (found["hybrid_mode"][~bends] == "shear").mean() >= 0.85
    assert np.abs(np.log(1000 * found["V_hybrid_kN"] / analysed["V"].to_numpy())).median() < 0.1


def test_a_slab_is_so_many_strips():
    slab = {"bw_mm": 1000, "h_mm": 200, "d_mm": 170, "a_mm": 500, "As_mm2": 5000, "fc_MPa": 150, "Vf_pct": 2}
    one, two = hybrid(table(slab, {}, {"bw_mm": 2000, "As_mm2": 10_000}))["V_hybrid_kN"]
    assert two == pytest.approx(2 * one, rel=0.001)


def test_a_girder_is_no_weaker_with_a_wider_top_flange():
    for concrete in ({}, UNTESTED | {"fc_MPa": 50, "Vf_pct": 0}):
        girders = table(GIRDER | concrete, *({"bf_top_mm": width} for width in (300, 600, 1500, 3000)))
        assert (np.diff(hybrid(girders)["V_hybrid_kN"]) >= 0).all()


def test_where_the_strut_may_not_survive_the_lower_end_is_below_the_sectional_code():
    beams = table(RC_BEAM | {"fy_MPa": 900}, *({"a_mm": span * RC_BEAM["d_mm"]} for span in (1.2, 2, 2.2, 4)))
    found = shearcast.predict(beams, ["hybrid", "ec2_2023"], models=store.SHIPPED)
    low, value = (found[name] / found["V_ec2_2023_kN"] for name in ("V_hybrid_lo_kN", "V_hybrid_kN"))
    assert low[0] > 1.5 and value[1] > value[2] > 1.1
    assert low[1:].tolist() == pytest.approx([low[3]] * 3, rel=0.03) and low[3] < 0.85
    assert found["notes"].str.contains("may not survive").tolist() == [False, True, True, False]


def synthetic(seed, programmes, effect):
    random = np.random.default_rng(seed)
    groups = np.repeat(np.arange(programmes), 5)
    x = (random.uniform(-2, 2, programmes)[groups] + random.normal(0, 0.2, len(groups)))[:, None]
    y = (
        effect * np.sin(x[:, 0])
        + random.normal(0, 0.2, programmes)[groups]
        + random.normal(0, 0.05, len(groups))
    )
    return x, y, pd.Series(groups)


def test_a_process_finds_the_programme_effect_covers_new_programmes_and_fades():
    x, y, groups = synthetic(0, 50, 0.5)
    process = Process.fit(x, 0 * x, y, groups, PRIOR)
    assert process.sizes[2:] == pytest.approx([0.2, 0.05], rel=0.25)
    x, y, _ = synthetic(1, 400, 0.5)
    mean, variance = process.predict(np, x, 0 * x)
    assert 0.85 < np.mean(np.abs(y - mean) < process.quantile * np.sqrt(variance)) < 0.95
    far_mean, far_variance = process.predict(np, np.array([[60.0]]), np.zeros((1, 1)))
    assert abs(far_mean[0]) < 0.01 and far_variance[0] > 2 * variance.mean()


def test_the_next_tests_spread_over_what_is_unknown():
    twins_and_one = np.array([[1.0, 1, 0], [1, 1, 0], [0, 0, 0.8]])
    chosen, left = most_informative(twins_and_one, 0.1, 2)
    assert chosen == [0, 2]
    assert left[0] == pytest.approx((2 * 0.1 / 1.1 + 0.8) / 2.8)
