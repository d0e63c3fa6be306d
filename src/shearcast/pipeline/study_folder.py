"""Laying out a study: a folder of settings and tables, in which `dvc repro` runs wherever Shearcast is installed."""

import re
import secrets
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import yaml

from shearcast.core.errors import InputError
from shearcast.core.files import NOT_BUILT
from shearcast.core.package import TEMPLATE
from shearcast.core.params import PARAMS
from shearcast.pipeline import commented_yaml, repository, study_tables
from shearcast.tables.files.reader import AS_SAVED, Reading

STAGES = Path("dvc.yaml")
ONLY = Path(__file__).with_name("only")
"""The stages and settings of a study of the user's tables alone."""
COPIED = (".dvcignore", ".gitignore", ".dvc/.gitignore", ".dvc/config")
FOR_THE_PAPERS = ("data/designs.csv", "data/external/README.md", "data/listed/README.md")
ATTRIBUTES = b"# If git changed line ends, DVC would take a clone's tables for new ones.\n* -text\n"


def _templates(only: bool) -> list[str]:
    """Of dvc.yaml and params.yaml."""
    paths = (ONLY / "stages.yaml", ONLY / "settings.yaml") if only else (TEMPLATE / STAGES, TEMPLATE / PARAMS)
    return [path.read_text(encoding="utf-8") for path in paths]


def new_files(study: Path, only: bool = False) -> dict[Path, bytes]:
    """The checkout's files, with stages that call the command, and with a name of the study's own."""
    stages, settings = _templates(only)
    name = re.sub(r"[^A-Za-z0-9]+", "_", study.resolve().name).strip("_")[:40] or "study"
    return {
        STAGES: stages.replace("python pipelines/stage.py", "shearcast stage").encode(),
        PARAMS: settings.replace("study: shearcast", f"study: {name}-s{secrets.token_hex(3)}").encode(),
        Path(".gitattributes"): ATTRIBUTES,
        **{Path(name): (TEMPLATE / name).read_bytes() for name in COPIED + FOR_THE_PAPERS * (not only)},
    }


def _inputs(stage: dict[str, Any]) -> Iterator[str]:
    """What a stage of dvc.yaml reads, for each item of its `foreach`, as far as that is known without params.yaml."""
    items = stage.get("foreach", [""])
    for item in items.values() if isinstance(items, dict) else items if isinstance(items, list) else [""]:
        names = (
            {f"item.{name}": value for name, value in item.items()}
            if isinstance(item, dict)
            else {"item": item}
        )
        for path in stage.get("do", stage).get("deps", ()):
            for name, value in names.items():
                path = path.replace(f"${{{name}}}", value)
            if "${" not in path:
                yield path


def hold_places(study: Path, only: bool) -> None:
    """`dvc repro --dry` fails on an input that does not exist, even if an earlier stage would make it."""
    for stage in yaml.safe_load(_templates(only)[0])["stages"].values():
        for path in (study / name for name in _inputs(stage)):
            if path.exists():
                continue
            is_file = path.suffix or path.parent.name == ".code"
            (path.parent if is_file else path).mkdir(parents=True, exist_ok=True)
            if is_file:
                path.write_text("{}\n" if path.suffix == ".json" else NOT_BUILT, encoding="utf-8")


def init(folder: Path, tables: Sequence[Path] = (), reading: Reading = AS_SAVED, only: bool = False) -> None:
    """Write a study into `folder`, with copies of any `tables` of tests. No file is replaced.

    With `only`, it learns from those tables alone, and has none of the papers' stages.
    """
    if only and not tables:
        raise InputError("--only makes a study of your own tests alone, so give them with --table FILE")
    folder = folder.resolve()
    files, additions = new_files(folder, only), study_tables.examine(folder, tables, reading, only)
    if additions:
        settings = commented_yaml.load(files[PARAMS].decode())
        study_tables.list_tables(settings, folder, additions)
        files[PARAMS] = commented_yaml.dump(settings).encode()
    files |= study_tables.copies(folder, additions)
    if taken := sorted(
        str(name) for name in files if (folder / name).exists() or (folder / name).is_symlink()
    ):
        raise InputError(f"{folder} already has {', '.join(taken[:3])}; nothing was written")
    begun = []
    try:
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with (folder / name).open("xb") as file:
                begun.append(folder / name)
                file.write(content)
        hold_places(folder, only)
    except OSError as error:
        # They would stand in the way of another try.
        for path in begun:
            path.unlink()
        raise InputError(f"{folder}: cannot be written ({error.strerror})") from None
    repository.set_up(folder, [*files, *(addition.place for addition in additions)])
    study_tables.report(additions)
