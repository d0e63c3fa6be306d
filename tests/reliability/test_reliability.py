import numpy as np
import openturns as ot
import pandas as pd
import pytest
from scipy import stats

from samples import GIRDER, ROOT, beams, small_params
from shearcast import InputError
from shearcast.core import params
from shearcast.equations.registry import EQUATIONS
from shearcast.pipeline.studies.reliability import indices
from shearcast.reliability.calibration import calibrate
from shearcast.reliability.factors import ModelFactor, grubbs, resampled
from shearcast.reliability.limit_state import LimitState, as_built, exact, power_law
from shearcast.reliability.methods import form, from_standard

SETTINGS = params.load(params.Reliability, "reliability", ROOT / "params.yaml")


def lognormal(mean, cov):
    return params.Variable(distribution="lognormal", bias=mean, cov=cov)


@pytest.mark.parametrize(("mean", "cov_r", "cov_e"), [(3.0, 0.15, 0.25), (6.0, 0.5, 0.1), (0.8, 0.2, 0.2)])
def test_form_and_sampling_match_the_closed_form(mean, cov_r, cov_e):
    found = form(lambda x: x["R"] - x["E"], {"R": lognormal(mean, cov_r), "E": lognormal(1, cov_e)})
    r, e = 1 + cov_r**2, 1 + cov_e**2
    beta = np.log(mean * np.sqrt(e / r)) / np.sqrt(np.log(r * e))
    assert found.beta == pytest.approx(beta, abs=0.001)
    assert list(found.alpha.values()) == pytest.approx(
        np.sqrt(np.log([r, e]) / np.log(r * e)) * [1, -1], abs=0.01
    )
    sampled, error = found.sampled(0.02, 0)
    assert abs(sampled - beta) < 4 * error < 0.2


@pytest.mark.parametrize("other_mean", [0.5, 3.1, 20.0])
def test_form_finds_the_same_index_from_the_solution_of_another_problem(other_mean):
    def solved(mean, near=None):
        return form(lambda x: x["R"] - x["E"], {"R": lognormal(mean, 0.2), "E": lognormal(1, 0.2)}, near)

    assert solved(3.0, solved(other_mean)).beta == pytest.approx(
        np.log(3) / np.sqrt(2 * np.log(1.04)), abs=0.001
    )


def distribution(variable):
    mean, deviation = variable.bias, variable.bias * variable.cov
    if variable.distribution == "normal":
        return ot.Normal(mean, deviation)
    by_moments = {"lognormal": ot.LogNormalMuSigma, "gamma": ot.GammaMuSigma, "gumbel": ot.GumbelMuSigma}
    return by_moments[variable.distribution](mean, deviation).getDistribution()


def test_each_variable_has_its_moments_and_the_load_its_fractile():
    u = np.linspace(-6, 6, 241)
    weights = stats.norm.pdf(u) * (u[1] - u[0])
    for _, variable in SETTINGS.variables:
        x, peer = from_standard(variable, u), distribution(variable)
        assert weights @ x == pytest.approx(variable.bias)
        assert np.sqrt(weights @ (x - variable.bias) ** 2) == pytest.approx(
            variable.bias * variable.cov, rel=1e-5
        )
        assert x == pytest.approx([peer.computeQuantile(p)[0] for p in stats.norm.cdf(u)])
        assert np.isfinite(from_standard(variable, np.array([-50.0, 50.0]))).all()
    assert from_standard(SETTINGS.variables.load, stats.norm.ppf([0.95])) == pytest.approx(1.0, abs=0.002)


@pytest.mark.parametrize("code", ["afgc", "jsce", "aci544"])
def test_form_is_within_3_percent_of_sampling_on_the_studys_beams(code):
    guideline = SETTINGS.guidelines[code]
    for beam in indices.paper_beams()[::9]:
        found = indices.solve(
            code, beam, ModelFactor(guideline.paper_mean, guideline.paper_cov), True, SETTINGS
        )
        assert found.beta == pytest.approx(found.sampled(0.02, 0)[0], rel=0.03)


def test_the_limit_state_agrees_with_plain_monte_carlo_written_apart():
    random, count = np.random.default_rng(0), 400_000

    def draw(mean, cov):
        return mean * random.lognormal(-np.log1p(cov**2) / 2, np.sqrt(np.log1p(cov**2)), count)

    scale = 0.682 * 0.25 * np.sqrt(6) / np.pi
    load = random.gumbel(0.682 - np.euler_gamma * scale, scale, count) * draw(1.01, 0.1) * 0.9 / 1.5
    failed = draw(1.1, 0.5) * draw(1.64, 0.3) < load
    state = LimitState(exact(lambda beams: beams.ft_loc, beams(GIRDER)), ModelFactor(1.1, 0.5), SETTINGS)
    assert state.solve(0.9).beta == pytest.approx(stats.norm.isf(failed.mean()), abs=0.04)


@pytest.mark.parametrize("name", ["ecpci", "fhwa"])
def test_a_calibrated_factor_put_back_gives_the_target(name):
    ratios = np.random.default_rng(0).lognormal(0.2, 0.2, 40)
    factor, programmes = ModelFactor.fit(ratios), pd.Series(np.arange(40) // 5)
    states = [
        LimitState(exact(lambda each: EQUATIONS[name](each).V, beams(GIRDER, change)), factor, SETTINGS)
        for change in ({}, {"rho_v_pct": 0.6})
    ]
    found = calibrate(states, 3.5, resampled(ratios, programmes, 200, 0))
    assert np.mean([state.solve(found.factor).beta for state in states]) == pytest.approx(3.5, abs=0.02)
    fewer = calibrate(states, 3.5, resampled(ratios[:10], programmes[:10] * 0 + np.arange(10) // 2, 200, 0))
    assert found.low < found.factor < found.high
    assert fewer.high / fewer.low > found.high / found.low


def test_a_power_law_stands_in_exactly_for_a_power_law():
    def resistance(beams):
        return beams.bw * beams.fc**0.3 * beams.ft_loc**0.6

    design, shares = beams(GIRDER), {name: np.array([0.9, 1.2]) for name, _ in SETTINGS.variables}
    shares["h"] = np.ones(2)
    assert power_law(resistance, design, SETTINGS)(shares) == pytest.approx(np.array([0.9, 1.2]) ** 1.9)
    assert as_built(design, shares).d == pytest.approx([810, 780])


def test_grubbs_finds_the_outlier_of_the_nist_example_and_no_other():
    values = np.array([199.31, 199.53, 200.19, 200.82, 201.92, 201.95, 202.18, 245.57])
    assert grubbs(values, 0.05).tolist() == [True] * 7 + [False]


def test_factors_multiply_like_independent_variables():
    both = ModelFactor(1.2, 0.3).times(ModelFactor(0.9, 0.4))
    assert (both.mean, both.cov) == pytest.approx((1.08, np.sqrt(0.09 + 0.16 + 0.09 * 0.16)))


@pytest.mark.parametrize(
    ("kind", "key", "change", "place"),
    [
        (params.Uncertainty, "uncertainty", {"ranges": {"fc_MPa": [250, 120]}}, "ranges.fc_MPa"),
        (params.Uncertainty, "uncertainty", {"ranges": {"rho_l_pct": [1, 90]}}, "ranges.rho_l_pct"),
        (params.Uncertainty, "uncertainty", {"ranges": {"ft_MPa": [0, 2]}}, "filter.ft_MPa lies outside"),
        (params.Uncertainty, "uncertainty", {"beam": {"d_mm": 300}}, "d_mm must be less"),
        (params.DesignRanges, "designs", {"d_h": [0.8, 1.1]}, "designs.d_h"),
        (params.Reliability, "reliability", {"variables": {"ft": {"cov": -0.3}}}, "variables.ft.cov"),
        (
            params.Reliability,
            "reliability",
            {"variables": {"ft": {"distribution": "normal"}}},
            "variables.ft: .*negative",
        ),
        (
            params.Reliability,
            "reliability",
            {"variables": {"load": {"distribution": "gumble"}}},
            "load.distribution",
        ),
    ],
)
def test_an_impossible_range_or_distribution_is_named(tmp_path, kind, key, change, place):
    small_params(tmp_path / "params.yaml", {key: change})
    with pytest.raises(InputError, match=place):
        params.load(kind, key, tmp_path / "params.yaml")
