"""The files of a study as this release needs them. Each one that changes keeps a copy of its old self."""

import shutil
from itertools import count
from pathlib import Path

from shearcast.core.errors import InputError
from shearcast.core.files import atomic
from shearcast.core.log import log
from shearcast.core.package import TEMPLATE
from shearcast.core.params import PARAMS, is_only
from shearcast.pipeline import commented_yaml, repository, study_folder, study_tables
from shearcast.pipeline.study_folder import STAGES
from shearcast.pipeline.upgrade.settings import upgraded_settings
from shearcast.pipeline.upgrade.stages import RETIRED, upgraded_stages

LOCK = Path("dvc.lock")
LISTS = (".gitignore", ".dvcignore", ".gitattributes")
"""Files to which today's lines are added."""


def _with_lines(content: bytes, wanted: bytes) -> bytes:
    present = content.splitlines()
    missing = [line for line in wanted.splitlines() if line and line not in present and line[:1] != b"#"]
    return b"\n".join([*present, *missing, b""]) if missing else content


def _without_retired_stages(lock: Path) -> bytes:
    """DVC renews the others' entries as they run. These would hold their maker's paths for ever."""
    _, content = commented_yaml.read(lock)
    removed = [content["stages"].pop(name) for name in RETIRED if name in content.get("stages", ())]
    return commented_yaml.dump(content).encode() if removed else lock.read_bytes()


def _upgraded_files(study: Path, only: bool) -> tuple[dict[Path, bytes], list[Path]]:
    """What to write, and the places of the study's tables."""
    fresh = study_folder.new_files(study, only)
    stages = upgraded_stages(study / STAGES, fresh[STAGES].decode())
    settings, places = upgraded_settings(study, fresh[PARAMS].decode())
    files = {place: source.read_bytes() for source, place in places.items() if not (study / place).exists()}
    for name, content in fresh.items():
        if (study / name).exists():
            present = (study / name).read_bytes()
            content = _with_lines(present, content) if name.as_posix() in LISTS else present
        files[name] = content
    for name, text in ((STAGES, stages), (PARAMS, settings)):
        if text != commented_yaml.read(study / name)[0]:
            files[name] = text.encode()
    if (study / LOCK).exists():
        files[LOCK] = _without_retired_stages(study / LOCK)
    return files, list(places.values())


def _write(study: Path, name: Path, content: bytes) -> None:
    path = study / name
    if not path.exists():
        log.info("%s is new", name)
    elif path.read_bytes() == content:
        return
    else:
        copies = (path.with_name(f"{path.name}.before_upgrade_{number}") for number in count(1))
        copy = shutil.copyfile(path, next(copy for copy in copies if not copy.exists()))
        log.info("%s is changed; the old one is %s", name, copy.name)
    with atomic(path) as scratch:
        scratch.write_bytes(content)


def upgrade(study: Path) -> None:
    """Everything is worked out before the first file is written. A second run changes nothing."""
    if study.resolve() == TEMPLATE.resolve():
        raise InputError("this is Shearcast's own checkout, which git keeps up to date")
    only = (study / PARAMS).exists() and is_only(study / PARAMS)
    files, tables = _upgraded_files(study.resolve(), only)
    for name, content in files.items():
        _write(study, name, content)
    study_folder.hold_places(study, only)
    repository.set_up(study, [*files, *tables])
    study_tables.track_fetched(study)
    if (study / "pipelines/ingest.py").exists():
        log.info("Our scripts in pipelines/ are no longer run, nor is any change that you made in them.")
