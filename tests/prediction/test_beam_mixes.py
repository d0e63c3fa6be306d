"""From a mix to a tension curve and to a beam."""

import pandas as pd
import pytest

import shearcast as api
from samples import GIRDER, MIX, shearcast, table

UNTESTED = {name: value for name, value in GIRDER.items() if not name.startswith(("ft_", "eps_"))}
NO_FIBRE_COLUMNS = dict.fromkeys(["fibre_type", "Vf_pct", "lf_mm", "df_mm"])


def test_a_beam_with_mix_columns_takes_its_tensile_properties_from_the_network(study):
    models = study / "models"
    mix = api.tension(table(MIX), models=models).iloc[0]
    by_hand = {
        "ft_direct_MPa": mix["ft_pred_MPa"],
        "ft_cr_MPa": mix["ft_cr_pred_MPa"],
        "eps_t_loc": mix["eps_t_pred"],
    }
    expected = api.predict(table(UNTESTED | by_hand), "fhwa")["V_fhwa_kN"].item()
    only_matrix = {name: value for name, value in MIX.items() if "straight" not in name}
    for row in (UNTESTED | MIX, UNTESTED | MIX | NO_FIBRE_COLUMNS, UNTESTED | only_matrix):
        found = api.predict(table(row), "fhwa", models=models)
        assert found["V_fhwa_kN"].item() == pytest.approx(expected)
        assert "from the network" in found["notes"].item()


def test_measured_properties_win_and_a_missing_or_faulty_mix_falls_to_the_ladder(study):
    frame = table(UNTESTED | MIX, {"ft_loc_MPa": 9}, {"w_c": None}, {"sand_c": "lots"})
    notes = api.predict(frame, "fhwa", models=study / "models")["notes"]
    assert not notes.str.contains("from the network").any()
    assert notes.str.contains("from the fibres").tolist() == [False, True, True]
    assert "sand_c is faulty" in notes[2]


def test_a_mix_without_fibres_does_not_make_a_beam_fit_for_fhwa(study):
    row = UNTESTED | MIX | NO_FIBRE_COLUMNS | {"straight_pct": 0}
    assert api.predict(table(row), "fhwa", models=study / "models")["V_fhwa_kN"].isna().item()


def test_the_curve_passes_through_the_prediction_and_falls_to_zero(study, tmp_path):
    table(MIX | {"fc_MPa": 151.685}, {"straight_l_mm": 20}, {"id": "M2", "straight_pct": 0}).to_csv(
        tmp_path / "mix.csv", index=False
    )
    shearcast(
        "tension",
        tmp_path / "mix.csv",
        "--out",
        tmp_path / "out.csv",
        "--curves",
        tmp_path / "curves.csv",
        cwd=study,
    )
    mix, curves = pd.read_csv(tmp_path / "out.csv").iloc[0], pd.read_csv(tmp_path / "curves.csv")
    cracking, peak = mix["ft_cr_pred_MPa"], mix["eps_t_pred"]
    assert curves["stress_MPa"][:4].tolist() == pytest.approx([0, cracking, mix["ft_pred_MPa"], 0], rel=1e-5)
    assert curves["strain"][:4].tolist() == pytest.approx([0, cracking / 47_803, peak, peak + 0.05], rel=1e-4)
    assert curves["strain"][5:].nunique() == 1
