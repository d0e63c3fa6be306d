"""Explaining XGBoost, the best suite model or the tension network."""

from shearcast.core.params import Explain
from shearcast.core.runs import FILE, read_runs
from shearcast.pipeline.studies.outputs import REPORTS, outputs


def run(name: str, study: str, settings: Explain) -> None:
    """Explain the model that the stage behind `reports/<study>` registers, if it ran."""
    with outputs(f"explain/{name}") as out:
        best = next((run for run in read_runs(REPORTS / study / FILE) if run.register_as), None)
        if best is None:
            out.metrics["rows"] = 0
            return
        from shearcast.pipeline.studies import attributions

        attributions.write(out, best, settings)
