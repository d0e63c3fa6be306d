"""Simulated curves of known laws, with a laboratory's faults: a strength is within 5%, or withheld with the reason."""

import numpy as np
import pandas as pd
import pytest
from made_up_curves import LAWS, NOTCHED, SIZES, as_text, layered, spoilt

import shearcast


def errors(test, path):
    """Each strength over the true one, less 1; and the notes."""
    path.write_text(as_text(test))
    (row,) = shearcast.bending(path, **test.settings).to_dict("records")
    return pd.Series({name: row[name] / true - 1 for name, true in test.truth.items()}), row["notes"]


def test_faults_at_random_give_no_wrong_strength_and_most_are_given(tmp_path):
    given = []
    for seed in range(60):
        test = spoilt(seed)
        error, notes = errors(test, tmp_path / "prism.csv")
        assert not (error.abs() > 0.05).any(), (seed, test.faults, error)
        assert all(name.replace("ft_loc_MPa", "the law") in notes for name in error.index[error.isna()]), (
            notes
        )
        given += error.notna().tolist()
    assert np.mean(given) > 0.6


def test_faults_that_leave_no_doubt_cost_hardly_a_strength(tmp_path):
    faults = ["noise", "gauge noise", "bad samples", "wait", "seating", "loops", "text"]
    error = pd.concat(errors(spoilt(seed, faults), tmp_path / "prism.csv")[0] for seed in range(20))
    assert error.abs().max() <= 0.05 and error.notna().mean() > 0.85


def dense(rows=1000):
    x = np.linspace(0, 2.05, rows)
    return pd.DataFrame(
        {"deflection_mm": x, "load_kN": np.interp(x, *layered(*LAWS[0], most=4e-4).to_numpy().T)}
    )


STRENGTHS = ["ft_loc_MPa", "ft_flexural_MPa", "f1_MPa", "f600_MPa", "f150_MPa"]
TRUE = pytest.approx([9, 22.12, 22.12, 21.33, 16.54], rel=0.02)


def result(curve, **settings):
    (row,) = shearcast.bending(curve, **SIZES, **settings).to_dict("records")
    return [row[name] for name in STRENGTHS], row["notes"]


@pytest.mark.parametrize("row", [0, 1, 200, 360, 999])
@pytest.mark.parametrize(("column", "value"), [("load_kN", 110), ("load_kN", -40), ("deflection_mm", 9999)])
def test_a_bad_sample_is_left_out_and_named(row, column, value):
    curve = dense()
    curve.loc[row, column] = value
    values, notes = result(curve)
    assert values == TRUE and f" {row + 1})" in notes


def test_a_true_first_peak_is_no_bad_sample():
    x = np.linspace(0, 2.1, 2101)
    load = np.where(x < 0.0505, 500 * x, 14 + 12 * np.sin(x))
    row = shearcast.bending(pd.DataFrame({"deflection_mm": x, "load_kN": load}), **SIZES).iloc[0]
    assert row[["f1_MPa", "ft_flexural_MPa"]].tolist() == pytest.approx([7.5, 7.8], rel=0.01)
    assert "bad sample" not in row["notes"]


def test_noise_in_a_slow_start_makes_no_first_peak():
    x = np.interp(np.linspace(0, 1, 5000), [0, 0.6, 1], [0, 0.1, 2.05])
    load = np.interp(x, *layered(*LAWS[0], most=4e-4).to_numpy().T)
    for seed in range(15):
        noise = np.random.default_rng(seed).normal(0, [0.002, 0.5], (5000, 2))
        curve = pd.DataFrame({"deflection_mm": x, "load_kN": load}) + noise
        assert result(curve)[0] == TRUE, seed


@pytest.mark.parametrize("frame", [30, 50])
def test_a_first_peak_on_a_soft_frame_is_not_flattened_away(frame):
    x = np.linspace(0, 3, 6000)
    load = np.interp(x, [0, 0.04, 0.09, 0.3, 0.75, 3], [0, 36, 32, 39, 43, 27])
    curve = pd.DataFrame({"Crosshead (mm)": np.maximum.accumulate(x + load / frame), "load_kN": load})
    (_, peak, first, *_), notes = result(curve)
    assert peak == pytest.approx(12.9, rel=0.01) and np.isnan(first) and "may be a crack" in notes


@pytest.mark.parametrize(("most", "given"), [(68, [False] * 4 + [True]), (50, [False] * 5)])
def test_a_load_cell_at_the_end_of_its_range_gives_no_peak_and_no_law(most, given):
    values, notes = result(dense().clip(upper=most))
    assert np.isfinite(values).tolist() == given and "end of the load cell's range" in notes


@pytest.mark.parametrize("step", [0.01, 0.1, 0.5])
def test_a_coarse_scale_is_no_end_of_range(step):
    curve = dense()
    assert result(curve.assign(load_kN=(curve["load_kN"] / step).round() * step))[0] == TRUE


@pytest.mark.parametrize("settings", [{}, {"preload_kN": 0}])
def test_noise_in_the_first_row_is_no_offset(settings):
    curve = dense(200)
    curve["load_kN"] += np.append(1.3, np.random.default_rng(0).normal(0, 0.7, 199))
    values, notes = result(curve, **settings)
    assert values[-1] == pytest.approx(16.54, rel=0.02) and "zeroed" not in notes


def test_a_load_that_starts_below_0_is_no_preload():
    values, notes = result(dense(170).eval("load_kN = load_kN - 5"))
    assert values == TRUE and "preload" not in notes


def test_rows_that_miss_the_elastic_line_are_not_blamed_on_the_sizes():
    x = np.linspace(0, 3.5, 100)
    load = np.interp(x, [0, 0.033, 0.042, 0.08, 0.2, 0.75, 1.5, 3.5], [0, 30, 34, 26, 20, 22, 20, 12])
    curve = pd.DataFrame({"deflection_mm": x, "load_kN": load})
    row = shearcast.bending(curve, b_mm=150, h_mm=150, span_mm=450).iloc[0]
    assert row["f150_MPa"] == pytest.approx(14 / 7.5, rel=0.01) and "sizes" not in row["notes"]


def test_a_load_that_starts_high_is_withheld_until_the_user_says_why():
    not_zeroed = dense().eval("load_kN = load_kN + 7")
    preloaded = dense().query("load_kN > 7")
    preloaded = preloaded.assign(deflection_mm=preloaded["deflection_mm"] - preloaded["deflection_mm"].min())
    for curve, preload in ((not_zeroed, 0), (preloaded, preloaded["load_kN"].min())):
        values, notes = result(curve)
        assert np.isnan(values).all() and "preload_kN" in notes
        assert result(curve, preload_kN=preload)[0] == TRUE


def test_the_rows_may_tell_a_preload_from_a_load_that_was_not_zeroed():
    curve = dense()
    approach = pd.DataFrame({"deflection_mm": np.linspace(-0.3, 0, 50), "load_kN": 0.0})
    preloaded = curve.query("load_kN > 7")
    unloading = pd.DataFrame(
        {"deflection_mm": np.linspace(2.05, 1.9, 20), "load_kN": np.linspace(54, -10, 20).clip(0)}
    )
    told = {
        "the gauge moves before the load does": pd.concat([approach, curve]).eval("load_kN = load_kN + 7"),
        "the load starts below 0": curve.eval("load_kN = load_kN - 5"),
        "the gauge has counted the preload": preloaded,
        "the load ends at 0": pd.concat([preloaded, unloading]).eval("deflection_mm = deflection_mm + 3"),
    }
    for how, rows in told.items():
        assert result(rows)[0] == TRUE, how


def test_a_gauge_that_is_set_back_is_mended_and_one_that_may_have_slipped_is_doubted():
    curve = dense()
    late = curve["deflection_mm"] > 1.2
    assert result(curve.assign(deflection_mm=curve["deflection_mm"] - 0.8 * late))[0] == TRUE
    values, notes = result(curve.assign(deflection_mm=curve["deflection_mm"] + 0.5 * late))
    assert np.isnan(values[-1]) and values[1] == pytest.approx(22.12, rel=0.01) and "slipped" in notes


def test_a_test_that_is_stopped_before_its_peak_gives_no_strength():
    values, notes = result(dense().query("deflection_mm < 0.2"))
    assert np.isnan(values).all() and "ends before the law, ft_flexural_MPa" in notes


@pytest.mark.parametrize(
    ("header", "frame"), [("Crosshead (mm)", 5000), ("Displacement (mm)", 900), ("deflection_mm", 200)]
)
def test_a_machines_travel_gives_a_law_only_with_a_stated_modulus(header, frame):
    curve = (
        dense()
        .eval(f"deflection_mm = deflection_mm + load_kN / {frame}")
        .rename(columns={"deflection_mm": header})
    )
    values, notes = result(curve)
    assert np.isnan(values).tolist() == [True, False, False, True, True] and "Ec_MPa" in notes
    values, notes = result(curve, Ec_GPa=50)
    assert values[:4] == pytest.approx([9, 22.12, 22.12, 21.33], rel=0.01)
    assert float(notes.split("a frame of ")[1].split()[0]) == pytest.approx(frame, rel=0.03)


def test_a_concrete_that_is_truly_soft_is_read_once_its_modulus_is_stated():
    curve = layered(18_000, 3, 4, 0.01, 4, most=1e-3)
    assert np.isnan(result(curve)[0][0])
    values, notes = result(curve, Ec_MPa=18_000)
    assert values[0] == pytest.approx(4, rel=0.02) and "frame" not in notes


def test_a_modulus_that_no_concrete_has_withholds_the_law():
    values, notes = result(dense().eval("deflection_mm = deflection_mm / 2"))
    assert np.isnan(values[0]) and "no concrete has" in notes


def test_a_notched_prisms_residual_strengths_need_the_frame_taken_out():
    """By beam theory, the prism's own 16 kN take about 0.04 mm."""
    x = np.linspace(0, 3.4, 3000)
    load = np.interp(x, [0, 0.042, 0.0825, 0.465, 1.315, 2.165, 3.4], [0, 16, 17, 25, 20, 15, 10])
    curve = pd.DataFrame({"Deflection (mm)": x + load / 100, "Load (kN)": load})
    names = ["fL_MPa", "fR1_MPa", "fR2_MPa", "fR3_MPa"]
    assert shearcast.bending(curve, **NOTCHED)[names].isna().all(axis=None)
    stated = shearcast.bending(curve, **NOTCHED, Ec_MPa=35_000).loc[0, names]
    assert stated.tolist() == pytest.approx([5.44, 8, 6.4, 4.8], rel=0.02)
