"""Write the dvc.yaml beside this file from the imports of the stages' scripts. Run it when imports change."""

import textwrap
from pathlib import Path

from shearcast.dependencies import DIGESTS, PACKAGE, reachable

HERE = Path(__file__).parent
TOOL = "src/shearcast/dependencies.py"


def stages() -> str:
    text = "# Written by update.py. Each stage digests the code that one script of pipelines/ can use.\nstages:\n"
    for script in sorted(path for path in HERE.parent.glob("*.py") if path.stem != "ship"):
        files = (f"src/{path.relative_to(PACKAGE.parent).as_posix()}" for path in reachable(script))
        deps = ", ".join(dict.fromkeys([TOOL, f"pipelines/{script.name}", *files]))
        text += (
            f"  {script.stem}:\n    wdir: ../..\n    cmd: python -P {TOOL} {script.stem}\n"
            f"    outs: [{DIGESTS}/{script.stem}]\n    deps: [\n"
            f"{textwrap.fill(deps, 160, initial_indent=6 * ' ', subsequent_indent=6 * ' ')}]\n"
        )
    return text


if __name__ == "__main__":
    (HERE / "dvc.yaml").write_bytes(stages().encode())
