"""The settings of an analysis, and one beam as the solver takes it."""

from dataclasses import dataclass
from typing import NamedTuple

from shearcast.core.errors import InputError
from shearcast.fe.inputs import Inputs
from shearcast.fe.laws.concrete import PAPER_CRACK_LIMIT, SOFTENING_LAWS, Concrete
from shearcast.fe.laws.materials import uhpc
from shearcast.fe.mesh import MIN_ROWS, Member


@dataclass(frozen=True)
class Settings:
    rows: int = 10
    """Elements over the depth."""
    softening: str = SOFTENING_LAWS[0]
    orientation: float = 0.7
    """Calibrated: the share of a tension specimen's fibre stress that a crack in a beam gets."""
    crack_limit: float = 0.25
    """Calibrated: the width in mm past which a localised crack loses its fibres and its struts; the paper has 5."""

    def __post_init__(self) -> None:
        if self.rows < MIN_ROWS:
            raise InputError(f"a mesh needs at least {MIN_ROWS} elements over the depth")
        if self.softening not in SOFTENING_LAWS:
            raise InputError(
                f"there is no softening law {self.softening!r}; choose from {', '.join(SOFTENING_LAWS)}"
            )


CALIBRATED = Settings()


def settings_of(rows: int, softening: str, as_published: bool) -> Settings:
    """As Diab and Ferche published the analysis, nothing is calibrated."""
    return Settings(rows, softening, 1.0, PAPER_CRACK_LIMIT) if as_published else Settings(rows, softening)


class Model(NamedTuple):
    """The arguments of `analyse_beam`."""

    member: Member
    concrete: Concrete
    rows: int


def model_of(inputs: Inputs, row: int, settings: Settings = CALIBRATED) -> Model:
    concrete = uhpc(**{name: float(values[row]) for name, values in inputs.material.items()})._replace(
        orientation=float(settings.orientation),
        crack_limit=float(settings.crack_limit),
        softening=SOFTENING_LAWS.index(settings.softening),
    )
    member = Member(**{name: float(values[row]) for name, values in inputs.member.items()})
    return Model(member, concrete, settings.rows)
