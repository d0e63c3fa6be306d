"""Laying out a study folder in which `dvc repro` runs from the installed package."""

import json
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import yaml

from shearcast.core.errors import InputError
from shearcast.core.files import NOT_BUILT
from shearcast.core.package import TEMPLATE
from shearcast.pipeline import study_tables
from shearcast.tables.files.reader import AS_SAVED, Reading

HERE = Path(__file__).parent.parent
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
    """The checkout's stages, run by this Python."""
    text = (TEMPLATE / "dvc.yaml").read_text(encoding="utf-8").replace("cmd: python ", "cmd: ${python} ")
    python = json.dumps(json.dumps(Path(sys.executable).as_posix(), ensure_ascii=False))
    text = text.replace("src/shearcast]", f"{json.dumps(HERE.as_posix())}]", 1)
    return text.replace("stages:\n", f"vars:\n  - python: {python}\nstages:\n", 1)


def _inputs(stage: dict[str, Any]) -> Iterator[str]:
    """What a stage of dvc.yaml reads, for each item of its `foreach`."""
    items = stage.get("foreach", [""])
    for item in items.values() if isinstance(items, dict) else items if isinstance(items, list) else ():
        names = (
            {f"item.{name}": value for name, value in item.items()}
            if isinstance(item, dict)
            else {"item": item}
        )
        for path in stage.get("do", stage)["deps"]:
            for name, value in names.items():
                path = path.replace(f"${{{name}}}", value)
            yield path


def _hold_places(folder: Path, stages: str) -> None:
    """`dvc repro --dry` fails on an input that does not exist, even if an earlier stage would make it."""
    for stage in yaml.safe_load(stages)["stages"].values():
        for path in (folder / name for name in _inputs(stage)):
            if path.exists():
                continue
            is_file = path.suffix or path.parent.name == ".code"
            (path.parent if is_file else path).mkdir(parents=True, exist_ok=True)
            if is_file:
                path.write_text("{}\n" if path.suffix == ".json" else NOT_BUILT, encoding="utf-8")


def init(folder: Path, tables: Sequence[Path] = (), reading: Reading = AS_SAVED) -> None:
    """Write a study, with any `tables` of tests listed in it."""
    additions = study_tables.examine(tables, reading) if tables else []
    files = {
        path.relative_to(TEMPLATE): path.read_bytes() for pattern in COPIED for path in TEMPLATE.glob(pattern)
    }
    files[Path("dvc.yaml")] = (stages := _stages()).encode()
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
        _hold_places(folder, stages)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written ({error.strerror})") from None
    study_tables.report(additions)
