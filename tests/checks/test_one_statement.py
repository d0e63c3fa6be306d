"""A test's failure load, a member's verdict and the sheet all come from the same rules."""

import numpy as np
import pandas as pd
import pytest

import shearcast
from random_beams import beams_of_every_kind, random_beams
from shearcast.codes.rulebook import rulebook
from shearcast.codes.symbols import MEANINGS
from shearcast.equations.equation import Options
from shearcast.equations.registry import CODES, RC_CODES
from shearcast.tables.beams import read_beams


def point_loads(name, count=120):
    """Beams of the code's kind, many of them within its scope."""
    is_ordinary = CODES[name] in RC_CODES or name == "aci318_stm" or name.endswith("fibres")
    frame, random = random_beams(count, 7, uhpc=not is_ordinary), np.random.default_rng(7)
    frame = frame.assign(fy_MPa=500.0, fyv_MPa=500.0, s_mm=100.0, legs=2, plate_mm=frame["h_mm"] / 4)
    if name.endswith("fibres"):
        frame = frame.assign(Vf_pct=0.6, fR1_MPa=4.0, fR3_MPa=4.0)
    if name == "aci318_stm":
        return frame.assign(a_mm=frame["d_mm"] * random.uniform(0.8, 1.9, count), rho_h_pct=0.3)
    if is_ordinary and name != "aashto_simplified":
        strands = (np.arange(count) % 3 == 0) * 0.004 * frame["bw_mm"] * frame["d_mm"]
        frame = frame.assign(Aps_mm2=strands, fpe_MPa=1100.0 * (strands > 0))
    return frame.assign(
        s_mm=frame["s_mm"].where(frame["rho_v_pct"] > 0), legs=frame["legs"].where(frame["rho_v_pct"] > 0)
    )


@pytest.mark.parametrize("name", CODES)
def test_every_name_in_a_rulebook_is_an_input_a_factor_or_a_step(name):
    rules = rulebook(name)
    tables = (
        "missing",
        "outside",
        "refused",
        "unreached",
        "notes",
        "design_notes",
        "governing",
        "uses",
        "shares",
    )
    asked = {used for table in tables for formula in rules.formulas(table).values() for used in formula.names}
    asked |= {*rules.scope, "V_Rd", "u_strength", "u_crushing", "u_minimum", "u_spacing", "u_steel", "x_c"}
    reached = {used for step in asked for used in rules.reach(step) if used.isidentifier()}
    assert reached - {*MEANINGS, *rules.factors, *rules.steps} == set()
    assert MEANINGS.keys().isdisjoint({*rules.factors, *rules.steps})


@pytest.mark.parametrize("name", CODES)
def test_a_member_under_its_failure_load_has_used_up_a_resistance(name):
    frame = point_loads(name)
    # ACI 318 hands a member's deep regions to strut and tie.
    frame = frame[frame["a_mm"] > 2.1 * frame["h_mm"]] if name == "aci318" else frame
    V = shearcast.predict(frame, name, level="design")[f"V_{name}_kN"]
    loaded = frame.assign(V_demand_kN=V)[V.notna()]
    ratios = shearcast.design(loaded, name, details=True).filter(regex="_(strength|crushing|steel)$")
    web, steel = ratios.iloc[:, :2].max(axis=1), ratios.iloc[:, 2]
    # FHWA's strain jumps where the chord cracks, so its resistance can step past the load.
    is_web = np.isclose(web, 1, rtol=0.02 if name == "fhwa" else 1e-5)
    assert is_web.sum() > 15
    assert (is_web | ((web < 1) & (steel > 0.999))).all()


@pytest.mark.parametrize("name", CODES)
def test_a_point_load_has_one_verdict_however_it_is_asked(name):
    frame = point_loads(name, 60)
    V = shearcast.predict(frame, name, level="design")[f"V_{name}_kN"]
    frame = frame.assign(V_demand_kN=V * np.resize([0.2, 0.5, 0.9, 1.1], len(V)))[V.notna()]
    stated = frame.assign(M_demand_kNm=frame["V_demand_kN"] * frame["a_mm"] / 1000)
    first, second = (shearcast.predict(rows, name, level="design") for rows in (frame, stated))
    columns = [f"{what}_{name}" for what in ("verdict", "utilisation", "governs")]
    pd.testing.assert_frame_equal(first[columns], second[columns])
    for rows in (frame, stated):
        assert shearcast.design(rows, name)[columns[0]].tolist() == first[columns[0]].tolist()
    assert "fail" in set(first[columns[0]]) and first[columns[0]].nunique() > 1


@pytest.mark.parametrize("level", ["mean", "design"])
def test_every_failure_load_has_formulas_that_lead_to_it(level):
    frame = beams_of_every_kind(150, 3)
    sound = ~shearcast.predict(frame, "ec2_2004")["notes"].str.contains("no value, [^:]*:")
    beams, shown = read_beams(frame[sound]), 0
    for name, code in CODES.items():
        result = code(beams, Options(level))
        formulas = result.working().formulas
        for row in np.flatnonzero(np.isfinite(result.V))[:12]:
            lines = {line.symbol: line.value for line in formulas(row).steps}
            is_steel = max(lines.get("u_chord", 0), lines.get("u_strain", 0)) == pytest.approx(1, rel=1e-5)
            assert is_steel or lines["V_Rd"] == pytest.approx(
                result.V[row], rel=0.02 if name == "fhwa" else 1e-6
            )
            shown += 1
    assert shown > 180


def test_a_long_table_gives_each_beam_the_value_that_it_has_alone(monkeypatch):
    beams = read_beams(point_loads("csa", 90))
    alone = {name: CODES[name](beams) for name in ("aashto_tables", "ec2_2023", "aci318")}
    monkeypatch.setattr("shearcast.codes.failure.BLOCK", 8)
    for name, expected in alone.items():
        result = CODES[name](beams)
        np.testing.assert_allclose(result.V, expected.V, rtol=1e-7)
        assert {text: rows.tolist() for text, rows in result.notes.items()} == {
            text: rows.tolist() for text, rows in expected.notes.items()
        }
