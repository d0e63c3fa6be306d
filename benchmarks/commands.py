"""Start-up, a long table and a request to the server, each against a floor. `--large` takes a million rows."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from http.client import HTTPConnection
from pathlib import Path
from timeit import timeit

import numpy as np
import pandas as pd

import shearcast

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from random_beams import random_beams

JSON = "application/json"
COMMAND = [sys.executable, "-c", "from shearcast.cli import main; main()"]


def run(*command: object) -> tuple[float, float]:
    """Seconds and peak gigabytes, on Linux."""
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e9


def write_beams(count: int, path: Path) -> None:
    random_beams(count).to_csv(path, index=False, float_format="%.5g")


def pandas_alone(table: Path, out: Path) -> float:
    results, start = pd.read_csv(out, low_memory=False), time.perf_counter()
    pd.read_csv(table)
    results.to_csv(out, index=False)
    return time.perf_counter() - start


def request_over_library() -> float:
    """The medians of a request on an open connection, and of `shearcast.predict` on the same beam, in turns."""
    values = {"bw_mm": 200, "d_mm": 450, "a_mm": 1400, "As_mm2": 4000, "fc_MPa": 150, "ft_loc_MPa": 8}
    with subprocess.Popen([*COMMAND, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            connection = HTTPConnection(
                "127.0.0.1", int(re.findall(r":(\d+)", str(server.stdout.readline()))[0])
            )

            def request() -> None:
                connection.request(
                    "POST", "/api/beam", json.dumps({"values": values}), {"Content-Type": JSON}
                )
                if not json.load(connection.getresponse()).get("models"):
                    sys.exit("the server refused the beam")

            calls = request, lambda: shearcast.predict(pd.DataFrame([values]))
            served, own = np.median([[timeit(call, number=1) for call in calls] for _ in range(30)], axis=0)
        finally:
            server.terminate()
    return float(served / own)


def main() -> None:
    many = 1_000_000 if "--large" in sys.argv else 100_000
    with tempfile.TemporaryDirectory() as scratch:
        paths = {count: Path(scratch) / f"{count}.csv" for count in (1, many // 10, many)}
        for count, path in paths.items():
            # In another process, since a child's peak memory starts at its parent's.
            with ProcessPoolExecutor(1) as pool:
                pool.submit(write_beams, count, path).result()
        starts = [sys.executable, "-c", "import pandas"], [*COMMAND, "predict", paths[1]]
        pandas, one = np.median([[run(*command)[0] for command in starts] for _ in range(30)], axis=0)
        print(f"one beam, every default model: {one / pandas:.2f} times `import pandas`")
        out = Path(scratch) / "out.csv"
        (few, _), (seconds, memory) = (
            run(*COMMAND, "predict", paths[count], "--out", out) for count in (many // 10, many)
        )
        print(
            f"{many:,} rows: {seconds:.0f} s, {(seconds - one) / (few - one):.1f} times a tenth, {memory:.2f} GB; "
            f"{seconds / pandas_alone(paths[many], out):.2f} times what pandas takes to read them and write the output"
        )
    print(f"a request for one beam: {request_over_library():.2f} times the library's own time")


if __name__ == "__main__":
    main()
