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
    force: int
    length: int
    """The powers of the two in this unit."""


UNITS = {
    "mm": Unit("mm", "in", 0, 1),
    "mm2": Unit("mm²", "in²", 0, 2),
    "mm3": Unit("mm³", "in³", 0, 3),
    "mm4": Unit("mm⁴", "in⁴", 0, 4),
    "N": Unit("N", "kip", 1, 0),
    "Nmm": Unit("N mm", "kip in", 1, 1),
    "MPa": Unit("MPa", "ksi", 1, -2),
    "deg": Unit("°", "°", 0, 0),
}
US = (1000 * KIP, INCH)
"""A system of units, as its force in N and its length in mm."""
FAR_SYSTEMS = ((1e15, 1e4), (1e-15, 1e-4))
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


def _unit(line: Line) -> Unit:
    return UNITS.get(line.unit, Unit(line.unit, line.unit, 0, 0))


def _value(line: Line, system: tuple[float, float]) -> float:
    (force, length), unit = system, _unit(line)
    return line.value / (force**unit.force * length**unit.length)


def _holds_in_any_units(formula: Formula, line: Line, lines: Mapping[str, Line]) -> bool:
    def holds_in(system: tuple[float, float]) -> bool:
        result = formula(lambda name: _value(lines[name], system))
        return math.isclose(result, _value(line, system), rel_tol=1e-6)

    return all(map(holds_in, (US, *FAR_SYSTEMS)))


def _is_metric(comparison: str, lines: Mapping[str, Line]) -> bool:
    left, right = re.split(" [<>≤≥=≠] ", comparison)
    quotient = parse(f"({left}) / ({right})")
    value = quotient(lambda name: lines[name].value)
    return not math.isnan(value) and not _holds_in_any_units(quotient, Line("", value, "", ""), lines)


def _printed(line: Line, lines: Mapping[str, Line], units: Units) -> Printed:
    def result(value: float) -> str:
        return ratio_text(value) if line.symbol.startswith("u_") else number(value)

    unit, has_size = _unit(line), 0 < abs(line.value) < math.inf
    usual = " ".join(shown(line.value, line.unit, units)) if line.unit in ("N", "Nmm") and has_size else ""
    as_stated = Printed(line, line.numbers, result(line.value), unit.si, usual)
    if units == "si":
        return as_stated
    value, formula = _value(line, US), parse(line.formula or "0")
    if line.since and any(_is_metric(comparison, lines) for comparison in line.since.split(" and ")):
        as_stated = as_stated._replace(since_is_metric=True)
    if line.formula and not _holds_in_any_units(formula, line, lines):
        converted = f"{number(value)} {unit.us}" if unit.us != unit.si else ""
        return as_stated._replace(converted=converted, is_metric=True)
    values = {name: _value(lines[name], US) for name in formula.names}
    return as_stated._replace(
        numbers=with_numbers(formula, values, value) if line.formula else "",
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
