"""What a national annex or a project may choose in the Eurocodes and the Model Code."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from shearcast.codes.rulebook import Rulebook
from shearcast.core.errors import InputError

CHOICES = {
    "gamma_c": "partial factor on concrete",
    "gamma_s": "partial factor on steel",
    "gamma_V": "partial factor on the concrete's shear",
    "alpha_cc": "factor for long-term loading",
    "k_tc": "factor for early loading",
    "nu": "strength of cracked concrete over f_cd",
    "cot_min": "cotangent of the steepest strut",
    "cot_max": "cotangent of the flattest strut",
    "theta_deg": "fixed angle of the struts",
    "k_O": "factor for the fibres' orientation",
    "k_A": "factor for the stirrups' ductility",
}
"""Each rulebook says which of these it has, and between which limits."""


@dataclass(frozen=True)
class Choices:
    made: tuple[tuple[str, float], ...] = ()

    def within(self, rules: Rulebook) -> dict[str, float]:
        """The choices that a code has. One beyond its limits is refused."""
        limits = rules.tables.get("choices", {})
        chosen = {name: value for name, value in self.made if name in limits}
        for name, value in chosen.items():
            low, high = limits[name]
            if not low <= value <= high:
                raise InputError(
                    f"{rules.name} allows {name}, the {CHOICES[name]}, from {low:g} to {high:g}, not {value:g}"
                )
        if "theta_deg" in chosen:
            chosen |= dict.fromkeys(("cot_min", "cot_max"), 1 / math.tan(math.radians(chosen["theta_deg"])))
        return chosen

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
        if "theta_deg" in made and made.keys() & {"cot_min", "cot_max"}:
            raise InputError(f"{place}: give theta_deg, or its limits cot_min and cot_max, but not both")
        if made.get("cot_min", 1) > made.get("cot_max", math.inf):
            raise InputError(f"{place}: cot_min is above cot_max")
        return cls(tuple(made.items()))


def _checked(name: str, value: object, place: str) -> float:
    if name not in CHOICES:
        raise InputError(f"{place}: there is no choice {name!r}; choose from {', '.join(CHOICES)}")
    try:
        return float(str(value).replace(",", "."))
    except ValueError:
        raise InputError(f"{place}: {name}, the {CHOICES[name]}, is a number, not {value!r}") from None


def read_choices(path: Path) -> dict[str, object]:
    import yaml

    try:
        content = yaml.load(path.read_bytes(), yaml.BaseLoader)
    except (OSError, yaml.YAMLError, RecursionError) as error:
        raise InputError(f"{path}: cannot be read ({getattr(error, 'strerror', 'it is not YAML')})") from None
    if not isinstance(content, dict):
        raise InputError(f"{path}: write one choice on each line, such as `alpha_cc: 0.85`")
    return content
