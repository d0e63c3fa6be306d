"""What every model of a beam's strength can do: an equation, a learner, `hybrid`, `fe`, or one of the user's own."""

from collections.abc import Sequence
from pathlib import Path
from typing import Protocol, runtime_checkable

from shearcast.core.arrays import BoolArray
from shearcast.equations.equation import DEFAULTS, Capacity, Options
from shearcast.members.beams import Beams


@runtime_checkable
class Model(Protocol):
    @property
    def name(self) -> str:
        """Its results go under `V_<name>_kN`."""

    @property
    def title(self) -> str: ...

    @property
    def source(self) -> str: ...

    @property
    def scope(self) -> str:
        """The beams that it is meant for, in words."""

    def applies(self, beams: Beams, options: Options = DEFAULTS) -> BoolArray:
        """Which of these beams it is meant for."""

    def __call__(self, beams: Beams, options: Options = DEFAULTS) -> Capacity: ...


Choice = str | Path | Model
"""A model's name, the folder that holds it, or the model itself."""


def unwrapped(choice: Choice) -> Choice:
    """The model that a `Fit`, a `Training` or the estimator from `shearcast.get_model` answers with."""
    if hasattr(choice, "findings"):
        return getattr(choice, "model", choice)
    # A user's own estimator may have a `model_` too.
    return getattr(choice, "model_", choice) if isinstance(choice, Model) else choice


def chosen(choice: Choice | Sequence[Choice]) -> list[Choice]:
    choices = choice if isinstance(choice, Sequence) and not isinstance(choice, str) else [choice]
    return list(map(unwrapped, choices))
