"""Explaining XGBoost, a suite's model or the tension network."""

from shearcast.core.errors import InputError
from shearcast.core.params import Explain
from shearcast.core.runs import FILE, read_runs
from shearcast.databases.kinds import SUITES
from shearcast.pipeline.studies.outputs import REPORTS, outputs

STUDIES = {"xgboost": "prestressed/xgboost", "tension": "tension", **{name: name for name in SUITES}}
"""The folder under reports/ of the stage whose registered model is explained."""


def run(name: str, settings: Explain) -> None:
    if name not in STUDIES:
        raise InputError(f"there is nothing to explain as {name!r}; choose from {', '.join(STUDIES)}")
    with outputs(f"explain/{name}") as out:
        best = next((run for run in read_runs(REPORTS / STUDIES[name] / FILE) if run.register_as), None)
        if best is None:
            out.metrics["rows"] = 0
            return
        from shearcast.pipeline.studies import attributions

        attributions.write(out, best, settings)
