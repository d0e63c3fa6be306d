"""The real `dvc repro` in a scratch study: cold, with nothing to do, and on ten times the rows of each database.

It takes the tests' small budgets, or with `--large` those of params.yaml. `--keep FOLDER` works there instead.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

import pandas as pd
import psutil
import yaml
from grown import copies

from shearcast.databases.registry import DATABASES
from shearcast.pipeline.study_folder import init

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from samples import small_params

BETWEEN = "dvc itself"


def megabytes(root: psutil.Process) -> float:
    """Of a process and its descendants; where the system tells, a page that they share counts once."""
    total = 0
    with suppress(psutil.Error):
        for process in (root, *root.children(recursive=True)):
            used = process.memory_full_info()
            total += getattr(used, "pss", used.rss)
    return total / 1e6


def repro(study: Path, *targets: str, **variables: str) -> pd.DataFrame:
    """Seconds and peak megabytes of each stage that runs."""
    command, quiet = [sys.executable, "-u", "-m", "dvc", "repro", *targets], {"DVC_NO_ANALYTICS": "1"}
    variables["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    starts, peaks, log = {BETWEEN: time.perf_counter()}, {}, []
    dvc = psutil.Popen(
        command,
        cwd=study,
        env=os.environ | quiet | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )

    def watch() -> None:
        while dvc.poll() is None:
            stage = list(starts)[-1]
            peaks[stage] = max(peaks.get(stage, 0), megabytes(dvc))
            time.sleep(1)

    watcher = threading.Thread(target=watch)
    watcher.start()
    for line in dvc.stdout:
        log.append(line)
        if begun := re.match("Running stage '(.+)'", line):
            starts[begun[1]] = time.perf_counter()
    ends = [*list(starts.values())[1:], time.perf_counter()]
    watcher.join()
    if dvc.returncode:
        sys.exit("".join(log[-40:]))
    return pd.DataFrame({"s": ends - pd.Series(starts), "MB": pd.Series(peaks)}, index=list(starts))


def replace_rows(study: Path, names: list[str], times: int) -> None:
    settings = yaml.safe_load((study / "params.yaml").read_text(encoding="utf-8"))
    for name in names:
        copies(name, times).to_csv(study / f"{name}.csv", index=False)
        listed = {"path": f"{name}.csv", "database": name, "replace": True, "credit": "Simulated copies"}
        settings["ingest"]["tables"][name] = listed
    (study / "params.yaml").write_text(yaml.safe_dump(settings, sort_keys=False), encoding="utf-8")


def measure(study: Path, large: bool) -> None:
    init(study)
    if not large:
        small_params(study / "params.yaml")
    cold, idle = repro(study), repro(study)["s"].sum()
    print(f"cold: {cold['s'].sum():.0f} s, {cold['MB'].max():.0f} MB")
    print(f"nothing to do: {idle:.1f} s, {idle / cold['s'].sum():.3f} of that", flush=True)
    replace_rows(study, ["deep"], 1)
    once = cold.copy()
    once.update(repro(study, "explain@deep").filter(like="@deep", axis=0))
    replace_rows(study, list(DATABASES), 10)
    growth = (repro(study) / once).add_suffix(" grow by")
    print("Stages with the built-in rows (and simulated deep beams), and their growth at ten times the rows:")
    print(once.join(growth).round(1).to_string(na_rep="-"))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true")
    parser.add_argument("--keep", type=Path)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        measure(given.keep or Path(scratch), given.large)
