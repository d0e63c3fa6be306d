"""The shipped hybrid model's physics and scope, and how corrections are learned."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shearcast
from samples import GIRDER, MIX, RC_BEAM, ROOT, table
from shearcast import params
from shearcast.learn.hybrid.next_tests import most_informative
from shearcast.learn.learners.correction import Candidate, Correction, Design
from shearcast.learn.learners.gaussian_process import Prior, Process
from shearcast.learn.storage import store
from shearcast.simulate.designs import sample_designs
from shearcast.studies.hybrid.girder_size import scaled

RANGES = params.load(params.DesignRanges, "designs", ROOT / "params.yaml")
UNTESTED = dict.fromkeys(("ft_cr_MPa", "ft_loc_MPa", "eps_t_loc"))
PRIOR = Prior(0.1, 2.0, 0.15, 0.1, 0.3)


def hybrid(frame):
    return shearcast.predict(frame, "hybrid", models=store.SHIPPED)


def designs(kind, seed):
    frame = sample_designs(RANGES, 64, seed)
    if kind == "estimated":
        return frame.assign(**UNTESTED, Vf_pct=np.linspace(0.5, 2.5, 64))
    if kind == "rc":
        plain = frame[["bw_mm", "h_mm", "d_mm", "a_mm", "rho_v_pct"]].assign(fc_MPa=frame["fc_MPa"] / 3)
        return plain.assign(As_mm2=np.linspace(0.004, 0.04, 64) * frame["bw_mm"] * frame["d_mm"])
    return frame


CHANGES = {
    "web": lambda frame, by: frame.assign(bw_mm=by * frame["bw_mm"]),
    "stirrups": lambda frame, by: frame.assign(rho_v_pct=frame["rho_v_pct"] + by - 0.95),
    "fibres": lambda frame, by: frame.assign(
        **{name: by * frame[name] for name in ("Vf_pct", "ft_loc_MPa", "ft_cr_MPa") if name in frame}
    ),
}


@pytest.mark.parametrize("kind", ["measured", "estimated", "rc"])
@given(seed=st.integers(100, 10_000), by=st.floats(1.01, 2), change=st.sampled_from(list(CHANGES)))
def test_capacity_does_not_fall_as_web_stirrups_or_fibres_rise(kind, seed, by, change):
    frame = designs(kind, seed)
    gain = (hybrid(CHANGES[change](frame, by))["V_hybrid_kN"] / hybrid(frame)["V_hybrid_kN"]).dropna()
    assert len(gain) > 24
    assert gain.min() >= 0.98


@pytest.mark.parametrize("kind", ["measured", "rc"])
@given(seed=st.integers(100, 10_000), by=st.floats(1.01, 3))
def test_shear_stress_does_not_rise_with_size(kind, seed, by):
    frame = designs(kind, seed)
    gain = (hybrid(scaled(frame, by))["V_hybrid_kN"] / hybrid(frame)["V_hybrid_kN"] / by**2).dropna()
    assert len(gain) > 24
    assert gain.max() <= 1.02


def test_it_leads_and_names_what_is_outside():
    found = shearcast.predict(
        pd.concat([table(RC_BEAM, {}, {"rho_v_pct": 0.3}), table(GIRDER)], ignore_index=True),
        models=store.SHIPPED,
    )
    results = [name for name in found if name.startswith("V_") or name == "in_range"]
    assert results[:4] == ["V_hybrid_kN", "V_hybrid_lo_kN", "V_hybrid_hi_kN", "in_range"]
    assert (
        (found["V_hybrid_lo_kN"] < found["V_hybrid_kN"]) & (found["V_hybrid_kN"] < found["V_hybrid_hi_kN"])
    ).all()
    assert found["in_range"].tolist() == [True, False, False]
    assert "hybrid: rho_v_pct outside" in found["notes"][1]
    assert "d_mm outside 102 to 620" in found["notes"][2]


def test_the_interval_widens_away_from_the_tests_and_with_uncertain_tension():
    frame = pd.concat(
        [table(GIRDER, {}, UNTESTED | MIX, UNTESTED), scaled(table(GIRDER), 2.5)], ignore_index=True
    )
    found = hybrid(frame)
    measured, *others = found["V_hybrid_hi_kN"] / found["V_hybrid_lo_kN"]
    assert min(others) > 1.01 * measured
    assert "from the composite model" in found["notes"][1]


@pytest.mark.parametrize(
    ("row", "change", "reason"),
    [
        (GIRDER, {"a_mm": 16_000}, "a/d is far outside"),
        (GIRDER, {"a_mm": 800, "plate_mm": 900}, "plates overlap"),
        (RC_BEAM, {"Aps_mm2": 500}, "prestressed ordinary concrete"),
    ],
)
def test_it_gives_no_value_where_it_knows_nothing(row, change, reason):
    found = hybrid(table(row, change)).iloc[0]
    assert found[["V_hybrid_kN", "V_hybrid_lo_kN", "V_hybrid_hi_kN"]].isna().all()
    assert reason in found["notes"] and not found["in_range"]


def test_it_follows_fresh_finite_element_runs_and_a_slab_is_so_many_strips():
    found = shearcast.predict(sample_designs(RANGES, 8, 99), ["hybrid", "fe"], models=store.SHIPPED)
    assert np.abs(np.log(found["V_hybrid_kN"] / found["V_fe_kN"])).median() < 0.1
    slab = {"bw_mm": 1000, "h_mm": 200, "d_mm": 170, "a_mm": 500, "As_mm2": 5000, "fc_MPa": 150, "Vf_pct": 2}
    one, two = hybrid(table(slab, {}, {"bw_mm": 2000, "As_mm2": 10_000}))["V_hybrid_kN"]
    assert two == pytest.approx(2 * one, rel=0.02)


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


def test_a_row_with_less_trust_pulls_less():
    x, y, groups = np.zeros((2, 1)), np.array([0.3, -0.3]), pd.Series(["measured", "assumed"])
    assert Process.fit(x, x + 1, y, groups, PRIOR, np.array([1, 0.25])).predict(np, x, x + 1)[0][0] > 0.05


@pytest.mark.parametrize(("effect", "chosen"), [(0, "mechanics"), (0.5, "process")])
def test_a_correction_is_used_only_if_left_out_programmes_show_that_it_helps(effect, chosen):
    x, y, groups = synthetic(2, 30, effect)
    candidates = {"mechanics": Candidate(False, 0), "process": Candidate(True, 0)}
    assert Correction.fit(Design(x, 0 * x, x), y, groups, PRIOR, candidates).chosen == chosen


def test_the_next_tests_spread_over_what_is_unknown():
    twins_and_one = np.array([[1.0, 1, 0], [1, 1, 0], [0, 0, 0.8]])
    chosen, left = most_informative(twins_and_one, 0.1, 2)
    assert chosen == [0, 2]
    assert left[0] == pytest.approx((2 * 0.1 / 1.1 + 0.8) / 2.8)
