import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shearcast
from random_beams import random_beams
from samples import GIRDER, RC_BEAM, table, unchecked_beams
from shearcast.core.notes import as_text
from shearcast.equations.equation import Options
from shearcast.equations.registry import DEEP_CODES, EQUATIONS, FIBRE_CODES, NONPRESTRESSED, RC_CODES
from shearcast.tables.beams import read_beams

seeds = st.integers(0, 10_000)
every_equation = pytest.mark.parametrize("equation", EQUATIONS.values(), ids=list(EQUATIONS))
WITH_SIZE_EFFECT = {"bermudez_hung", *(each.name for each in (*RC_CODES, *FIBRE_CODES, *DEEP_CODES))}
WIDTHS = ["bw_mm", "bf_top_mm", "bf_bot_mm"]
DEPTHS = ["h_mm", "d_mm", "a_mm", "tf_top_mm", "tf_bot_mm"]
STEEL = ["As_mm2", "Aps_mm2"]


def in_scope(equation, seed):
    frame = random_beams(30, seed, uhpc=equation not in (*RC_CODES, *FIBRE_CODES, *DEEP_CODES))
    if equation in FIBRE_CODES:
        return frame.assign(fR1_MPa=frame["ag_mm"] / 4, fR3_MPa=frame["ag_mm"] / 5)
    if equation in DEEP_CODES:
        return frame.assign(a_mm=frame["a_mm"] / 3)
    return frame.assign(Aps_mm2=0.0, fpe_MPa=0.0, rho_v_pct=0.0) if equation in NONPRESTRESSED else frame


def capacity(equation, frame, **options):
    return equation(unchecked_beams(frame), Options(**options)).V


@every_equation
@given(seed=seeds)
def test_every_beam_gets_a_finite_positive_strength_or_fhwas_one_refusal(equation, seed):
    result = equation(unchecked_beams(in_scope(equation, seed)))
    empty = np.isnan(result.V)
    assert (result.V[~empty] > 0).all()
    assert np.isfinite(result.V[~empty]).all()
    assert all("passes eps_t_loc" in note for note in as_text(result.notes, len(empty))[empty])


@every_equation
@given(seed=seeds, factor=st.floats(0.5, 3))
def test_strength_is_proportional_to_width_and_to_depth_but_for_the_size_effect(equation, seed, factor):
    frame = in_scope(equation, seed)
    V = capacity(equation, frame)
    wider, deeper = (frame.assign(**(factor * frame[sizes + STEEL])) for sizes in (WIDTHS, DEPTHS))
    np.testing.assert_allclose(capacity(equation, wider), factor * V, rtol=1e-6)
    stress_ratio = capacity(equation, deeper) / (factor * V)
    if equation.name in WITH_SIZE_EFFECT:
        # Wider crack spacing steepens the table's struts, which relieves a chord that governs.
        slack = 0.12 if equation.name == "aashto_tables" else 1e-6
        assert ((stress_ratio - 1) * np.sign(factor - 1) <= slack).all()
    elif equation.name == "afgc":
        # A shallow beam's crack opens past the peak of the fibres' curve.
        np.testing.assert_allclose(stress_ratio, 1, rtol=0.05)
    else:
        np.testing.assert_allclose(stress_ratio[~np.isnan(V)], 1, rtol=1e-6)


@every_equation
def test_us_units_give_the_same_strength(equation):
    frame = in_scope(equation, 0)
    us = frame.copy()
    for ending, other, size in (
        ("_mm", "_in", 25.4),
        ("_mm2", "_in2", 645.16),
        ("_MPa", "_psi", 0.006894757293),
    ):
        for name in frame.columns[frame.columns.str.endswith(ending)]:
            us[name.removesuffix(ending) + other] = us.pop(name) / size
    np.testing.assert_allclose(equation(read_beams(us)).V, capacity(equation, frame), rtol=1e-7)


@every_equation
def test_design_level_is_lower_or_is_refused(equation):
    frame = in_scope(equation, 1)
    design, mean = capacity(equation, frame, level="design"), capacity(equation, frame)
    if not equation.has_design_level:
        assert np.isnan(design).all()
    elif not equation.resistance_factor:
        assert (design <= 0.95 * mean).all()
    elif equation.name in ("aashto_general", "aashto_tables", "ecpci", "fhwa"):
        # The strain is that of the factored shear, which is lower than at failure.
        assert (design <= 1.02 * mean)[~np.isnan(mean)].all() and np.nanmedian(design / mean) < 0.95
    else:
        assert (design <= 0.9001 * mean)[~np.isnan(mean)].all()


BARS = GIRDER | {"Aps_mm2": 0, "fpe_MPa": 0, "As_mm2": 4000}


@pytest.mark.parametrize(
    ("name", "row", "has_value", "words"),
    [
        ("bermudez_hung", BARS | {"a_mm": 4800}, True, "a/d outside 1 to 4.5"),
        ("bermudez_hung", BARS | {"rho_v_pct": 1}, True, "stirrups are not counted"),
        ("bermudez_hung", GIRDER, False, "without strands"),
        ("kwak", RC_BEAM, False, "for fibre concrete"),
        ("arslan", BARS | {"fibre_type": "twisted"}, True, "bond like hooked"),
        ("sarveghadi", BARS | {"fibre_type": "pva"}, False, "singular"),
        ("sarveghadi", BARS | {"Vf_pct": 0.1, "lf_mm": 3, "a_mm": 800}, False, "no positive strength"),
        ("wang", RC_BEAM, False, "not UHPC"),
        ("yang", BARS | {"fibre_type": "none", "Vf_pct": 0}, False, "needs fibres"),
        ("afgc", BARS | {"Vf_pct": 1}, True, "at least 2%"),
        ("jsce", BARS | {"rho_v_pct": 8, "fyv_MPa": 600}, True, "web crushing governs"),
        ("aci544", GIRDER, True, "prestress is not counted"),
        ("aci318", BARS, True, "fibres are not counted"),
        ("aashto_simplified", GIRDER, False, "without strands"),
        ("aashto_simplified", RC_BEAM, True, "not permitted"),
        ("aashto_general", RC_BEAM | {"a_mm": 600}, True, "arch action"),
        ("aashto_tables", RC_BEAM | {"As_mm2": 200}, True, "largest strain"),
    ],
)
def test_outside_its_scope_an_equation_says_so(name, row, has_value, words):
    found = shearcast.predict(table(row), name)
    assert found[f"V_{name}_kN"].notna().item() == has_value
    assert words in found["notes"].item()


def test_by_default_a_beam_gets_the_models_of_its_kind():
    def offered(row):
        found = shearcast.predict(table(row))
        return {name for name in EQUATIONS if f"V_{name}_kN" in found}

    assert offered(RC_BEAM) == {each.name for each in RC_CODES}
    assert offered(RC_BEAM | {"a_mm": 700}) == offered(RC_BEAM) | {"aci318_stm"}
    assert offered(RC_BEAM | {"fR1_MPa": 4, "fR3_MPa": 3}) == {"ec2_2023_fibres", "mc2010_fibres"}
    assert offered(GIRDER) == {"ecpci", "fhwa", "afgc", "jsce", "aci544"}
    assert offered(BARS) == offered(GIRDER) | {each.name for each in NONPRESTRESSED}
