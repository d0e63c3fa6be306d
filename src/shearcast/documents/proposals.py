"""The stirrups that each code would have a member take."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import groupby

from shearcast.checks.verdict import Checked
from shearcast.checks.zones import Zone, layout
from shearcast.members.units import Units
from shearcast.tables.stirrup_marks import stretch
from shearcast.verdicts.members import Design

Proposals = Mapping[str, Mapping[str, list[Zone]]]
"""By code and member. A member that no stirrups can bring through is left out."""
Redesign = Callable[[float], Design | None]
"""The same check, with the bars inside stirrups whose leg has this area; None if they do not fit there."""


def proposals_for(design: Design, units: Units, redesign: Redesign | None = None) -> Proposals:
    """`redesign` is for a member whose depth follows from its stirrups."""

    def with_bar(code: int, area: float) -> Checked | None:
        moved = redesign(area) if redesign else design
        return moved.checks[code] if moved else None

    # Zones of stirrups add stations of their own, which a redesign does not have.
    base = (redesign and redesign(0.0)) or design
    proposals = {}
    for code, checked in enumerate(base.checks):
        zones = layout(checked, base.rows, units, partial(with_bar, code))
        proposals[checked.equation.name] = {
            member: list(its_zones)
            for member, its_zones in groupby(zones, key=lambda zone: zone.member)
            if member not in design.faults
        }
    return proposals


def schedule(zones: list[Zone], units: Units) -> list[str]:
    """A line for each zone, as the page's field for stirrups takes it."""
    if len(zones) == 1:
        return [zones[0].stirrups.written(units)]
    return [f"{zone.stirrups.written(units)}, {stretch(zone.start, zone.end, units)}" for zone in zones]
