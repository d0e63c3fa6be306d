"""eCPCI and FHWA."""

import numpy as np
import pytest

import scalar_models
from random_beams import random_beams
from samples import GIRDER, beams
from shearcast.codes.roots import fixed_point
from shearcast.core.notes import as_text
from shearcast.equations.registry import EQUATIONS
from shearcast.members.gaps.estimates import elastic_modulus
from shearcast.members.gaps.tension import tensile_properties
from shearcast.tables.beams import read_beams

KSI = scalar_models.KSI


def test_the_default_modulus_is_that_of_the_worked_cases_at_22_ksi():
    assert elastic_modulus(np.array(22 * KSI)) / KSI == pytest.approx(6933, abs=0.5)


@pytest.mark.parametrize("name", ["ecpci", "fhwa"])
def test_the_array_solution_is_that_of_a_scalar_root_finder(name):
    frame = random_beams(1500)
    expected = [getattr(scalar_models, name)(row) for row in frame.to_dict("records")]
    np.testing.assert_allclose(EQUATIONS[name](read_beams(frame)).V, expected, rtol=1e-5)


def test_ecpci_by_hand_where_the_strain_is_at_its_lower_limit():
    # theta = 29 - 1.4 = 27.6 degrees; V = 1.33 x 5.171 x 80 x 720 x 1.9128
    result = EQUATIONS["ecpci"](beams(GIRDER, {"Aps_mm2": 5000}))
    assert pytest.approx(757_750, rel=1e-4) == result.V


@pytest.mark.parametrize(("name", "share"), [("ecpci", 0.18), ("fhwa", 0.25)])
def test_web_crushing_caps_the_capacity(name, share):
    result = EQUATIONS[name](
        beams(GIRDER, {"rho_v_pct": 6, "fyv_MPa": 600, "fc_MPa": 100, "Aps_mm2": 8000, "eps_t_loc": 0.008})
    )
    assert pytest.approx(share * 100 * 80 * 720) == result.V
    assert "crushing" in as_text(result.notes, 1)[0]


def test_fhwa_gives_a_reason_and_no_number_when_the_chord_fails_first():
    result = EQUATIONS["fhwa"](beams(GIRDER, {}, {"Aps_mm2": 150, "a_mm": 6000}))
    assert np.isnan(result.V).tolist() == [False, True]
    assert "tension chord" in as_text(result.notes, 2)[1]


@pytest.mark.parametrize("name", ["ecpci", "fhwa"])
def test_concrete_without_fibres_gets_no_credit_for_tension(name):
    silent = dict.fromkeys(["fibre_type", "Vf_pct", "lf_mm", "df_mm"])
    changes = [silent, silent | {"ft_loc_MPa": None}, {"fibre_type": "none", "Vf_pct": 0}, {"fc_MPa": 40}]
    assert np.isnan(EQUATIONS[name](beams(GIRDER, *changes)).V).tolist() == [False, True, True, True]


def test_the_ladder_takes_the_most_direct_test():
    every = {"ft_loc_MPa": 9, "ft_direct_MPa": 10, "ft_flexural_MPa": 20, "ft_split_MPa": 15}
    rungs = [every | dict.fromkeys(list(every)[:count]) for count in range(5)]
    found = tensile_properties(beams(GIRDER | {"ft_cr_MPa": None, "eps_t_loc": None}, *rungs))
    assert found.ft_loc == pytest.approx([9, 9.5, 0.33 * 20, 10.1745, 0.95 * (5 + 3.5 * 1.3)])
    assert found.ft_cr == pytest.approx(found.ft_loc)
    assert found.eps_t_loc == pytest.approx(0.003)
    assert "from the fibres" in as_text(found.assumptions, 5)[4]


def test_the_solver_handles_rising_falling_and_undefined_resistance():
    slopes = np.array([-3.0, 0.0, 0.5, np.nan])
    found = fixed_point(lambda slope, V: np.clip(10 + slope * V, 1, 100), slopes, np.full(4, 100.0))
    np.testing.assert_allclose(found, [2.5, 10, 20, np.nan])
