"""What a stage records about each model, for the tracking stage to log."""

import os
import shutil
import subprocess
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from importlib import metadata
from pathlib import Path
from typing import Any

from shearcast.core.files import read_json, write_json
from shearcast.core.package import PACKAGE, code_digest

FILE = "runs.json"
ORIGIN = ("started", "seconds", "script", "version", "commit")
"""The fields of a run that say when and by what it was made, and are no result."""
STARTED = time.time()


@dataclass(frozen=True)
class Trial:
    params: dict[str, Any]
    metrics: dict[str, float]
    seconds: float = 0.0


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
    started: float = 0.0
    """In seconds since 1970."""
    seconds: float = 0.0
    """What its own fits took, or else its whole stage."""
    script: str = ""
    version: str = ""
    """The package's, with the digest of its code."""
    commit: str = ""

    def with_model(
        self, folder: Path, figures: list[str], register_as: str = "", trials: Sequence[Trial] = ()
    ) -> "Run":
        return replace(
            self, model=folder.as_posix(), figures=figures, register_as=register_as, trials=list(trials)
        )


def _commit() -> str:
    """Of the package's checkout, if it runs from one."""
    root = PACKAGE.parent.parent
    if not ((root / ".git").exists() and shutil.which("git")):
        return ""
    return subprocess.run(
        ["git", "rev-parse", "--verify", "--quiet", "HEAD"], cwd=root, capture_output=True, text=True
    ).stdout.strip()


def stamped(runs: list[Run]) -> list[Run]:
    """With the times and the code of the stage that is ending."""
    if not runs:
        return runs
    origin = {
        "script": f"shearcast stage {stage}" if (stage := os.environ.get("DVC_STAGE")) else "",
        "version": f"{metadata.version('shearcast')}+{code_digest()}",
        "commit": _commit(),
    }
    taken = time.time() - STARTED
    return [replace(run, started=STARTED, seconds=run.seconds or taken, **origin) for run in runs]  # type: ignore[arg-type]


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
