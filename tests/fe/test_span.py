import pytest

import shearcast
from samples import shearcast as command
from samples import table

BEAM = {
    "bw_mm": 100,
    "h_mm": 300,
    "d_mm": 260,
    "a_mm": 750,
    "As_mm2": 2400,
    "fy_MPa": 900,
    "fc_MPa": 150,
    "Ec_MPa": 48_000,
    "Vf_pct": 2,
    "ft_loc_MPa": 7,
}
EI, GA, L = 48_000 * 100 * 300**3 / 12, 48_000 / 2.4 * 100 * 300 / 1.2, 3000


def test_elastic_deflections_are_those_of_beam_theory():
    light = BEAM | {"As_mm2": 5, "span_mm": L, "ft_loc_MPa": 25, "ft_cr_MPa": 25}
    _, found = shearcast.analyse(
        table(light, {"loads": "1", "a_mm": 1000}, {"a_mm": 1000}, {"loads": "uniform"}), elements=8
    )
    per_shear = (
        1.5 * (1000**2 * 2000**2 / (3 * EI * L) + 1000 * 2000 / (L * GA)),
        1000 * (3 * L**2 - 4 * 1000**2) / (24 * EI) + 1000 / GA,
        2 * (5 * L**3 / (384 * EI) + L / (8 * GA)),
    )
    for analysis, expected in zip(found.values(), per_shear, strict=True):
        assert analysis.deflection[1] / analysis.shear[1] == pytest.approx(expected, rel=0.03)
        assert -analysis.camber == pytest.approx(5 * 0.75 * L**4 / (384 * EI), rel=0.2)


def test_the_whole_span_agrees_with_the_half_and_with_its_mirror():
    changes = (
        {},
        {"span_mm": 1800},
        {"span_mm": 3600},
        {"span_mm": 2400, "loads": "1"},
        {"span_mm": 2400, "loads": "1", "a_mm": 1650},
    )
    found = shearcast.analyse(table(BEAM, *changes, {"span_mm": 3600, "As_top_mm2": 1500}))[0]
    V, deflection = found["V_fe_kN"], found["fe_deflection_mm"]
    assert V[1] == pytest.approx(V[0], rel=0.05) and V[3] == pytest.approx(V[4], rel=0.03)
    assert deflection[2] > 2 * deflection[1] and deflection[5] / V[5] < 0.95 * deflection[2] / V[2]


def test_a_measured_curve_and_the_published_settings(tmp_path):
    table(BEAM, {"span_mm": 1800}).to_csv(tmp_path / "beam.csv", index=False)
    (tmp_path / "test.csv").write_text(
        "deflection_mm,load_kN\n" + "\n".join(f"{x},{80 * x - 3 * x * x}" for x in range(16))
    )
    assert command("analyse", "beam.csv", "--measured", "test.csv", cwd=tmp_path).returncode == 0
    calibrated, published = (
        shearcast.analyse(table(BEAM), as_published=each)[0]["V_fe_kN"][0] for each in (False, True)
    )
    assert published > 1.1 * calibrated
    with pytest.raises(shearcast.InputError, match="beyond the span"):
        shearcast.analyse(table(BEAM, {"span_mm": 700, "loads": "1"}))
