"""Laying out a study folder in which `dvc repro` runs from the installed package."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

from shearcast import study_tables
from shearcast.errors import InputError
from shearcast.tables.reader import AS_SAVED, Reading

HERE = Path(__file__).parent
TEMPLATE = HERE / "template" if (HERE / "template").is_dir() else HERE.parent.parent
"""A wheel carries copies of the checkout's files."""
COPIED = (
    *(
        "params.yaml",
        "pipelines/*.py",
        "data/designs.csv",
        "data/external/README.md",
        "data/listed/README.md",
    ),
    *(".dvcignore", ".gitignore", ".dvc/.gitignore", ".dvc/config"),
)


def _stages() -> str:
    """The checkout's stages, run by this Python. They do not watch the package's code, which lies elsewhere."""
    lines = (TEMPLATE / "dvc.yaml").read_text(encoding="utf-8").splitlines(keepends=True)
    kept = "".join(line for line in lines if "${lib}" not in line).replace("cmd: python ", "cmd: ${python} ")
    return kept.replace(
        "lib: src/shearcast",
        f"python: {json.dumps(json.dumps(Path(sys.executable).as_posix(), ensure_ascii=False))}",
    )


def init(folder: Path, tables: Sequence[Path] = (), reading: Reading = AS_SAVED) -> None:
    """Write a study, with any `tables` of tests listed in it."""
    additions = study_tables.examine(tables, reading) if tables else []
    files = {
        path.relative_to(TEMPLATE): path.read_bytes() for pattern in COPIED for path in TEMPLATE.glob(pattern)
    }
    files[Path("dvc.yaml")] = _stages().encode()
    if additions:
        params = Path(study_tables.PARAMS)
        files[params] = study_tables.with_tables(files[params].decode(), folder, additions).encode()
    if not (folder / ".git").exists():
        files[Path(".dvc/config.local")] = b"[core]\n    no_scm = true\n"
    if taken := sorted(
        str(name) for name in files if (folder / name).exists() or (folder / name).is_symlink()
    ):
        raise InputError(f"{folder} already has {', '.join(taken[:3])}; nothing was written")
    try:
        for name in files:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            with (folder / name).open("xb") as file:
                file.write(content)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written ({error.strerror})") from None
    study_tables.report(additions)
