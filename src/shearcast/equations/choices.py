"""What a national annex or a project may choose in the Eurocodes and the Model Code."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from shearcast.core.errors import InputError


class Range(NamedTuple):
    meaning: str
    low: float
    high: float


CHOICES = {
    "gamma_c": Range("partial factor on concrete", 1, 2),
    "gamma_s": Range("partial factor on steel", 1, 1.5),
    "gamma_V": Range("partial factor on the concrete's shear", 1, 2),
    "alpha_cc": Range("factor for long-term loading", 0.7, 1),
    "k_tc": Range("factor for early loading", 0.7, 1),
    "nu": Range("strength of cracked concrete over f_cd", 0.2, 1),
    "cot_min": Range("cotangent of the steepest strut", 0.5, 3),
    "cot_max": Range("cotangent of the flattest strut", 1, 3),
    "theta_deg": Range("a fixed angle of the struts", 18.4, 45),
    "k_O": Range("factor for the fibres' orientation", 0.3, 1),
}


@dataclass(frozen=True)
class Choices:
    made: tuple[tuple[str, float], ...] = ()

    def get(self, name: str, otherwise: float) -> float:
        return dict(self.made).get(name, otherwise)

    @classmethod
    def of(
        cls, given: "Mapping[str, object] | str | Path | Choices | None", place: str = "choices"
    ) -> "Choices":
        """From values by name, or from a file with a line such as `alpha_cc: 0.85` for each."""
        if isinstance(given, str | Path):
            return cls.of(read_choices(Path(given)), str(given))
        if given is None or isinstance(given, Choices):
            return given or cls()
        made = {name: _checked(name, value, place) for name, value in given.items()}
        if "theta_deg" in made:
            if made.keys() & {"cot_min", "cot_max"}:
                raise InputError(f"{place}: give theta_deg, or its limits cot_min and cot_max, but not both")
            made |= dict.fromkeys(("cot_min", "cot_max"), 1 / math.tan(math.radians(made.pop("theta_deg"))))
        if made.get("cot_min", 1) > made.get("cot_max", 2.5):
            raise InputError(f"{place}: cot_min is above cot_max")
        return cls(tuple(made.items()))


def _checked(name: str, value: object, place: str) -> float:
    if name not in CHOICES:
        raise InputError(f"{place}: there is no choice {name!r}; choose from {', '.join(CHOICES)}")
    meaning, low, high = CHOICES[name]
    try:
        if low <= (number := float(str(value).replace(",", "."))) <= high:
            return number
    except ValueError:
        pass
    raise InputError(f"{place}: {name}, the {meaning}, is a number from {low:g} to {high:g}, not {value!r}")


def read_choices(path: Path) -> dict[str, object]:
    import yaml

    try:
        content = yaml.load(path.read_bytes(), yaml.BaseLoader)
    except (OSError, yaml.YAMLError, RecursionError) as error:
        raise InputError(f"{path}: cannot be read ({getattr(error, 'strerror', 'it is not YAML')})") from None
    if not isinstance(content, dict):
        raise InputError(f"{path}: write one choice on each line, such as `alpha_cc: 0.85`")
    return content
