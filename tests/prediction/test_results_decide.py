"""In a table of tests, the results say which unread columns matter, and which rows cannot be true.

The tests of the first table are simulated: the recommended model's values, with a seeded scatter.
"""

import io

import numpy as np
import pandas as pd
import pytest
import yaml

import shearcast as api
from samples import MIX, RC_BEAM, shearcast, table
from shearcast import InputError
from shearcast.core import params
from shearcast.databases import listed
from shearcast.pipeline.studies.data import databases, ingest
from shearcast.pipeline.studies.training import settings, sources
from shearcast.prediction.scored_tests import AskedByResults, scored_tests
from shearcast.tables.table import frame_sheet

FORMULA = "k * sqrt(fc_MPa) * bw_mm * d_mm / 1000"
SPACINGS = np.tile([0, 250, 0, 125], 6)


@pytest.fixture(scope="module")
def tests():
    """Six programmes of four beams, half of them with stirrups of 8 mm."""
    random = np.random.default_rng(0)
    beams = table(
        RC_BEAM | {"As_mm2": 4500, "fy_MPa": 550},
        *({"id": f"T{row}", "programme": f"P{row // 4}", "fc_MPa": 30 + row} for row in range(24)),
    ).assign(rho_v_pct=[spacing and 100 * 100.5 / 300 / spacing for spacing in SPACINGS])
    error = random.normal(0, 0.08, 6).repeat(4) + random.normal(0, 0.06, 24)
    return beams.assign(V_test_kN=(api.predict(beams, "hybrid")["V_hybrid_kN"] * np.exp(error)).round(1))


@pytest.fixture
def hidden(tests):
    return tests.rename(columns={"rho_v_pct": "Xq"}).assign(Zork=np.random.default_rng(1).normal(size=24))


def asked(frame, **reading):
    try:
        scored_tests(listed.tested(frame_sheet(frame, **reading)), strict=False)
    except AskedByResults as error:
        return list(error.asked)
    return []


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Xq", lambda spacing: spacing),
        ("Xq", lambda spacing: spacing or None),
        ("Xq", lambda spacing: f"Ø8/{spacing}" if spacing else "-"),
        ("Xq", lambda spacing: "kyllä" if spacing else "ei"),
        ("Remarks", lambda spacing: f"haat {spacing} mm" if spacing else ""),
    ],
)
def test_stirrups_in_a_column_that_is_not_read_are_a_question(hidden, header, cell):
    frame = hidden.drop(columns="Xq").assign(**{header: [cell(spacing) for spacing in SPACINGS]})
    assert asked(frame) == [header]


def test_stirrups_that_all_tests_have_are_a_question_too(hidden):
    assert asked(hidden[SPACINGS == 125]) == ["Xq"]


@pytest.mark.parametrize(
    "command",
    [
        ["evaluate", "lab.csv"],
        ["fit", "lab.csv", "--formula", FORMULA],
        ["train", "lab.csv", "--learner", "power_law"],
        ["init", "study", "--table", "lab.csv"],
        ["init", "study", "--table", "lab.csv", "--only"],
        ["predict", *(f"--set={name}={cell}" for name, cell in RC_BEAM.items()), "--like", "lab.csv"],
    ],
    ids=lambda command: " ".join(command[:1] + command[-1:]),
)
def test_every_command_that_takes_tests_asks_and_one_flag_answers(hidden, tmp_path, command):
    hidden.to_csv(tmp_path / "lab.csv", index=False)
    done = shearcast(*command, cwd=tmp_path)
    assert done.returncode == 2 and "column Xq" in done.stderr and "Zork" not in done.stderr
    assert "--ignore-unread" in done.stderr and not (tmp_path / "study").exists()
    assert shearcast(*command, "--ignore-unread", cwd=tmp_path).returncode == 0


def test_once_it_is_read_the_rest_is_named_once_and_is_no_doubt(tests, hidden, tmp_path):
    hidden.to_csv(tmp_path / "lab.csv", index=False)
    done = shearcast("evaluate", "lab.csv", "--column", "Xq=rho_v_pct", "--strict", cwd=tmp_path)
    assert done.returncode == 0 and done.stderr.count("Zork") == 1
    scores = pd.read_csv(io.StringIO(done.stdout))
    assert scores["mean"].tolist() == pytest.approx(api.evaluate(tests)["mean"].tolist(), abs=1e-4)
    assert not api.predict(hidden, columns={"Xq": "rho_v_pct"})["in_range"].any()


def test_a_column_that_is_put_to_use_is_no_question(tests, hidden):
    assert api.fit(hidden, FORMULA + " * (1 + c * Xq)", strict=True).coefficients["value"].min() > 0
    assert "Xq" in api.train(hidden, input="Xq", learners=["power_law"], strict=True).model.user_columns
    theirs = tests.assign(Guess=tests["V_test_kN"])
    assert "Guess" in set(api.evaluate(theirs, predictions="Guess", strict=True)["model"])
    grouped = hidden.assign(Xq=[f"{spacing} {row % 3}" for row, spacing in enumerate(SPACINGS)])
    assert len(api.train(grouped, group="Xq", learners=["power_law"], strict=True).scores)


def test_the_result_in_another_form_is_no_question(tests):
    assert asked(tests.assign(Zork=(tests["V_test_kN"] / 150 / tests["fc_MPa"] ** 0.5).round(3))) == []


def test_what_results_cannot_judge_stays_a_doubt(tests):
    for frame in (tests.assign(note=["as the GFRP beam", *[""] * 23]), tests[:3].assign(Zork=[1, 5, 2])):
        assert len(api.evaluate(frame, "hybrid"))
        with pytest.raises(InputError, match=r"FRP|Zork"):
            api.evaluate(frame, "hybrid", strict=True)


def test_noise_is_no_question_on_real_tests_even_if_siblings_share_it(builtin):
    rows, random = builtin["rc"].rows, np.random.default_rng(0)
    rows = rows[["programme", "bw_mm", "d_mm", "a_mm", "As_mm2", "fc_MPa", "V_test_kN"]]
    programme = pd.factorize(rows["programme"])[0]
    shared = {f"Zq{letter}": random.normal(size=len(rows))[programme] for letter in "abcdefghij"}
    kinds = {f"Zx{letter}": random.choice(["uu", "oo", ""], len(rows))[programme] for letter in "abcdefghij"}
    assert asked(rows.assign(**shared, **kinds, Zork=rows["d_mm"] * 3)) == []


def test_fibres_of_mixes_in_a_column_that_is_not_read_are_a_question():
    mixes = table(
        MIX, *({"programme": f"P{row // 3}", "straight_pct": 0.5 + row % 3 * 1.5} for row in range(12))
    )
    mixes["ft_MPa"] = api.tension(mixes, preset="composite")["ft_pred_MPa"]
    assert asked(mixes.assign(Xq=mixes["straight_pct"] - 0.5, straight_pct=0.5)) == ["Xq"]


def test_a_stored_study_asks_nothing_and_add_knows_its_inputs(tests, hidden, tmp_path, monkeypatch):
    hidden.to_csv(tmp_path / "lab.csv", index=False)
    assert shearcast("init", "study", cwd=tmp_path).returncode == 0
    monkeypatch.chdir(study := tmp_path / "study")
    assert shearcast("add", "../lab.csv").returncode == 2
    stored = yaml.safe_load((study / "params.yaml").read_text()) | {"train": {"mine": {"input": "Xq"}}}
    (study / "params.yaml").write_text(yaml.safe_dump(stored))
    assert shearcast("add", "../lab.csv").returncode == 0

    coded = hidden.assign(failure_mode=[0, 1] * 12, V_test_kN=[5000, *hidden["V_test_kN"][1:]])
    coded.to_csv(study / "data/tables/lab.csv", index=False)
    ingest.run(listing := params.load(params.Ingest, "ingest"))
    assert (databases.read_database("rc")["source"] == "lab").sum() == 23
    assert len(sources.of_entry(settings.Entry(), listing.tables)[1].rows) == 23


def test_a_test_far_beyond_its_bending_strength_is_a_faulty_row(tests, tmp_path):
    # 4,500 mm² at 550 MPa with a lever arm of 340 mm carry 480 kN over 1,750 mm.
    slipped = tests.assign(V_test_kN=[4800, 900, *tests["V_test_kN"][2:]])
    slipped.to_csv(tmp_path / "lab.csv", index=False)
    done = shearcast("evaluate", "lab.csv", "--model", "hybrid", cwd=tmp_path)
    assert pd.read_csv(io.StringIO(done.stdout))["n"].tolist() == [23]
    assert "row 2, column V_test_kN" in done.stderr and "bending" in done.stderr
    with pytest.raises(InputError, match=r"row 1, column V_test_kN.*bending"):
        api.fit(slipped, FORMULA, strict=True)
    with pytest.raises(InputError, match=r"row 1, column V_test_kN.*bending"):
        api.predict(table(RC_BEAM), like=slipped)
    notes = api.predict(slipped, "hybrid")["notes"]
    assert notes.str.contains("the test's result").tolist() == [True, *[False] * 23]


def test_a_beam_with_next_to_no_steel_may_carry_its_cracking_moment():
    # At 4 MPa, 300 x 560 mm crack under 63 kNm, where 20 mm² of steel yield under 5.
    assert len(api.evaluate(table(RC_BEAM | {"As_mm2": 20, "fy_MPa": 500, "V_test_kN": 36}), strict=True))


def scored_ids(tests, modes, **reading):
    frame = tests[: len(modes)].assign(Mode=modes, id=list(map(str, modes)))
    return scored_tests(listed.tested(frame_sheet(frame, **reading)), strict=False).rows["id"].tolist()


def test_only_what_is_known_as_shear_or_is_not_given_is_scored(tests):
    shear = ["Shear", "S", "DT", "S-C", "flexure-shear", "F/S", "web crushing", "Diagonal splitting", "-"]
    others = [
        "F",
        "Flexural",
        "bond",
        "anchorage",
        "no shear failure",
        "did not fail",
        "Zork",
        "type s of zork",
    ]
    assert scored_ids(tests, shear + others) == shear
    with pytest.raises(InputError, match="failure_mode:zork"):
        api.evaluate(tests.assign(Mode=["Zork", *["shear"] * 23]), strict=True)


@pytest.mark.parametrize(
    ("codes", "answer"), [([0, 1], "1"), ([2.0, 1.0], "1"), (["Taivutus", "Leikkaus"], "leikkaus")]
)
def test_coded_failure_modes_are_a_question_that_can_be_answered(tests, codes, answer):
    coded = tests.assign(Mode=codes * 12)
    assert asked(coded) == asked(coded, columns={"*": ""}) == ["Mode"]
    assert asked(coded, columns={"Mode": "failure_mode:7"}) == ["Mode"]
    assert scored_ids(tests, codes * 3, columns={"Mode": f"failure_mode:{answer}"}) == [str(codes[1])] * 3
    assert len(scored_ids(tests, codes * 3, columns={"Mode": ""})) == 6
    assert api.predict(coded, "hybrid")["notes"].equals(api.predict(tests, "hybrid")["notes"])


def test_the_answer_on_failure_modes_is_kept_in_a_reading_file_and_in_a_study(tests, tmp_path, monkeypatch):
    tests.assign(Mode=[1, 2, 3] * 8).to_csv(tmp_path / "lab.csv", index=False)
    monkeypatch.chdir(tmp_path)
    assert "--column Mode=failure_mode:1" in shearcast("evaluate", "lab.csv").stderr
    shearcast("check", "lab.csv", "--column", "Mode=failure_mode:1,3", "--save", "how.yaml")
    assert shearcast("init", "study", "--table", "lab.csv", "--reading", "how.yaml").returncode == 0
    monkeypatch.chdir("study")
    ingest.run(params.load(params.Ingest, "ingest"))
    aside = pd.read_csv("reports/ingest/tables/set_aside.csv").query(
        "source == 'lab' and outcome == 'rejected'"
    )
    assert set(aside["id"]) == {f"T{row}" for row in range(1, 24, 3)}
