"""The learners on one kind of beam. The model that they serve takes the database's name."""

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.params import Unseen, load
from shearcast.databases.kinds import SUITES
from shearcast.equations.registry import EQUATIONS
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import MODELS, outputs
from shearcast.pipeline.studies.training.settings import Suite, as_recipe


def run(name: str, unseen: Unseen) -> None:
    if name not in SUITES:
        raise InputError(f"there is no suite {name!r}; choose from {', '.join(SUITES)}")
    recipe, rows = as_recipe(load(Suite, "suite")), databases.read_database(name)
    with outputs(name, MODELS / name, headlines="registered") as out:
        (out.root / MODELS / name).mkdir(parents=True)
        out.metrics["rows"] = 0
        if rows.empty:
            return
        from shearcast.pipeline.studies.training import results, sources

        tests = sources.as_tests(rows.assign(place=rows.index), databases.credits(name))
        if training := results.trained(out, name, recipe.model_copy(update=dict(unseen)), tests, name):
            # The codes' runs and values come from the stages that compare them.
            out.runs = [run for run in out.runs if run.name not in EQUATIONS]
            unseen_values = pd.DataFrame(results.first_repeat(training), training.tests.rows["place"])
            learned = unseen_values.drop(columns=list(EQUATIONS), errors="ignore").add_suffix("_unseen_V_kN")
            out.table(
                "predictions", rows[["id", "programme", "source", "assumed", "V_test_kN"]].join(learned)
            )
