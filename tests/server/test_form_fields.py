"""Amounts as they are typed into a form, and a section from its drawing."""

import math

import pytest

from shearcast import InputError
from shearcast.tables.drawn_member import FIELDS, drawn
from shearcast.tables.form_fields import BEAM_FIELDS, amount, in_words, read_form

DRAWING = {"bw_mm": "300", "h_mm": "600", "fc_MPa": "30", "cover": "30", "bars": "4x25", "stirrups": "10@200"}


@pytest.mark.parametrize(
    ("text", "unit", "units", "value"),
    [
        ("9 ft", "mm", "si", 2743.2),
        ("9", "m", "us", 2.7432),
        ("2,5", "m", "si", 2.5),
        ("1,200.5", "mm", "si", 1200.5),
        ("4000 psi", "MPa", "us", 27.579),
        ("2 in²", "mm2", "si", 1290.32),
        ("-10 kip ft", "kNm", "si", -13.558),
        ("2 klf", "kN/m", "si", 29.188),
    ],
)
def test_an_amount_may_name_its_unit(text, unit, units, value):
    assert amount("it", text, unit, units) == pytest.approx(value, rel=1e-4)


@pytest.mark.parametrize("text", ["1,200", "12 kN", "1.2.3", "inf", "1e999", "9 ft 6 in"])
def test_a_doubtful_amount_is_refused(text):
    with pytest.raises(InputError, match=r"^Span: "):
        amount("Span", text, "mm")


def test_a_change_of_units_keeps_every_meaning():
    fields = {each.name: each for each in FIELDS}
    assert fields["points"].retyped("100@2; 5 kip@3", "si", "us") == "100 kN@2 m; 5 kip@3 m"
    assert [fields["span"].retyped(text, "us", "si") for text in ("10", "3 m")] == ["3.048", "3 m"]


def test_messages_use_the_forms_words_and_units():
    with pytest.raises(InputError, match=r"Web width: '400' is outside the plausible 0.3937 to 393.7 in"):
        read_form(BEAM_FIELDS, {"bw_mm": "400"}, "us")
    assert in_words("d_mm outside 254 to 508, so", "us") == "effective depth outside 10 to 20 in, so"
    assert in_words("h_mm assumed d/0.9", "si") == "height assumed d/0.9"


def section(**changes):
    return drawn(read_form(FIELDS, DRAWING | changes, "si")).cells


def test_a_drawing_gives_the_depth_and_the_steel():
    found = section()
    assert (found["d_mm"], found["As_mm2"]) == pytest.approx((600 - 30 - 10 - 12.5, math.pi * 25**2))
    assert (found["Av_leg_mm2"], found["legs"], found["s_mm"]) == pytest.approx((25 * math.pi, 2, 200))
    # Four bars fit side by side, and the other two lie 50 mm higher.
    assert section(bars="6x25")["d_mm"] == pytest.approx(547.5 - 50 * 2 / 6)
    strands = section(bars="", strands="6x0.6in", strands_up="80")
    assert (strands["Aps_mm2"], strands["d_mm"]) == (840, 520)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"stirrups": "10"}, "a size and a spacing"),
        ({"bars": "25"}, "a count and a size"),
        ({"bars": "60x32"}, "past the middle"),
        ({"strands": "6x14", "strands_up": "80"}, "the sizes in mm"),
        ({"stirrups": "4L-10@200", "legs": "2"}, "4 legs"),
        ({"stirrups": "Ø10 at 200, 2 legs, 500 MPa", "fyv_MPa": "400"}, "another yield strength"),
        ({"stirrups": "Ø10 at 100; Ø10 at 200"}, "where each zone lies"),
        ({"stirrups": "Ø10 at 100, from 0 to 2"}, "a zone is written as"),
        ({"cover": ""}, "cover"),
        ({"legs": "2.5"}, "whole number"),
        ({"bf_top_mm": "900"}, "thickness of a flange"),
    ],
)
def test_a_drawing_that_cannot_be_built_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        section(**changes)
