"""Nested dataclasses of arrays in one .npz file, with no pickle."""

import json
from dataclasses import MISSING, fields, is_dataclass
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import numpy as np

from shearcast.core.constants import Constants
from shearcast.core.files import read_json

Kind = TypeVar("Kind")
Stored = TypeVar("Stored", bound=Constants)
RELEASED = Path(__file__).with_name("released_constants.json")
"""The constants of files that hold none, because version 0.1.0 wrote them. Never edit an entry.

A new constant gets the value here with which it changes nothing.
"""


def stored_constants(kind: type[Stored], text: str | None) -> Stored:
    return kind.of(json.loads(text) if text else read_json(RELEASED)[kind.__name__])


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


def load_arrays(kind: type[Kind], path: Path) -> Kind:
    def built(part: Any, name: str) -> Any:
        if isinstance(part, type) and issubclass(part, Constants):
            return stored_constants(part, str(arrays[name]) if name in arrays else None)
        if not is_dataclass(part):
            return str(arrays[name]) if part is str else arrays[name]
        hints = get_type_hints(part)
        places = {field: f"{name}.{field}".lstrip(".") for field in hints}
        later = {
            each.name
            for each in fields(part)
            if each.default_factory is not MISSING and places[each.name] not in arrays
        }
        return part(
            **{field: built(hint, places[field]) for field, hint in hints.items() if field not in later}
        )  # type: ignore[operator]

    with np.load(path, allow_pickle=False) as arrays:
        return built(kind, "")
