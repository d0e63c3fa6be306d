"""The recommended model's numbers that no test sets. Each stored model holds its own copy. Units are mm and MPa."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from shearcast.core.constants import Constants
from shearcast.equations.fibre_concrete.bermudez_hung import PUBLISHED
from shearcast.equations.parts.flexure import STRAND_YIELD
from shearcast.learn.hybrid.priors import SCATTER
from shearcast.members.gaps.rules import RULES, Rules

Span = tuple[float, float]
CENTRES = {"strength": 35.0, "steel": 0.02, "size": 300.0, "span": 3.3, "uhpc_span": 3.0, "plate": 0.3}


@dataclass(frozen=True)
class Form(Constants):
    rules: Rules = RULES
    centres: Mapping[str, float] = field(default_factory=CENTRES.copy)
    """Where each fitted term is 0."""
    scatters: tuple[str, ...] = tuple(SCATTER)
    """The names of the rows of `Unified.sizes`."""
    lever_arm: float = 0.9
    strand_yield: float = STRAND_YIELD
    truss: float = 1.3
    """The stirrups' share over rho_v f_yv: z = 0.9 d and struts at 35 degrees."""
    field: float = 1.17
    """Tests of slender beams with stirrups over the compression-field method (Bentz et al. 2006; from memory)."""
    least_truss: float = 0.6
    """The stirrups' share over rho_v f_yv, where that method gives them less."""
    short_fibres: float = 1.5
    """Short of `slender`, the fibres' share falls with this power of a/d: they bridge a crack that the strut spares."""
    fibre_gain: float = 0.65
    """What Annex L of Eurocode 2 gains by 1 MPa across the crack, once it has reduced the concrete's share."""
    crushing: float = 0.3
    """The web's limit over f'c, up to 40 MPa."""
    strut: float = 5.0
    """The stress that the strut's fitted terms multiply."""
    web_cracking: Span = (0.45, 0.8)
    """The cracking stress over the root of f'c, and the share of b_w d that it acts on."""
    slender: Span = (2.5, 2.7)
    """From this a/d on, without and with stirrups, the shear crack cuts the strut."""
    arch_power: float = 2.4
    """Short of `slender`, the strut adds no more than this power of the ratio allows, so the strength has no step."""
    valley: Span = (1.5, 2.0)
    """Over these a/d it becomes a matter of chance whether the strut survives the crack."""
    survival: Span = (4.0, 2.5)
    """From the first a/d down to the second, the interval's upper end comes to include the whole strut."""
    most_ties: float = 8.0
    """Web steel beyond this ratio times strength adds nothing to a strut."""
    brittle: Span = (45.0, 60.0)
    """Over these f'c cracks come to run through the aggregate, and tests scatter more."""
    uhpc_strength: Span = (55.0, 115.0)
    uhpc_tension: Span = (1.0, 4.0)
    """Over these f'c and f_t,loc a fibre concrete passes from ordinary to UHPC."""
    plain_uhpc: Span = (130.0, 250.0)
    """Over these f'c so does a concrete without fibres, which Eurocode no longer covers."""
    simulated_spans: Span = (1.0, 4.5)
    simulated_plates: Span = (0.15, 0.65)
    """Of a/d and plate/h. The surrogate sees no beam beyond them."""
    strong_bars: float = 1400.0
    """The f_y at which the surrogate is asked, so that it answers for shear and not for bending."""
    bermudez_hung: tuple[float, ...] = tuple(PUBLISHED)
    aci544_bias: float = 1.32
    """Its published mean of test over prediction."""
    fading_prestress: float = 5.0
    """The mean prestress over which the weight of those two equations falls by a factor of e."""
    hardening: float = 1.1
    short_hardening: float = 1.4
    """A bending failure's load over the load at yield: in slender beams, and up to a/d = 2. Deep beams that failed
    in shear show that they reach the second."""
    quantile: float = 1.645
    tails: Span = (1.15, 0.85)
    """Factors on it for the lower and the upper end: a flaw weakens a beam by more than luck strengthens it."""
    compilation_spread: float = 0.04
    """The deviation of the logarithm between compilations of tests."""
    near: float = 0.6
    """The distance within which a test is like the beam; see `neighbours.places`."""
    remoteness: float = 0.12
    """The deviation of the logarithm that each unit of distance beyond half of that adds."""
    strongest_bars: float = 2.0
    """Bars of unknown strength give at most this many times the bending strength with usual ones."""
    bending_spread: float = 0.1
    """The deviation of the logarithm of a bending failure's load; a judgement, since our tests failed in shear."""
    yield_spread: float = 0.15
    """For bars of unknown strength, which can lower the interval's lower end and nothing else."""


FORM = Form()
