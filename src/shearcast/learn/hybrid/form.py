"""The recommended model's numbers that no test sets. Each stored model holds its own copy. Units are mm and MPa."""

from dataclasses import dataclass

from shearcast.core.constants import Constants
from shearcast.equations.fibre_concrete.bermudez_hung import PUBLISHED
from shearcast.members.gaps.rules import RULES, Rules

Span = tuple[float, float]


@dataclass(frozen=True)
class Form(Constants):
    version: int = 2
    rules: Rules = RULES
    strand_yield: float = 1650.0
    """With `hardening`, just under the strands' strength of 1860."""
    bermudez_hung: tuple[float, ...] = tuple(PUBLISHED)
    valley: Span = (1.5, 2.0)
    """Over these a/d it becomes a matter of chance whether the strut survives the shear crack."""
    slender: Span = (2.4, 3.0)
    """From this a/d on the value counts no strut: without stirrups, and with many. From the second on none survives."""
    arching: float = 2.6
    """Short of `slender`, the strut adds no more than this power of the ratio allows, so the strength has no step."""
    brittle: Span = (45.0, 60.0)
    """Over these f'c cracks come to run through the aggregate, and tests scatter more."""
    uhpc_strength: Span = (55.0, 115.0)
    uhpc_tension: Span = (1.0, 4.0)
    """Over these f'c and f_t,loc a fibre concrete passes from ordinary to UHPC."""
    plain_uhpc: Span = (130.0, 250.0)
    """Over these f'c so does a concrete without fibres, which Eurocode no longer covers."""
    hardening: float = 1.1
    """A bending failure's load over the load at yield."""
    bending_spread: float = 0.1
    """The deviation of the logarithm of that load."""
    unknown_bars: Span = (0.75, 2.0)
    """The interval's ends over the load at a bending failure, where the bars' strength is not given."""
    quantile: float = 1.645
    near: float = 0.6
    """The distance within which a test is like the beam; see `neighbours.places`."""
    remoteness: float = 0.12
    """The deviation of the logarithm that each unit of distance beyond half of that adds."""


FORM = Form()
