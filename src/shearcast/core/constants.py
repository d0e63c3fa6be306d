"""Named numbers that are stored with a model, so that a later change to the source cannot move it."""

import json
from dataclasses import asdict, dataclass
from typing import Any, Self, get_type_hints


class OtherVersion(ValueError):
    """The stored numbers belong to other formulas than this release has."""


@dataclass(frozen=True)
class Constants:
    """The defaults are what a new model gets. A stored one brings its own."""

    version: int = 1
    """Of the formulas that use the numbers. Raise it when a formula changes, or a number is added.

    A stored `hybrid` of another version then answers from its ONNX files.
    """

    def as_text(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def of(cls, stored: dict[str, Any]) -> Self:
        if stored["version"] != cls.version:
            raise OtherVersion(
                f"its form has version {stored['version']}, which is not known here; upgrade Shearcast"
            )

        def built(hint: Any, value: Any) -> Any:
            if isinstance(hint, type) and issubclass(hint, Constants):
                return hint.of(value)
            return tuple(value) if isinstance(value, list) else value

        return cls(**{name: built(hint, stored[name]) for name, hint in get_type_hints(cls).items()})
