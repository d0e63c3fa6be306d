"""Start-up against `import pandas`, and `shearcast predict` on a long table. `--large` takes a million rows."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from random_beams import random_beams

COMMAND = [sys.executable, "-c", "from shearcast.cli import main; main()"]


def run(*command: object) -> tuple[float, float]:
    """Seconds and peak gigabytes, on Linux."""
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e9


def main() -> None:
    many = 1_000_000 if "--large" in sys.argv else 100_000
    with tempfile.TemporaryDirectory() as scratch:
        paths = {count: Path(scratch) / f"{count}.csv" for count in (1, many // 10, many)}
        for count, path in paths.items():
            random_beams(count).to_csv(path, index=False, float_format="%.5g")
        pandas, one = (
            min(run(*command)[0] for _ in range(5))
            for command in ([sys.executable, "-c", "import pandas"], [*COMMAND, "predict", paths[1]])
        )
        print(f"one beam, every default model: {one / pandas:.1f} times `import pandas`")
        (few, _), (seconds, memory) = (run(*COMMAND, "predict", paths[count]) for count in (many // 10, many))
        print(
            f"{many:,} rows: {seconds:.0f} s, {(seconds - one) / (few - one):.1f} times a tenth, {memory:.2f} GB"
        )


if __name__ == "__main__":
    main()
