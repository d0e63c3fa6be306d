"""Today's code against commit 7e50483, on this machine. It needs git.

Random beams are analysed by both in turns. `--large` adds a cold `dvc repro` of each, and then a table of new tests.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pandas as pd
from grown import copies
from pipeline import repro

from shearcast.core import params
from shearcast.simulate.designs import sample_designs

ROOT, RELEASE = Path(__file__).resolve().parent.parent, "7e50483"
ANALYST = """
import sys, time
import pandas as pd
from shearcast.fe.beam import analyse_beam
from shearcast.fe.inputs import prepare
from shearcast.fe.model import model_of
from shearcast.tables.beams import Beams

inputs = prepare(Beams.from_frame(pd.read_csv(sys.argv[1])))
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


def cold(source: Path, study: Path) -> pd.DataFrame:
    variables = {"PYTHONPATH": str(source)}
    command = [sys.executable, "-c", "from shearcast.cli import main; main()", "init", study]
    subprocess.run(command, env=os.environ | variables, check=True, capture_output=True)
    return repro(study, **variables)


def pipelines(sources: list[Path], scratch: Path) -> None:
    study = scratch / "today"
    before, now = cold(sources[0], scratch / "before"), cold(sources[1], study)
    whole = now["s"].sum()
    print(
        f"cold: {whole:.0f} s and {now['MB'].max():.0f} MB, {whole / before['s'].sum():.2f} of the release's time"
    )
    print(now["s"].nlargest(12).round().to_dict(), flush=True)
    for name in ("rc", "uhpc", "tension"):
        new = copies(name, 2).tail(12).assign(programme="simulated")
        new.to_csv(study / f"{name}.csv", index=False)
        add = [sys.executable, "-m", "shearcast", "add", f"{name}.csv"]
        subprocess.run(add, cwd=study, check=True, capture_output=True)
        seconds = repro(study, PYTHONPATH=str(sources[1]))["s"].sum()
        print(f"after adding a table to {name}: {seconds / whole:.2f} of the cold run", flush=True)


def main() -> None:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True).stdout
    with tempfile.TemporaryDirectory() as name, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        scratch = Path(name)
        files.extractall(scratch / "release", filter="data")
        sources = [scratch / "release/src", ROOT / "src"]
        analyses(sources, scratch / "beams.csv", 500 if "--large" in sys.argv else 100)
        if "--large" in sys.argv:
            pipelines(sources, scratch)


if __name__ == "__main__":
    main()
