"""How tests scatter about the recommended model: between compilations, between their programmes, and within one."""

from collections.abc import Mapping
from typing import NamedTuple

from shearcast.core.array_api import Array, Columns, Namespace
from shearcast.core.traceable import ramp
from shearcast.learn.hybrid.form import Form
from shearcast.learn.hybrid.mechanics import Stresses, span


class Scatter(NamedTuple):
    """Deviations of the logarithm of a beam's strength."""

    compilation: float
    programme: float
    beam: float


def regions(xp: Namespace, c: Columns, parts: Stresses, form: Form) -> Mapping[str, Array]:
    """How much a beam belongs to each region with a scatter of its own. The weights add up to 1."""
    ordinary = 1 - parts.weight
    slender = ordinary * ramp(xp, span(c), *form.valley)
    section = parts.concrete + parts.stirrups + parts.prestress + parts.fibres
    plain, brittle = slender * parts.concrete / section, ramp(xp, c["fc_MPa"], *form.brittle)
    return {
        "concrete": plain * (1 - brittle),
        "brittle": plain * brittle,
        "reinforced": slender * (parts.stirrups + parts.fibres) / section,
        "prestress": slender * parts.prestress / section,
        "short": ordinary - slender,
        "uhpc": parts.weight,
    }


def variances(weights: Mapping[str, Array], sizes: Mapping[str, Scatter]) -> list[Array]:
    """For each beam, the variance at each of the three levels of `Scatter`."""
    none = 0 * weights["uhpc"]
    return [
        sum((weight * sizes[region][level] ** 2 for region, weight in weights.items()), none)
        for level in range(len(Scatter._fields))
    ]
