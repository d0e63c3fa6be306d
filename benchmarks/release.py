"""Today's code against commit 595f76f, on this machine. It needs git.

Both analyse random beams, work out every design code, check members, and predict a long table.
A part can be named alone, as in `python benchmarks/release.py codes`.
`--large` adds `dvc repro`: cold, with nothing to do, after a table of new tests, and with the campaigns rebuilt.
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
from functools import partial
from pathlib import Path

import design
import numpy as np
import pandas as pd
from commands import COMMAND, write_beams
from grown import copies
from pipeline import repro

from shearcast.core import params
from shearcast.equations.registry import CODES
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
CODER = """
import sys, time
import numpy as np
from random_beams import random_beams
from shearcast.equations.equation import Options
from shearcast.equations.registry import EQUATIONS, RC_CODES
from shearcast.tables.beams import read_beams

beams = [read_beams(random_beams(int(sys.argv[1]), uhpc=uhpc)) for uhpc in (False, True)]
for name in map(str.strip, sys.stdin):
    some, start = beams[not (EQUATIONS[name] in RC_CODES or name == "aci318_stm")], time.perf_counter()
    V = EQUATIONS[name](some).V
    seconds = time.perf_counter() - start
    design = EQUATIONS[name](some.take(np.arange(3000)), Options("design")).V
    print(seconds, *V[:3000], *design, flush=True)
"""


def _started(stack: ExitStack, source: Path, *arguments: object) -> subprocess.Popen[str]:
    paths = os.pathsep.join(map(str, (source, ROOT / "tests")))
    variables = os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", *map(str, arguments)]
    return stack.enter_context(
        subprocess.Popen(command, env=variables, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    )


def _ask(worker: subprocess.Popen[str], question: object) -> list[float]:
    print(question, file=worker.stdin, flush=True)
    return list(map(float, worker.stdout.readline().split()))


def codes(sources: list[Path], count: int) -> None:
    """The time of each code, and today's failure loads over the release's: least, median and most."""
    totals = np.zeros(2)
    with ExitStack() as stack:
        workers = [_started(stack, source, CODER, count) for source in sources]
        for name in CODES:
            answers = np.array([[_ask(worker, name) for worker in workers] for _ in range(3)])
            seconds = answers[:, :, 0].min(axis=0)
            totals += seconds
            mean, design = np.nanpercentile(
                (answers[0, 1, 1:] / answers[0, 0, 1:]).reshape(2, -1), [0, 50, 100], axis=1
            ).T
            print(
                f"{name:18} time {seconds[1] / seconds[0]:.2f}; mean {mean.round(3)}; design {design.round(3)}"
            )
    print(f"{count:,} beams by every code: {totals[1] / totals[0]:.2f} of the release's time", flush=True)


def members(sources: list[Path], scratch: Path) -> None:
    design.forces().assign(**design.SECTION).to_csv(scratch / "forces.csv", index=False)
    asked = [*COMMAND, "design", "forces.csv", *(f"--model={code}" for code in design.CODES)]
    ratio = in_turns([(source, scratch, asked) for source in sources], 3)
    print(f"design on {design.STATIONS:,} stations: {ratio:.2f} of the release's time", flush=True)


def analyses(sources: list[Path], table: Path, count: int) -> None:
    ranges = params.load(params.DesignRanges, "designs", ROOT / "params.yaml")
    sample_designs(ranges, count, 11, "latin_hypercube").to_csv(table, index=False)

    with ExitStack() as stack:
        analysts = [_started(stack, source, ANALYST, table) for source in sources]
        V, seconds = np.array([[_ask(analyst, row) for analyst in analysts] for row in range(count)]).T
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
        parts = {
            "analyses": partial(analyses, sources, scratch / "beams.csv", 500 if large else 100),
            "codes": partial(codes, sources, 1_000_000 if large else 100_000),
            "members": partial(members, sources, scratch),
            "long_table": partial(long_table, sources, scratch, 1_000_000 if large else 100_000),
        } | ({"pipelines": partial(pipelines, sources, scratch)} if large else {})
        for part in [part for part in parts if part in sys.argv] or parts:
            parts[part]()


if __name__ == "__main__":
    main()
