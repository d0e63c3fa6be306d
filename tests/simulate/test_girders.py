import numpy as np
import pytest
from scipy import stats

from samples import ROOT
from shearcast import InputError
from shearcast.core import params
from shearcast.simulate import girders
from shearcast.tables.beams import read_beams

SETTINGS = params.load(params.Simulate, "simulate", ROOT / "params.yaml")


@pytest.fixture(scope="module", params=[0, 1, 2])
def sample(request):
    return girders.sample_girders(SETTINGS.model_copy(update={"seed": request.param}))


def test_every_variable_is_uniform_over_its_range(sample):
    beams = read_beams(sample)
    variables = sample.assign(
        a_d=beams.a / beams.d,
        Act_mm2=beams.area_below(beams.h / 2),
        rho_s_pct=100 * beams.As / (beams.bw * beams.d),
        fibre_index_pct=100 * beams.fibres[0].index,
    )
    for name, (low, high) in SETTINGS.ranges:
        assert stats.kstest(variables[name], "uniform", (low, high - low)).statistic < 0.04, name


def test_flanges_transitions_and_strands_fit(sample):
    s = sample
    assert (s.tf_top_mm + s.tf_bot_mm + s.transition_mm <= 0.8001 * s.h_mm).all()
    assert (s.bf_bot_mm >= 1.499 * s.bw_mm).all()
    flange = s.tf_bot_mm - s.transition_mm / 2
    places = (np.floor((s.bf_bot_mm - 59.99) / 45) + 1) * (np.floor((flange - 59.99) / 45) + 1)
    assert (places * 140 >= s.Aps_mm2).all()
    assert (s.h_mm - s.d_mm).between(29.99, flange / 2 + 0.01).all()


def test_ranges_that_cannot_be_built_are_refused(monkeypatch):
    monkeypatch.setattr(girders, "SWAP_ROUNDS", 200)
    ranges = SETTINGS.ranges.model_copy(update={"Aps_mm2": (30_000, 40_000)})
    with pytest.raises(InputError, match="Aps_mm2"):
        girders.sample_girders(SETTINGS.model_copy(update={"ranges": ranges}))
