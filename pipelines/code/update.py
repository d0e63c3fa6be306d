"""Write the dvc.yaml beside this file from the imports of the stages' scripts.

python pipelines/code/update.py           writes that file
python pipelines/code/update.py SCRIPT    digests the code of one script, and lists any file that it newly imports
"""

import runpy
import sys
import textwrap
from functools import cache
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT, STAGES = HERE.parent.parent, HERE / "dvc.yaml"
TOOL = "src/shearcast/dependencies.py"
# By its path, because importing the package would take most of a second for each stage.
DEPENDENCIES = runpy.run_path(str(ROOT / TOOL))


@cache
def _files(folder: Path) -> set[Path]:
    found = (each for each in folder.rglob("*") if each.is_file() and "__pycache__" not in each.parts)
    return {each for each in found if each.name != "__init__.py"}


def _fewest(files: list[Path]) -> list[Path]:
    """A folder stands for its files if they are all there. DVC writes its whole lock file anew after each stage."""
    inner = {folder for each in files for folder in each.parents if DEPENDENCIES["PACKAGE"] in folder.parents}
    whole = {folder for folder in inner if _files(folder) and _files(folder) <= set(files)}
    return [next((folder for folder in reversed(each.parents) if folder in whole), each) for each in files]


def stage(script: str) -> str:
    path = HERE.parent / f"{script}.py"
    files = (each.relative_to(ROOT).as_posix() for each in (path, *_fewest(DEPENDENCIES["reachable"](path))))
    deps = ", ".join(dict.fromkeys([TOOL, *files]))
    return (
        f"  {script}:\n    wdir: ../..\n    cmd: python pipelines/code/update.py {script}\n"
        f"    outs: [.code/{script}]\n    deps: [\n"
        f"{textwrap.fill(deps, 160, initial_indent=6 * ' ', subsequent_indent=6 * ' ')}]\n"
    )


def stages() -> str:
    scripts = sorted(
        path.stem for path in HERE.parent.glob("*.py") if path.stem not in ("ship", "refit_strut")
    )
    title = "# Written by update.py. Each stage digests the code that one script of pipelines/ can use.\n"
    return f"{title}stages:\n{''.join(map(stage, scripts))}"


def main(scripts: list[str]) -> None:
    if scripts:
        DEPENDENCIES["write_digests"](scripts)
    if not scripts or any(stage(script) not in STAGES.read_text(encoding="utf-8") for script in scripts):
        STAGES.write_bytes(stages().encode())


if __name__ == "__main__":
    main(sys.argv[1:])
