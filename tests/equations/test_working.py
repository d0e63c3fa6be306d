"""Each model's steps and shares, and the least stirrups for a demand."""

import numpy as np
import pandas as pd
import pytest

import shearcast
from random_beams import beams_of_every_kind, random_beams
from samples import GIRDER, RC_BEAM, beams, table
from shearcast.core.notes import anywhere
from shearcast.equations.equation import Options
from shearcast.equations.registry import EQUATIONS
from shearcast.equations.working import SHARES
from shearcast.tables.beams import read_beams

CODES = [name for name, each in EQUATIONS.items() if each.has_design_level]


def mixed():
    plain = random_beams(150, 1, uhpc=False)
    parts = [
        random_beams(150, 2),
        plain,
        plain.assign(Vf_pct=0.6, lf_mm=50, df_mm=0.8),
        random_beams(150, 3).assign(Aps_mm2=0, fpe_MPa=0),
    ]
    frame = pd.concat(parts, ignore_index=True)
    return frame.assign(Vp_kN=frame["Aps_mm2"] * 0.03, stirrup_angle_deg=np.resize([90, 90, 60], len(frame)))


@pytest.mark.parametrize("name", EQUATIONS)
def test_a_formulas_own_shares_add_up_to_its_strength_unless_a_note_names_a_limit(name):
    some, equation = read_beams(mixed()), EQUATIONS[name]
    result = equation.formula(some, Options())
    limits = {text: rows for text, rows in result.notes.items() if " governs" in text}
    free = np.isfinite(equation(some).V * result.V) & ~anywhere(limits, len(some))
    shares = np.array([getattr(result.working(), share) + 0 * result.V for share in SHARES])[:, free]
    assert free.sum() > 10
    assert shares.min() > -1e-6
    close = np.isclose(shares.sum(axis=0), result.V[free], rtol=1e-6)
    assert close.all()


def test_the_steps_are_those_of_a_hand_calculation():
    beam = beams(RC_BEAM, {"rho_v_pct": 0.2, "fyv_MPa": 500})
    formulas = EQUATIONS["aci318"](beam, Options("design")).working().formulas(0)
    steps = {line.symbol: line.value for line in (*formulas.inputs, *formulas.steps)}
    Vc, Vs = 0.17 * 6 * 300 * 500, 0.002 * 420 * 300 * 500
    expected = {"V_c": Vc, "f_yt": 420, "V_s": Vs, "phi": 0.75, "V_Rd": 0.75 * (Vc + Vs)}
    assert {name: steps[name] for name in expected} == pytest.approx(expected)
    assert "lambda_s" not in steps


@pytest.mark.parametrize("level", ["mean", "design"])
def test_details_change_no_value_and_add_up(level):
    frame = beams_of_every_kind(300, 4)
    plain, found = (shearcast.predict(frame, level=level, details=each) for each in (False, True))
    pd.testing.assert_frame_equal(found[list(plain)], plain)
    names = [
        header.removeprefix("theta_").removesuffix("_deg") for header in found if header.startswith("theta_")
    ]
    assert len(names) > 15
    for name in names:
        total = found[[f"{share}_share_{name}_kN" for share in SHARES]].sum(axis=1, skipna=False)
        np.testing.assert_allclose(total, found[f"V_{name}_kN"], err_msg=name)
        assert found[f"theta_{name}_deg"].dropna().between(5, 85).all(), name


@pytest.mark.parametrize("name", CODES)
def test_the_least_stirrups_suffice_and_fewer_do_not(name):
    frame = mixed().iloc[::5].assign(rho_v_pct=0.0)
    bare = shearcast.predict(frame, name, level="design")[f"V_{name}_kN"]
    frame = frame.assign(
        V_demand_kN=(bare * np.resize([0.5, 1.5, 2.5, 40], len(frame))).round(1).clip(upper=1e5)
    )[bare > 1]
    found = shearcast.predict(frame, name, level="design")
    needed = found[f"stirrups_needed_{name}_pct"]
    np.testing.assert_allclose(found[f"utilisation_{name}"], frame["V_demand_kN"] / found[f"V_{name}_kN"])
    assert needed.isna().any() and needed.notna().any()
    assert (found["notes"].str.contains("no stirrups suffice") == needed.isna()).all()

    def used(rows, share):
        again = frame.assign(rho_v_pct=(share * needed).map("{:.6g}".format).astype(float))[rows]
        return shearcast.predict(again, name, level="design")[f"utilisation_{name}"]

    assert used(needed.notna(), 1).max() <= 1
    if (above := (needed > 0.031) & ~found["notes"].str.contains("minimum sets")).any():
        assert not (used(above, 0.995) <= 1).any()


def test_aci_gives_its_minimum_the_hand_value_and_none_past_its_limit():
    Vc, web = 0.17 * 6 * 150, 150
    demands = [
        {"V_demand_kN": V, "fyv_MPa": 400} for V in (20, 0.75 * (Vc + 2 * web), 0.76 * (Vc + 0.66 * 6 * web))
    ]
    found = shearcast.predict(table(RC_BEAM, *demands), "aci318", level="design")[
        "stirrups_needed_aci318_pct"
    ]
    np.testing.assert_allclose(found, [100 * 0.062 * 6 / 400, 100 * 2 / 400, np.nan], rtol=1e-4)


def test_results_with_details_and_a_check_can_be_sent_in_again():
    frame = pd.concat([table(RC_BEAM), table(GIRDER)], ignore_index=True).assign(V_demand_kN=300.0)
    first = shearcast.predict(frame, level="design", details=True)
    pd.testing.assert_frame_equal(shearcast.predict(first, level="design", details=True), first)
