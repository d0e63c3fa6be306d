"""Today's code against commit 595f76f, on this machine. It needs git.

Both analyse random beams, and predict a long table. `--large` adds `dvc repro`: cold, with nothing to do, after a
table of new tests, and with the campaigns rebuilt.
"""

import compileall
import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pandas as pd
from commands import COMMAND, write_beams
from grown import copies
from pipeline import repro

from shearcast.core import params
from shearcast.simulate.designs import sample_designs

ROOT, RELEASE = Path(__file__).resolve().parent.parent, "595f76f"
ANALYST = """
import sys, time
import pandas as pd
from shearcast.fe.beam import analyse_beam
from shearcast.fe.inputs import prepare
from shearcast.fe.model import model_of
from shearcast.tables.beams import read_beams

inputs = prepare(read_beams(pd.read_csv(sys.argv[1])))
analyse_beam(*model_of(inputs, 0))
for row in sys.stdin:
    model, start = model_of(inputs, int(row)), time.perf_counter()
    print(analyse_beam(*model).V, time.perf_counter() - start, flush=True)
"""


def analyses(sources: list[Path], table: Path, count: int) -> None:
    ranges = params.load(params.DesignRanges, "designs", ROOT / "params.yaml")
    sample_designs(ranges, count, 11, "latin_hypercube").to_csv(table, index=False)

    def ask(analyst: subprocess.Popen[str], row: int) -> list[float]:
        print(row, file=analyst.stdin, flush=True)
        return list(map(float, analyst.stdout.readline().split()))

    with ExitStack() as stack:
        analysts = [
            stack.enter_context(
                subprocess.Popen(
                    [sys.executable, "-c", ANALYST, table],
                    env=os.environ | {"PYTHONPATH": str(source), "OPENBLAS_NUM_THREADS": "1"},
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    text=True,
                )
            )
            for source in sources
        ]
        V, seconds = np.array([[ask(each, row) for each in analysts] for row in range(count)]).T
    alike = np.isclose(V[1], V[0], rtol=0.01, equal_nan=True).mean()
    print(
        f"a random beam: {seconds[1].mean():.3f} s, {seconds[1].sum() / seconds[0].sum():.2f} of the release's time; "
        f"{alike:.1%} of {count} capacities are within 1% of its",
        flush=True,
    )


def cold(source: Path, study: Path, rebuild: bool = False) -> pd.DataFrame:
    variables = {"PYTHONPATH": str(source)}
    subprocess.run([*COMMAND, "init", study], env=os.environ | variables, check=True, capture_output=True)
    if rebuild:
        settings = study / "params.yaml"
        settings.write_text(settings.read_text().replace("rebuild: false", "rebuild: true"))
    return repro(study, **variables)


def in_turns(commands: list[tuple[Path, Path, list[object]]], times: int) -> float:
    """The second's least time over the first's. Each has its source and its folder."""

    def seconds(source: Path, folder: Path, command: list[object]) -> float:
        variables, start = os.environ | {"PYTHONPATH": str(source)}, time.perf_counter()
        subprocess.run(command, cwd=folder, env=variables, check=True, capture_output=True)
        return time.perf_counter() - start

    before, now = np.min([[seconds(*each) for each in commands] for _ in range(times)], axis=0)
    return now / before


def pipelines(sources: list[Path], scratch: Path) -> None:
    studies = [scratch / "before", scratch / "today"]
    before, now = map(cold, sources, studies)
    release, study = before["s"].sum(), studies[1]

    def say(what: str, stages: pd.DataFrame) -> None:
        seconds = stages["s"].sum()
        print(
            f"{what}: {seconds:.0f} s, {seconds / release:.2f} of the release's cold {release:.0f} s",
            flush=True,
        )

    say(f"cold, in {now['MB'].max():.0f} MB", now)
    print(now["s"].round(1).to_dict())
    idle = [(*each, [sys.executable, "-m", "dvc", "repro"]) for each in zip(sources, studies, strict=True)]
    print(f"nothing to do: {in_turns(idle, 5):.2f} of the release's time", flush=True)
    for name in ("uhpc", "rc", "tension"):
        copies(name, 2).tail(12).assign(programme="simulated").to_csv(study / f"{name}.csv", index=False)
        subprocess.run([*COMMAND, "add", f"{name}.csv"], cwd=study, check=True, capture_output=True)
        say(f"after adding 12 tests to {name}", repro(study, PYTHONPATH=str(sources[1])))
    say("cold, with the campaigns rebuilt", cold(sources[1], scratch / "rebuilt", rebuild=True))


def long_table(sources: list[Path], scratch: Path, count: int) -> None:
    write_beams(count, scratch / "long.csv")
    command = [*COMMAND, "predict", "long.csv", "--out", "out.csv"]
    ratio = in_turns([(source, scratch, command) for source in sources], 1)
    print(f"{count:,} beams by every default model: {ratio:.2f} of the release's time", flush=True)


def main() -> None:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True).stdout
    large = "--large" in sys.argv
    with tempfile.TemporaryDirectory() as name, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        scratch = Path(name)
        files.extractall(scratch / "release", filter="data")
        sources = [scratch / "release/src", ROOT / "src"]
        for source in sources:
            compileall.compile_dir(source, quiet=2)
        analyses(sources, scratch / "beams.csv", 500 if large else 100)
        long_table(sources, scratch, 1_000_000 if large else 100_000)
        if large:
            pipelines(sources, scratch)


if __name__ == "__main__":
    main()
