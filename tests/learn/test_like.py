"""The recommended model's safe side, and what it learns from a user's own tests. Those here are made up."""

import numpy as np
import pytest

import shearcast
from samples import GIRDER, RC_BEAM, table

SMALL = {"bw_mm": 150, "d_mm": 220, "a_mm": 600, "As_mm2": 2200, "fc_MPa": 150, "Vf_pct": 2, "fy_MPa": 1000}


def hybrid(frame, **options):
    found = shearcast.predict(frame, "hybrid", **options).rename(
        columns=lambda name: name.replace("_hybrid", "")
    )
    return found.assign(width=found["V_hi_kN"] / found["V_lo_kN"])


def test_own_tests_move_a_like_beam_and_hardly_an_unlike_one():
    beams, tests = (
        table({}, SMALL | {"a_mm": 660}, RC_BEAM | {"d_mm": 1500, "h_mm": 1600, "a_mm": 5000}),
        table(SMALL, {}, {"a_mm": 550}),
    )
    tests["V_test_kN"] = 0.75 * hybrid(tests)["V_kN"]
    before, after = hybrid(beams), hybrid(beams, like=tests)
    change = after["V_kN"] / before["V_kN"]
    assert (
        0.75 < change[0] < 0.85
        and change[1] > 0.95
        and "your 2 tests changed the shear strength by -" in after["notes"][0]
    )
    assert after["width"][0] < 0.8 * before["width"][0] and after["width"][1] > 0.98 * before["width"][1]
    assert (
        "so check its row"
        in hybrid(beams, like=tests.assign(V_test_kN=[0.3, 1] * tests["V_test_kN"]))["notes"][0]
    )
    with pytest.raises(shearcast.InputError, match="no design level"):
        hybrid(beams, like=tests, level="design")


@pytest.mark.parametrize("fc", [25, 50, 90])
def test_light_stirrups_lie_near_the_compression_field_method(fc):
    for span in (2.5, 3, 4.5):
        beams = table(
            RC_BEAM,
            *(
                {"fc_MPa": fc, "a_mm": 500 * span, "rho_v_pct": ratio, "As_mm2": 3750}
                for ratio in (0.15, 0.2, 0.3)
            ),
        )
        found = shearcast.predict(beams, ["hybrid", "aashto_general"])
        assert 0.85 < np.median(found["V_hybrid_kN"] / found["V_aashto_general_kN"]) < 1.3


def test_the_range_is_by_distance_to_tests():
    found = hybrid(table(RC_BEAM, {}, {"bf_top_mm": 4500, "tf_top_mm": 100}, {"ag_mm": 19}))
    assert found["in_range"].tolist() == [True, False, True] and "tests of" in found["notes"][0]
    assert found["width"][1] > found["width"][0] == pytest.approx(found["width"][2])


def test_only_tests_with_stronger_bars_lift_a_beam_without_a_yield_strength_above_the_usual_bending_load():
    light = SMALL | {"As_mm2": 600, "a_mm": 900, "fy_MPa": None}
    beams = table(light, {}, {"fy_MPa": 500})
    before = hybrid(beams)
    assert before["V_kN"][0] == before["V_kN"][1]
    after = hybrid(beams, like=table(light, {"V_test_kN": 1.2 * before["V_kN"][0]}))
    assert (after["V_kN"] / before["V_kN"]).tolist() == pytest.approx([1.2, 1], rel=0.002)
    assert after["V_lo_kN"][0] <= before["V_lo_kN"][0] and "unusually strong bars" in after["notes"][0]
    stated = hybrid(beams, like=table(light, {"V_test_kN": 1.2 * before["V_kN"][0], "fy_MPa": 600}))
    assert stated["V_kN"][0] == before["V_kN"][0]


def test_a_test_whose_strut_survived_does_not_lift_the_lower_end_to_the_strut():
    beam = table(RC_BEAM, {"a_mm": 2.3 * RC_BEAM["d_mm"], "fy_MPa": 900})
    before = hybrid(beam)
    after = hybrid(beam, like=beam.assign(V_test_kN=1.7 * before["V_kN"]))
    assert after["V_lo_kN"][0] < 1.1 * before["V_lo_kN"][0]


def test_tests_that_lost_their_strut_take_it_out_of_the_value():
    beam = table(RC_BEAM, {"a_mm": 2 * RC_BEAM["d_mm"], "fy_MPa": 900})
    before = hybrid(beam)["V_kN"][0]
    weak, strong = (
        hybrid(
            beam,
            like=table(beam.iloc[0].to_dict(), *({"V_test_kN": share * before + kN} for kN in (0, 5, 10))),
        )
        for share in (0.6, 1.4)
    )
    assert 0.6 < weak["V_kN"][0] / before < 0.75
    assert strong["V_kN"][0] < 1.1 * before and "strut survived in some of your tests" in strong["notes"][0]


@pytest.mark.parametrize("stirrups", [0, 0.2])
def test_the_range_has_no_hole_between_deep_and_slender_beams(stirrups):
    spans = np.arange(1.5, 3.5, 0.05).round(2)
    beams = table(RC_BEAM | {"rho_v_pct": stirrups}, *({"a_mm": span * RC_BEAM["d_mm"]} for span in spans))
    assert hybrid(beams)["in_range"].all()


@pytest.mark.parametrize(
    "source", [{"ft_split_MPa": 9}, {"ft_direct_MPa": 6}, {"w_c": 0.22, "sand_c": 1.2, "sf_c": 0.25}]
)
def test_a_matrix_with_next_to_no_fibres_is_no_uhpc_whatever_its_peak_strength(source):
    beams = table(SMALL | source, {"Vf_pct": 0}, {"Vf_pct": 0.1}, {"Vf_pct": 1})
    found = shearcast.predict(beams, ["hybrid", "ecpci", "fhwa"])
    plain, few, many = found["V_hybrid_kN"]
    assert few < 1.15 * plain and many > 1.4 * plain
    for code in ("V_ecpci_kN", "V_fhwa_kN"):
        assert found[code][1] < 0.35 * found[code][2]
    assert found["notes"][1:].str.contains("less in proportion").tolist() == [True, False]


def test_strands_do_not_weaken():
    girders = table(
        GIRDER | {"As_mm2": 3000},
        *({"Aps_mm2": area, "a_mm": a} for a in (1200, 2400, 3600) for area in (10, 300, 1000, 3000)),
    )
    assert (np.diff(np.log(hybrid(girders)["V_kN"].to_numpy().reshape(3, 4))) > -0.005).all()
