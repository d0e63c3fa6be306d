"""The study that a command is run in."""

from pathlib import Path

from shearcast.core.errors import InputError


def nearest_study() -> Path | None:
    folders = (Path.cwd(), *Path.cwd().parents)
    return next((folder for folder in folders if (folder / "dvc.yaml").exists()), None)


def this_study() -> Path:
    if study := nearest_study():
        return study
    raise InputError("this folder is in no study; make one with `shearcast init DIR --table FILE`")
