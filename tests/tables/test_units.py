"""Every unit's size, against SciPy's physical constants."""

import pandas as pd
import pytest
from scipy import constants as si

from shearcast.members import units

INCH, FOOT = 1000 * si.inch, 1000 * si.foot
SIZES = {
    "mm": {"mm": 1, "cm": 10, "m": 1000, "in": INCH, "ft": FOOT, "um": 1e-3},
    "mm2": {"mm2": 1, "cm2": 10**2, "m2": 1000**2, "in2": INCH**2},
    "MPa": {"mpa": 1, "n_mm2": 1, "gpa": 1e3, "kpa": 1e-3, "ksi": si.psi / 1e3, "psi": si.psi / 1e6}
    | {"kgf_cm2": si.kgf / 100, "dan_cm2": si.deka / 100, "kn_cm2": si.kilo / 100},
    "kN": {
        "kn": 1,
        "n": 1e-3,
        "dan": si.deka / 1e3,
        "mn": 1e3,
        "kip": si.lbf,
        "kips": si.lbf,
        "lbf": si.lbf / 1e3,
        "tf": si.kgf,
        "kgf": si.kgf / 1e3,
    },
    "kNm": {
        "knm": 1,
        "nmm": 1e-6,
        "nm": 1e-3,
        "knmm": 1e-3,
        "kncm": 0.01,
        "danm": si.deka / 1e3,
        "mnm": 1e3,
        "tfm": si.kgf,
        "kgfm": si.kgf / 1e3,
    }
    | {
        "kip_ft": si.lbf * si.foot,
        "kip_in": si.lbf * si.inch,
        "lbf_ft": si.lbf * si.foot / 1e3,
        "lbf_in": si.lbf * si.inch / 1e3,
    },
    "pct": {"pct": 1, "fraction": 100, "permille": 0.1},
    "kg_m3": {"kg_m3": 1, "lb_yd3": si.pound / si.yard**3},
    "mm2_per_m": {"mm2_per_m": 1, "mm2_per_mm": 1e3, "cm2_per_m": 100}
    | {"in2_per_in": INCH**2 / si.inch, "in2_per_ft": INCH**2 / si.foot},
    "per_s": {"per_s": 1, "1_s": 1},
    "deg": {"deg": 1, "rad": 1 / si.degree},
    "": {"": 1, "fraction": 1, "pct": 1e-2, "permille": 1e-3, "microstrain": 1e-6},
}


@pytest.mark.parametrize("unit", [*units.FACTORS, ""])
def test_each_suffix_has_its_size(unit):
    assert units.factors(unit) == pytest.approx(SIZES[unit], rel=1e-6, abs=0)


def test_results_go_to_us_units_and_are_renamed():
    results = pd.DataFrame({"V_kN": [si.lbf], "ft_MPa": si.psi / 1e3, "w_mm": INCH, "eps": 0.002})
    assert units.in_us_units(results).iloc[0].to_dict() == pytest.approx(
        {"V_kip": 1, "ft_ksi": 1, "w_in": 1, "eps": 0.002}
    )


def test_a_column_is_spelt_and_labelled_with_its_unit():
    assert [units.spelt("fc_MPa", "psi"), units.spelt("Ec_MPa", "gpa"), units.spelt("a_d", "")] == [
        "fc_psi",
        "Ec_GPa",
        "a_d",
    ]
    assert [units.label("As_mm2"), units.label("a_d")] == ["As (mm²)", "a/d (-)"]
