"""What a stage records about each model, for the tracking stage to log."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from shearcast.files import read_json, write_json

FILE = "runs.json"


@dataclass(frozen=True)
class Trial:
    params: dict[str, Any]
    metrics: dict[str, float]


@dataclass(frozen=True)
class Run:
    experiment: str
    name: str
    params: dict[str, Any]
    metrics: dict[str, float]
    dataset: str
    digest: str
    figures: list[str] = field(default_factory=list)
    """Paths from the study's root."""
    model: str = ""
    """The saved model's folder, if there is one."""
    register_as: str = ""
    trials: list[Trial] = field(default_factory=list)

    def with_model(
        self, folder: Path, figures: list[str], register_as: str = "", trials: Sequence[Trial] = ()
    ) -> "Run":
        return replace(
            self, model=folder.as_posix(), figures=figures, register_as=register_as, trials=list(trials)
        )


def write_runs(folder: Path, runs: list[Run]) -> None:
    write_json(folder / FILE, [asdict(run) for run in runs])


def read_runs(path: Path) -> list[Run]:
    return [Run(**run | {"trials": [Trial(**trial) for trial in run["trials"]]}) for run in read_json(path)]


def gather_runs(reports: Path) -> list[Run]:
    """Every stage's runs. Records of one model, such as its scores and its SHAP figures, become one run."""
    merged: dict[tuple[str, str], Run] = {}
    records = [run for path in sorted(reports.rglob(FILE)) for run in read_runs(path)]
    for run in sorted(records, key=lambda run: not run.params):
        first = merged.get((run.experiment, run.name))
        merged[run.experiment, run.name] = (
            replace(first, figures=first.figures + run.figures) if first else run
        )
    return list(merged.values())
