"""Each model under `train` beside the codes, `hybrid` and the suites, on the tests that they share."""

from typing import Any

import numpy as np
import pandas as pd

from shearcast.core import params
from shearcast.core.package import SHIPPED
from shearcast.core.runs import FILE, Run
from shearcast.databases.fingerprints import recognised
from shearcast.databases.kinds import KINDS
from shearcast.databases.registry import HELD_OUT
from shearcast.learn.scoring.trial import own_and_shared
from shearcast.learn.storage import store
from shearcast.learn.training.comparison import AVERAGE
from shearcast.learn.training.problem import SHEAR
from shearcast.members.beams import Beams
from shearcast.models.registry import get_model
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import MODELS, Outputs, outputs
from shearcast.pipeline.studies.predictions import predictions_for, suite_model
from shearcast.pipeline.studies.training.settings import BEYOND_CODES, TRAIN, UNSEEN, Entry, entries
from shearcast.research.flags import model_fingerprints

SAME_TEST = ["bw_mm", "d_mm", "a_mm", "fc_MPa", SHEAR]
MOST = 0.9
"""A suite's model is compared if it has this share of the tests, so that it does not narrow the comparison."""


def _keys(rows: pd.DataFrame) -> pd.MultiIndex:
    return pd.MultiIndex.from_frame(rows[SAME_TEST].astype(float).map("{:.9g}".format).assign(id=rows["id"]))


def _left_out_by_the_study(tests: pd.DataFrame) -> pd.DataFrame:
    """For those of the tests that are in the study's databases, the values that its folds gave them."""
    parts = []
    for name in (*KINDS, HELD_OUT):
        if len(rows := databases.read_database(name)):
            hybrid = predictions_for(rows, "hybrid", name)["hybrid_unseen_V_kN"].to_numpy()
            parts.append(pd.DataFrame({"hybrid": hybrid, **suite_model(name, rows)}, _keys(rows)))
    known = pd.concat(parts)
    values = known[~known.index.duplicated()].reindex(_keys(tests)).set_axis(tests.index)
    return values.loc[:, (values.notna().mean() >= MOST) | (values.columns == "hybrid")]


def _learned_rivals(tests: pd.DataFrame) -> tuple[pd.DataFrame, int]:
    """Also gives the number of tests for which `hybrid` has no value as an unseen test, since it learned from them."""
    hybrid = get_model("hybrid", SHIPPED if params.is_only() else MODELS)
    values = (
        pd.DataFrame({"hybrid": np.nan}, tests.index) if params.is_only() else _left_out_by_the_study(tests)
    )
    is_known = recognised(tests, model_fingerprints(hybrid)) | values["hybrid"].notna()
    is_seen = is_known.groupby(tests["programme"]).transform("any")
    if not is_seen.all():
        as_new = pd.Series(hybrid(Beams.from_values(tests)).V / 1000, tests.index)
        values["hybrid"] = values["hybrid"].fillna(as_new.mask(is_seen | tests[BEYOND_CODES]))
    return values.dropna(axis=1, how="all"), int((is_seen & values["hybrid"].isna()).sum())


def _compared(out: Outputs, name: str, entry: Entry) -> dict[str, Any]:
    card, dataset = store.read_card(MODELS / name), f"{TRAIN}/{name}"
    tests = databases.read_rows(dataset)
    values = tests.filter(regex=f"^{UNSEEN}").rename(columns=lambda column: column.removeprefix(UNSEEN))
    rivals, seen = _learned_rivals(tests) if card["target"] == SHEAR else (values[[]], 0)
    values = values.join(rivals.drop(columns=list(values), errors="ignore"))
    scores = own_and_shared(
        tests[card["target"]].to_numpy(), {model: V.to_numpy() for model, V in values.items()}
    )
    out.table(name, tests[["id", "programme", card["target"]]].join(values.add_suffix("_unseen")))
    for model in rivals:
        metrics = records.flat({"unseen": scores[model]["all"]})
        out.runs.append(
            Run(name, model, {"fitted": False}, metrics, dataset, card["training_data"]["digest"])
        )
    parts = (AVERAGE, *entry.learners)
    return {
        "compared": {model: scored for model, scored in scores.items() if model not in parts},
        "learners": {model: scored for model, scored in scores.items() if model in parts},
        "seen_by_hybrid": seen,
    }


def run() -> None:
    with outputs(TRAIN, parts=("tables", FILE)) as out:
        out.metrics["entries"] = {
            name: _compared(out, name, entry) if (MODELS / name / store.CARD).exists() else {}
            for name, entry in entries().items()
        }
