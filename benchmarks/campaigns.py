"""How a campaign scales with workers and with beams. `--large` goes to 5,000 beams, which takes minutes."""

import sys
import tempfile
import time
from pathlib import Path

import psutil

from shearcast.core import params
from shearcast.fe.inputs import prepare
from shearcast.simulate.campaign import Campaign
from shearcast.simulate.designs import sample_designs
from shearcast.tables.beams import read_beams

RANGES = params.load(params.DesignRanges, "designs", Path(__file__).parent.parent / "params.yaml")


def run(count: int, workers: int) -> tuple[float, float]:
    """Seconds, and the resident megabytes of this process and its workers at the end."""
    inputs = prepare(read_beams(sample_designs(RANGES, count, 7)))
    with tempfile.TemporaryDirectory() as scratch:
        start = time.perf_counter()
        Campaign(Path(scratch) / "store.db", workers).run(inputs, what="")
        seconds = time.perf_counter() - start
    processes = [psutil.Process(), *psutil.Process().children()]
    return seconds, sum(process.memory_info().rss for process in processes) / 2**20


def main() -> None:
    run(2, 1)
    run(16, 2)
    few, many = (500, 5000) if "--large" in sys.argv else (200, 400)
    alone, _ = run(few, 1)
    seconds, memory = run(few, 2)
    print(f"{few} beams: two workers are {alone / seconds:.2f} times as fast as one")
    longer, more = run(many, 2)
    print(
        f"{many} beams: {longer / many / (seconds / few):.2f} times the time each, {more / memory:.2f} times the memory"
    )


if __name__ == "__main__":
    main()
