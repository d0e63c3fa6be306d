"""Print every ratio, each benchmark in its own process. `--large` takes the full sizes, and over an hour."""

import subprocess
import sys
from pathlib import Path

NAMES = (
    "equations",
    "finite_elements",
    "campaigns",
    "surrogate",
    "commands",
    "design",
    "mutation",
    "fit",
    "train",
    "databases",
    "pipeline",
    "release",
)

for name in NAMES:
    print(f"\n{name}", flush=True)
    subprocess.run([sys.executable, Path(__file__).with_name(f"{name}.py"), *sys.argv[1:]], check=True)
