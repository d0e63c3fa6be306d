"""Every equation on a million beams, and the iterative ones against a loop over SciPy's scalar root finder.

Run `python benchmarks/equations.py`. It prints ratios within this run, and fails if the answers differ.
"""

import resource
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from shearcast.equations.equation import DEFAULTS
from shearcast.equations.registry import EQUATIONS, RC_CODES
from shearcast.tables.beams import read_beams

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
import scalar_models
from random_beams import random_beams

MANY, FEW, LOOPED = 1_000_000, 100_000, 3000


def seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def loop(function: Callable[[dict[str, float]], float], rows: list[dict[str, float]]) -> list[float]:
    return [function(row) for row in rows]


def main() -> None:
    print(f"{'equation':18} {'us/beam':>8} {'1e6 over 1e5, per beam':>23} {'times a scalar loop':>20}")
    for uhpc in (True, False):
        many, few = (read_beams(random_beams(count, uhpc=uhpc)) for count in (MANY, FEW))
        looped = random_beams(LOOPED, uhpc=uhpc)
        for name, equation in EQUATIONS.items():
            if (equation in RC_CODES) == uhpc:
                continue
            each = seconds(partial(equation, many, DEFAULTS)) / MANY
            line = f"{name:18} {1e6 * each:8.2f} {each / (seconds(partial(equation, few, DEFAULTS)) / FEW):23.2f}"
            if scalar := getattr(scalar_models, name, None):
                rows = looped.to_dict("records")
                np.testing.assert_allclose(equation(read_beams(looped)).V, loop(scalar, rows), rtol=1e-5)
                line += f" {seconds(partial(loop, scalar, rows)) / LOOPED / each:20.0f}"
            print(line, flush=True)
        del many, few
    unit = 1 if sys.platform == "darwin" else 1024
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9:.2f} GB")


if __name__ == "__main__":
    main()
