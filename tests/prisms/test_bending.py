"""The curves here are made up, by a layered model that shares no code with the product's."""

import io
import os
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from made_up_curves import LAWS, NOTCHED, SIZES, layered

import shearcast
from samples import GIRDER, MIX, table
from samples import shearcast as command
from shearcast import InputError
from shearcast.fe.laws.concrete import fibre_tension
from shearcast.fe.laws.materials import uhpc
from shearcast.materials.tested_material import read_material
from shearcast.prisms import decks
from shearcast.prisms.forward import Law

FLAGS = [f"--set={name}={value}" for name, value in SIZES.items()]


def noisy(law, rows=3000, seed=0):
    random, clean = np.random.default_rng(seed), layered(*law)
    x = np.linspace(0, clean["deflection_mm"].max(), rows)
    load = np.interp(x, *clean.to_numpy().T) + random.normal(0, 0.3, rows)
    return pd.DataFrame({"deflection_mm": x + random.normal(0, 3e-4, rows), "load_kN": load})


@pytest.mark.parametrize("law", LAWS)
def test_a_known_law_is_recovered_through_noise(law):
    found = shearcast.bending(noisy(law), **SIZES).iloc[0]
    assert found["ft_loc_MPa"] == pytest.approx(law[2], rel=0.05) and found["eps_t_loc"] == pytest.approx(
        law[3], rel=0.25
    )
    assert found["Ec_lo_MPa"] < law[0] < found["Ec_hi_MPa"] and "harden" not in found["notes"]
    assert found["ft_flexural_MPa"] == pytest.approx(0.3 * layered(*law)["load_kN"].max(), rel=0.01)


def test_a_machines_file_gives_what_the_clean_curve_does(tmp_path):
    curve = noisy(LAWS[0], 100_000)
    x = curve["deflection_mm"] + 0.02 * (1 - np.exp(-np.maximum.accumulate(curve["load_kN"]) / 2)) + 3
    rows = pd.DataFrame({"t": curve.index / 2, "x": -x, "F": -1000 * curve["load_kN"]}).round(5)
    head = "MTS793|MPT|DEU|1|2\n\nOperator\tM\u00fcller\n\nTime\tDisplacement\tForce\ns\tmm\tN\n"
    text = (
        head + rows.to_csv(sep="\t", decimal=",", header=False, index=False) + "\nTime\tForce\ns\tkN\n1\t5\n"
    )
    (tmp_path / "prism.dat").write_bytes(text.encode("latin-1"))
    found = shearcast.bending([tmp_path / "prism.dat", layered(*LAWS[0])], **SIZES)
    for name in ("Ec_MPa", "ft_loc_MPa", "f600_MPa"):
        assert found[name][0] == pytest.approx(found[name][1], rel=0.03)


@pytest.mark.parametrize(
    ("curve", "words"),
    [
        (lambda: layered(40_000, 6, 4, 0.0003, 4), "does not harden"),
        (
            lambda: layered(*LAWS[0]).eval("deflection_mm = deflection_mm + load_kN / 300"),
            "include the machine's",
        ),
        (lambda: layered(*LAWS[0]).query("deflection_mm < 0.2"), "ends before the law"),
    ],
)
def test_what_a_curve_cannot_show_is_said(curve, words):
    assert words in shearcast.bending(curve(), **SIZES)["notes"][0]


def test_a_notched_prisms_strengths():
    curve = pd.DataFrame(
        {
            "cmod_mm": [0, 0.01, 0.02, 0.03, 0.05, 0.2, 0.5, 1.5, 2.5, 3],
            "load_kN": [0, 5, 10, 15, 14, 16, 20, 18, 12.5, 10],
        }
    )
    found = shearcast.bending(curve, b_mm=150, h_mm=150, span_mm=500, notch_mm=25).iloc[0]
    assert found[["fL_MPa", "fR1_MPa", "fR3_MPa"]].tolist() == pytest.approx([4.8, 6.4, 4.0])
    assert "ends before fR4_MPa" in found["notes"]
    with pytest.raises(InputError, match="give notch_mm"):
        shearcast.bending(curve, **SIZES)


def test_the_real_prism_comes_near_its_direct_test():
    folder = Path(os.environ.get("SHEARCAST_DATA_MIRROR", "none")) / "bending"
    if not folder.exists():
        pytest.skip("needs the real curves")
    direct = pd.read_csv(folder / "hosseini2026_tension.csv")["stress_MPa"].max()
    assert shearcast.bending(folder / "hosseini2026_bending.csv", **SIZES)["ft_loc_MPa"][0] == pytest.approx(
        direct, rel=0.1
    )


def test_the_law_goes_on_to_a_girder(tmp_path):
    for at, law in enumerate([LAWS[0], (50_000, 7.5, 9.4, 0.0045, 4), (50_000, 6.8, 8.6, 0.004, 4)]):
        layered(*law).to_csv(tmp_path / f"{at}.csv", index=False)
    assert (
        command("bending", "0.csv", "1.csv", "2.csv", *FLAGS, "--out", "law.csv", cwd=tmp_path).returncode
        == 0
    )
    laws = pd.read_csv(tmp_path / "law.csv", index_col="id")
    assert (
        laws["ft_loc_MPa"]["characteristic"] < 8.3 < laws["ft_loc_MPa"]["series mean"]
        and (tmp_path / "law.svg").exists()
    )
    bare = table(GIRDER).drop(columns=["Ec_MPa", "ft_cr_MPa", "ft_loc_MPa", "eps_t_loc"])
    passed = shearcast.predict(bare, "hybrid", material=tmp_path / "law.csv")
    typed = shearcast.predict(passed.iloc[:, : bare.shape[1] + 4], "hybrid")
    assert (
        passed["V_hybrid_kN"][0] == typed["V_hybrid_kN"][0]
        and passed["V_hybrid_lo_kN"][0] < typed["V_hybrid_lo_kN"][0]
    )
    bare.assign(V_demand_kN=300, M_demand_kNm=400).to_csv(tmp_path / "girder.csv", index=False)
    done = command("design", "girder.csv", "--material", "law.csv", "--model", "fhwa", cwd=tmp_path)
    assert pd.read_csv(io.StringIO(done.stdout))["verdict_fhwa"][0] == "pass"
    options = ("--material", "law.csv", "--model", "fhwa", "--level", "design")
    assert command("predict", "girder.csv", *options, cwd=tmp_path).stdout == done.stdout
    table(MIX, {"fc_MPa": 150}).to_csv(tmp_path / "mix.csv", index=False)
    for source in ("law.csv", "girder.csv", "mix.csv"):
        done = command("material", source, "--element", 20, "--fc", 150, cwd=tmp_path)
        assert len(done.stdout.split()) == 2, done.stderr


@cache
def series(flaw):
    """Two sound specimens, and a third that barely hardens, was cut short, or was measured at the machine."""
    curve = layered(*LAWS[0])
    flawed = {
        "flat": layered(50_000, 9, 9, 0.001, 8),
        "short": curve.query("deflection_mm < 0.2"),
        "soft": curve.eval("deflection_mm = deflection_mm + load_kN / 300"),
    }
    return shearcast.bending([curve, layered(50_000, 7.5, 9.4, 0.0045, 4), flawed[flaw]], **SIZES)


def passed_on(material, level):
    law = ["Ec_MPa", "ft_cr_MPa", "ft_loc_MPa", "eps_t_loc"]
    results = shearcast.predict(table(GIRDER).drop(columns=law), "fhwa", level=level, material=material)
    return [name for name in law if name in results]


@pytest.mark.parametrize("level", ["mean", "design"])
def test_what_one_specimen_leaves_open_is_not_passed_on_whatever_the_notes_say(level, tmp_path):
    fixed = ["Ec_MPa", "ft_cr_MPa", "ft_loc_MPa"]
    series("flat").assign(notes="anders gesagt").to_csv(
        tmp_path / "law.csv", index=False, float_format="%.6g"
    )
    assert passed_on(tmp_path / "law.csv", level) == fixed
    assert passed_on(series("flat").drop(columns="notes"), level) == fixed


@pytest.mark.parametrize("level", ["mean", "design"])
@pytest.mark.parametrize("flaw", ["short", "soft"])
def test_a_series_with_a_withheld_strength_is_no_material(flaw, level):
    with pytest.raises(InputError, match="specimen 3 is withheld"):
        passed_on(series(flaw), level)


def test_a_stored_law_with_a_machines_travel_in_it_is_refused_unless_the_modulus_was_stated():
    stored = shearcast.bending(layered(*LAWS[0]), **SIZES).assign(Ec_MPa=20_000, Ec_hi_MPa=22_000)
    with pytest.raises(InputError, match="--set Ec_MPa"):
        passed_on(stored, "mean")
    assert "ft_loc_MPa" in passed_on(stored.assign(Ec_stated_MPa=20_000), "mean")


def test_like_curves_do_not_make_the_mean_characteristic():
    """A scatter of 0.1 among three, and the method's 0.06, give exp(-1.645 hypot(0.1155, 0.06)) = 0.807."""
    laws = shearcast.bending([layered(*LAWS[0])] * 3, **SIZES).set_index("id")
    assert laws["ft_loc_MPa"]["characteristic"] == pytest.approx(0.807 * 9, rel=0.005)


def test_scattered_curves_have_students_fractile():
    """For three, the factor is 3.37."""
    curves = [layered(50_000, 7 * share, 9 * share, 0.004, 4) for share in np.exp([-0.15, 0, 0.15])]
    lowest = shearcast.bending(curves, **SIZES)["ft_loc_MPa"].iloc[-1]
    assert lowest == pytest.approx(9 * np.exp(-np.hypot(3.37 * 0.15, 1.645 * 0.06)), rel=0.01)


def test_only_the_standards_notched_prism_has_its_strengths_and_is_designed_with():
    x = np.linspace(0, 4, 800)
    curve = pd.DataFrame({"cmod_mm": x, "load_kN": np.interp(x, [0, 0.03, 0.5, 4], [0, 15, 20, 13])})
    bare = table(GIRDER).drop(columns=["ft_cr_MPa", "ft_loc_MPa", "eps_t_loc"])
    standard = shearcast.bending([curve] * 3, **NOTCHED | {"b_mm": 151.5, "notch_mm": 24.5})
    assert "fR3_MPa" in shearcast.predict(bare, "hybrid", material=standard)
    small = shearcast.bending(
        [curve.eval("load_kN = load_kN / 10")] * 3, b_mm=40, h_mm=40, span_mm=120, notch_mm=10
    )
    assert small["f_cmod05_MPa"][0] == pytest.approx(10, rel=0.01) and small.filter(regex="^f[RL]").empty
    with pytest.raises(InputError, match="not EN 14651's"):
        shearcast.predict(bare, "hybrid", material=small)


def test_a_material_that_cannot_be_used_says_why(tmp_path):
    scattered = [layered(50_000, 7 * share, 9 * share, 0.004, 4) for share in (0.3, 0.6, 1.2)]
    with pytest.raises(InputError, match="it is the characteristic value"):
        read_material(shearcast.bending(scattered, **SIZES), design=True)
    x = np.linspace(0, 4, 800)
    curve = pd.DataFrame({"cmod_mm": x, "load_kN": np.interp(x, [0, 0.03, 0.5, 4], [0, 15, 20, 13])})
    shearcast.bending(curve, **NOTCHED).to_csv(tmp_path / "notched.csv", index=False)
    done = command("material", "notched.csv", "--element", 20, "--fc", 150, cwd=tmp_path)
    assert done.returncode == 2 and "notched prisms give no tensile law" in done.stderr


def exported_tension(source, tmp_path):
    """The Abaqus table of stress and cracking strain for elements of 20 mm, and the whole file."""
    source.to_csv(tmp_path / "source.csv", index=False)
    done = command("material", "source.csv", "--element", 20, "--fc", 150, cwd=tmp_path)
    deck = (tmp_path / done.stdout.split()[0]).read_text()
    return np.loadtxt(deck.split("Tension Stiffening\n")[1].split("*")[0].splitlines(), delimiter=","), deck


@pytest.mark.parametrize(("highest", "opening"), [(10, 6), (20, 13 / 4)])
def test_a_crack_opening_is_exported_only_if_the_curve_fixes_it(highest, opening, tmp_path):
    laws = shearcast.bending(layered(*LAWS[2]), **SIZES).assign(opening_hi_mm=highest)
    (*_, (peak, start), (_, end)), deck = exported_tension(laws, tmp_path)
    assert 20 * (end - start - peak / 55_000) == pytest.approx(opening, rel=0.03)
    assert ("opening_mm is not from the curves" in deck) == (opening < 6)


def test_a_beams_crack_takes_the_energy_that_it_does_in_our_finite_elements(tmp_path):
    law = {"Ec_MPa": 50_000, "ft_cr_MPa": 7, "ft_loc_MPa": 9, "eps_t_loc": 0.004, "Vf_pct": 2, "lf_mm": 20}
    (*_, (peak, start), (last, end)), _ = exported_tension(table(GIRDER, law), tmp_path)
    exported = 20 * (peak + last) / 2 * (end + last / 50_000 - start - peak / 50_000)
    concrete, strains = uhpc(150, 50_000, 7, 9, 0.004, 20), np.linspace(0.004, 1, 2000)
    stresses = [fibre_tension(concrete, strain, 20.0)[0] for strain in strains]
    assert exported == pytest.approx(20 * np.trapezoid(stresses, strains), rel=0.02)


@pytest.mark.parametrize(
    "cut",
    [
        lambda laws: laws.iloc[3:],
        lambda laws: laws.drop(index=2),
        lambda laws: laws.drop(columns="eps_t_loc_hi"),
    ],
)
def test_a_doubted_series_without_its_evidence_is_refused(cut):
    with pytest.raises(InputError, match="whole result"):
        passed_on(cut(series("flat")), "design")


def test_a_result_is_the_same_material_however_a_spreadsheet_saves_it(tmp_path):
    laws, bare = (
        series("flat"),
        table(GIRDER).drop(columns=["Ec_MPa", "ft_cr_MPa", "ft_loc_MPa", "eps_t_loc"]),
    )
    laws.rename(columns=str.upper).to_csv(tmp_path / "law.csv", index=False, sep=";", decimal=",")
    saved, direct = (
        shearcast.predict(bare, "fhwa", material=source) for source in (tmp_path / "law.csv", laws)
    )
    assert saved["V_fhwa_kN"][0] == pytest.approx(direct["V_fhwa_kN"][0])


def test_a_material_may_be_typed():
    typed = pd.DataFrame({"id": ["characteristic"], "ft_loc_MPa": 7.0, "eps_t_loc": 0.003})
    assert passed_on(typed, "design") == ["ft_loc_MPa", "eps_t_loc"]


@pytest.mark.parametrize("element", [2, 25, 300])
@pytest.mark.parametrize("law", [*LAWS, (47_300, 6, 4, 0.0003, 0.5)])
def test_abaqus_would_not_reject_the_tables(law, element):
    parts = [
        part.splitlines()
        for part in decks.abaqus("a, b\n*c", Law(*law), 153.2, element).split("\n*Concrete ")[2:]
    ]
    tables = {keyword: np.loadtxt(rows, delimiter=",") for keyword, *rows in parts}
    for side, kind in (("Compression", "Hardening"), ("Tension", "Stiffening")):
        (stress, strain), damage = tables[f"{side} {kind}"].T, tables[f"{side} Damage"][:, 0]
        plastic = strain - damage / (1 - damage) * stress / law[0]
        assert strain[0] == damage[0] == 0 and (np.diff(strain) > 0).all() and (stress > 0).all()
        assert (np.diff(plastic) > 0).all() and (np.diff(damage) >= 0).all() and damage.max() <= 0.99


@pytest.mark.parametrize(("sign", "side"), [(1, 0), (-1, 1)])
def test_one_element_in_opensees_gives_the_law_back(sign, side):
    ops = pytest.importorskip("openseespy.opensees")
    _, kind, tag, *words = decks.opensees(Law(*LAWS[0]), 150, 20).splitlines()[2].split()
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.uniaxialMaterial(kind, int(tag), *(word if word.startswith("-") else float(word) for word in words))
    for node in (0, 1):
        ops.node(node, 20.0 * node)
    ops.fix(0, 1)
    ops.element("Truss", 1, 0, 1, 1.0, int(tag))
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.sp(1, 1, 20.0 * sign)
    ops.constraints("Penalty", 1e14, 1e14)
    ops.integrator("LoadControl", 0)
    ops.test("NormDispIncr", 1e-10, 20)
    ops.analysis("Static", "-noWarnings")
    branch, found = decks.branches(Law(*LAWS[0]), 150, 20)[side], []
    for step in np.diff(branch.strain, prepend=0):
        ops.integrator("LoadControl", step / 20)
        ops.analyze(20)
        found.append(sign * ops.eleResponse(1, "axialForce")[0])
    assert found == pytest.approx(branch.stress, rel=0.01)


def test_a_flexural_strength_converts_safely_unless_ross_is_asked_for():
    girder = table(
        GIRDER,
        {"ft_cr_MPa": None, "ft_loc_MPa": None, "ft_flexural_MPa": 28},
        {"ft_cr_MPa": None, "ft_loc_MPa": 0.33 * 28},
    )
    own, ross = (shearcast.predict(girder, "fhwa", as_printed=each)["V_fhwa_kN"] for each in (False, True))
    assert own[0] == pytest.approx(own[1]) and ross[0] > 1.4 * own[0]


def test_a_mix_needs_only_its_fibres_and_heeds_a_bending_test(caplog):
    found = shearcast.tension(
        pd.DataFrame({"fc_MPa": 150, "straight_pct": 2, "ft_flexural_MPa": [12, 28, None]})
    )
    assert (
        found["ft_pred_MPa"][0] < 0.8 * found["ft_pred_MPa"][1]
        and "do not change the strength by this model: fc_MPa" in caplog.text
    )
    assert (found["ft_hi_MPa"] / found["ft_lo_MPa"]).idxmax() == 2
