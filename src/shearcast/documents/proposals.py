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
Redesign = Callable[[str, float], Checked | None]
"""For a member whose depth follows from its stirrups: a code's check with stirrups of this bar's area."""


def proposals_for(design: Design, units: Units, redesign: Redesign | None = None) -> Proposals:
    proposals = {}
    for checked in design.checks:
        code = checked.equation.name
        zones = layout(
            checked, design.sections, design.rows, units, partial(redesign, code) if redesign else None
        )
        proposals[code] = {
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
