"""Nested dataclasses of arrays in one .npz file, with no pickle."""

import json
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import numpy as np

from shearcast.core.constants import Constants, OtherVersion
from shearcast.core.files import read_json

Kind = TypeVar("Kind")
Stored = TypeVar("Stored", bound=Constants)
RELEASED = Path(__file__).with_name("released_constants.json")
"""The constants of files in format 1, which hold none. Never edit an entry."""


def stored_constants(kind: type[Stored], text: str | None) -> Stored:
    """From a file's `text`; without one, as they were in format 1."""
    if text:
        return kind.of(json.loads(text))
    released = read_json(RELEASED)
    if kind.__name__ not in released:
        raise OtherVersion("it was stored in an earlier form; retrain it with `dvc repro`")
    return kind.of(released[kind.__name__] | {"rules": released["Rules"]})


def _flat(model: Any, prefix: str) -> dict[str, Any]:
    if isinstance(model, Constants):
        return {prefix: np.asarray(model.as_text())}
    if not is_dataclass(model):
        return {prefix: np.asarray(model)}
    parts = (
        _flat(getattr(model, field.name), f"{prefix}.{field.name}".lstrip(".")) for field in fields(model)
    )
    return {name: values for part in parts for name, values in part.items()}


def save_arrays(model: Any, path: Path) -> Path:
    np.savez_compressed(path, allow_pickle=False, **_flat(model, ""))
    return path


def _is_constants(hint: Any) -> bool:
    return isinstance(hint, type) and issubclass(hint, Constants)


def load_arrays(kind: type[Kind], path: Path) -> Kind:
    def built(part: Any, name: str) -> Any:
        if _is_constants(part):
            return stored_constants(part, str(arrays[name]) if name in arrays else None)
        if not is_dataclass(part):
            return str(arrays[name]) if part is str else arrays[name]
        hints = get_type_hints(part)
        # The constants go first, since a file of another version may lack any of the rest.
        order = sorted(hints, key=lambda field: not _is_constants(hints[field]))
        values = {field: built(hints[field], f"{name}.{field}".lstrip(".")) for field in order}
        return part(**values)  # type: ignore[operator]

    with np.load(path, allow_pickle=False) as arrays:
        return built(kind, "")
