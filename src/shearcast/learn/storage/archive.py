"""Nested dataclasses of arrays in one .npz file, with no pickle."""

from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import numpy as np

Kind = TypeVar("Kind")


def _flat(model: Any, prefix: str) -> dict[str, Any]:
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
        if not is_dataclass(part):
            return str(arrays[name]) if part is str else arrays[name]
        hints = get_type_hints(part)
        return part(**{field: built(hint, f"{name}.{field}".lstrip(".")) for field, hint in hints.items()})  # type: ignore[operator]

    with np.load(path, allow_pickle=False) as arrays:
        return built(kind, "")
