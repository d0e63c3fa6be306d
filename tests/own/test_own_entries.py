"""A study's `own` entries. The added tests are made up."""

from pathlib import Path

import pandas as pd
import pytest
import yaml
from known_law import FORMULA, with_rca

import shearcast
from samples import small_params
from shearcast.core import params
from shearcast.pipeline import study_folder
from shearcast.pipeline.studies import own
from shearcast.pipeline.studies.data import ingest
from shearcast.pipeline.tracking import log
from shearcast.pipeline.tracking.models import mlflow
from shearcast.tables.files.reader import Reading

ENTRIES = {
    "recycled": {"database": "rc", "formula": FORMULA + " * (1 - c * RCA)"},
    "trees": {"database": "rc", "estimator": "xgboost.XGBRegressor", "settings": {"n_estimators": 10}},
}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    place = tmp_path_factory.mktemp("own")
    with_rca().to_csv(place / "lab.csv", index=False)
    study_folder.init(place / "study", [place / "lab.csv"], Reading({"RCA (%)": ""}))
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(place / "study")
        patch.delenv("MLFLOW_TRACKING_URI", raising=False)
        tables = yaml.safe_load(params.PARAMS.read_text())["ingest"]["tables"]
        small_params(params.PARAMS, {"ingest": {"tables": tables}})
        ingest.run(params.section("ingest"))
        own.run(params.Own(models=ENTRIES))
        yield place / "study"


def test_a_formula_takes_a_column_of_a_listed_table(study):
    terms = pd.read_csv("reports/own/tables/recycled_coefficients.csv").set_index("coefficient")["value"]
    assert list(terms.index) == ["k", "p", "q", "c"] and terms["c"] == pytest.approx(0.003, abs=0.0007)
    assert pd.read_csv("reports/own/tables/recycled_scores.csv")["n"].max() == 64
    assert shearcast.predict(with_rca(), "recycled")["in_range"].all()


def test_an_estimator_is_registered_and_answers_there_as_in_the_study(study):
    log.track()
    client = mlflow.MlflowClient(f"sqlite:///{Path('mlflow.db').resolve().as_posix()}")
    registered = mlflow.pyfunc.load_model(client.get_model_version_by_alias("trees", "best").source)
    beams = with_rca(2, 3, 1).drop(columns="RCA (%)")
    answer = registered.predict(beams)
    pd.testing.assert_frame_equal(answer, shearcast.predict(beams, "trees"))
    assert answer["V_trees_kN"].gt(0).all()
