"""A calculation's lines in the reader's units, such that the printed numbers give the printed result."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from shearcast.checks.ratio_text import ratio_text
from shearcast.codes.working import Line, Working, number, with_numbers
from shearcast.core.formula import Formula, parse
from shearcast.members.units import INCH, KIP, Units, shown


class Unit(NamedTuple):
    si: str
    us: str
    force: float
    length: float
    """The powers of the two in this unit."""


class System(NamedTuple):
    """Its unit of force in N, and of length in mm."""

    force: float
    length: float


UNITS = {
    "": Unit("", "", 0, 0),
    "mm": Unit("mm", "in", 0, 1),
    "mm2": Unit("mm²", "in²", 0, 2),
    "mm3": Unit("mm³", "in³", 0, 3),
    "mm4": Unit("mm⁴", "in⁴", 0, 4),
    "N": Unit("N", "kip", 1, 0),
    "Nmm": Unit("N mm", "kip in", 1, 1),
    "MPa": Unit("MPa", "ksi", 1, -2),
    "root MPa": Unit("√MPa", "√ksi", 0.5, -1),
    "N/mm": Unit("N/mm", "kip/in", 1, -1),
    "deg": Unit("°", "°", 0, 0),
}
SI, US = System(1, 1), System(1000 * KIP, INCH)
FAR_SYSTEMS = (System(1e15, 1e4), System(1e-15, 1e-4))
"""A formula that holds in these too has no constant with a dimension, not even as a cap that is not reached."""


class Printed(NamedTuple):
    line: Line
    numbers: str
    result: str
    unit: str
    converted: str
    """The result again, with its unit, where the reader uses another."""
    is_metric: bool = False
    """On a sheet in US units: the formula is for N, mm and MPa, and so are its numbers."""
    since_is_metric: bool = False


def _size(unit: str, system: System) -> float:
    """What stands for one of our units in a system, measured in ours."""
    return system.force ** UNITS[unit].force * system.length ** UNITS[unit].length


def _holds_in_any_units(formula: Formula, unit: str, lines: Mapping[str, Line]) -> bool:
    """`unit` is that of the formula's result."""

    def result_in(system: System) -> float:
        return formula(lambda name: lines[name].value / _size(lines[name].unit, system)) * _size(unit, system)

    stated = result_in(SI)
    return math.isnan(stated) or all(
        math.isclose(result_in(system), stated, rel_tol=1e-6) for system in (US, *FAR_SYSTEMS)
    )


def _is_metric(comparison: str, lines: Mapping[str, Line]) -> bool:
    left, right = re.split(" [<>≤≥=≠] ", comparison)
    return not _holds_in_any_units(parse(f"({left}) / ({right})"), "", lines)


def _printed(line: Line, lines: Mapping[str, Line], units: Units) -> Printed:
    def result(value: float) -> str:
        return ratio_text(value) if line.symbol.startswith("u_") else number(value)

    unit, has_size = UNITS[line.unit], 0 < abs(line.value) < math.inf
    usual = " ".join(shown(line.value, line.unit, units)) if line.unit in ("N", "Nmm") and has_size else ""
    as_stated = Printed(line, line.numbers, result(line.value), unit.si, usual)
    if units == "si":
        return as_stated
    value, formula = line.value / _size(line.unit, US), parse(line.formula or "0")
    if line.since and any(_is_metric(comparison, lines) for comparison in line.since.split(" and ")):
        as_stated = as_stated._replace(since_is_metric=True)
    if line.formula and not _holds_in_any_units(formula, line.unit, lines):
        converted = f"{number(value)} {unit.us}" if unit.us != unit.si else ""
        return as_stated._replace(converted=converted, is_metric=True)
    values = {name: lines[name].value / _size(lines[name].unit, US) for name in formula.names}
    return as_stated._replace(
        numbers=with_numbers(formula, values, value) if line.numbers else "",
        result=result(value),
        unit=unit.us,
        converted=usual if line.unit == "Nmm" else "",
    )


class PrintedWorking(NamedTuple):
    inputs: list[Printed]
    steps: list[Printed]


def printed(working: Working, units: Units) -> PrintedWorking:
    lines = {line.symbol: line for line in (*working.inputs, *working.steps)}
    return PrintedWorking(*([_printed(line, lines, units) for line in part] for part in working))
