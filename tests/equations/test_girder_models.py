"""eCPCI and FHWA."""

import numpy as np
import pytest

import scalar_models
from random_beams import random_beams
from samples import GIRDER, beams
from shearcast.core.notes import as_text
from shearcast.equations.fibre_concrete import fhwa
from shearcast.equations.parts.failure import failure_load
from shearcast.equations.registry import EQUATIONS
from shearcast.members.gaps.estimates import elastic_modulus
from shearcast.members.gaps.tension import tensile_properties
from shearcast.tables.beams import read_beams

KSI = scalar_models.KSI

# Figures from WSDOT's WBFL (LrfdUnitTests/TestUHPCShear.cpp), in kip, inch and ksi.
PRESTRESSED = {
    "M": 16827.6,
    "V": 377.3,
    "bv": 3.5,
    "dv": 50.88,
    "Aps": 10,
    "As": 0,
    "Act": 362.61,
    "limit": 0.004,
}
REINFORCED = {
    "M": 1204.8,
    "V": 61.4,
    "bv": 12,
    "dv": 19.68,
    "Aps": 0,
    "As": 14.04,
    "Act": 139.32,
    "limit": 0.003,
}


@pytest.mark.parametrize(
    ("case", "Av_s", "eps_s", "theta", "eps_2", "eps_v", "fv"),
    [
        (PRESTRESSED, 0.2 / 6, -0.0004223, 30.34975, -0.0016554, 0.0025557, 60),
        (PRESTRESSED, 0, -0.0004223, 27.13625, -0.0013178, 0.0028933, 0),
        (REINFORCED, 0.4 / 6, 0.0000893, 32.437149, -0.00115, 0.001806, 52.386743),
        (REINFORCED, 0, 0.0000893, 30.60244, -0.0009896, 0.0019658, 0),
    ],
)
def test_fhwa_reproduces_the_four_worked_cases(case, Av_s, eps_s, theta, eps_2, eps_v, fv):
    force = case["M"] / case["dv"] + case["V"] - 189 * case["Aps"]
    steel = 29000 * case["As"] + 28500 * case["Aps"]
    strain = fhwa.longitudinal_strain(
        force, steel, steel + 6933 * case["Act"], 1.02 * case["Act"], 1.02 / 6933
    )
    web = fhwa.web_state(
        strain, 1.2 * KSI, case["limit"], 6933 * KSI, Av_s / case["bv"], 60 * KSI if Av_s else 0
    )
    assert [strain, web.eps_2, web.eps_v] == pytest.approx([eps_s, eps_2, eps_v], abs=2e-6)
    assert np.degrees(np.arctan(1 / web.cot_theta)) == pytest.approx(theta, abs=0.01)
    assert web.fv / KSI == pytest.approx(fv, abs=0.01)


def test_the_default_modulus_is_that_of_the_worked_cases_at_22_ksi():
    assert elastic_modulus(np.array(22 * KSI)) / KSI == pytest.approx(6933, abs=0.5)


@pytest.mark.parametrize("name", ["ecpci", "fhwa"])
def test_the_array_solution_is_that_of_a_scalar_root_finder(name):
    frame = random_beams(1500)
    expected = [getattr(scalar_models, name)(row) for row in frame.to_dict("records")]
    np.testing.assert_allclose(EQUATIONS[name](read_beams(frame)).V, expected, rtol=1e-7)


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
    assert found.ft_loc == pytest.approx([9, 9.5, 0.33 * 20, 10.1745, 11.55])
    assert found.ft_cr == pytest.approx(found.ft_loc)
    assert found.eps_t_loc == pytest.approx(0.003)
    assert "0.077 f'c" in as_text(found.assumptions, 5)[4]


def test_the_solver_handles_rising_falling_and_undefined_resistance():
    slopes = np.array([-3.0, 0.0, 0.5, np.nan])
    found = failure_load(lambda V, slope: np.clip(10 + slope * V, 1, 100), [slopes], np.full(4, 100.0))
    np.testing.assert_allclose(found, [2.5, 10, 20, np.nan])
