"""One section's calculation as a checker reads it: each formula, the numbers put in, and the result."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shearcast.codes.calculation import Calculation
from shearcast.codes.symbols import MEANINGS
from shearcast.core.formula import Formula, parse

DIGITS, CLOSE = 5, 2e-4
"""Of a result; and how near to it the printed numbers must come."""


class Line(NamedTuple):
    symbol: str
    value: float
    unit: str
    meaning: str
    clause: str = ""
    formula: str = ""
    numbers: str = ""
    since: str = ""
    """Why this form of the rule applies."""

    @property
    def result(self) -> str:
        return number(self.value)


class Working(NamedTuple):
    inputs: list[Line]
    """The section and its forces, and then the factors and other constants."""
    steps: list[Line]


def number(value: float, digits: int = DIGITS) -> str:
    if not math.isfinite(value):
        return "not given" if math.isnan(value) else "∞"
    rounded = float(f"{value:.{digits}g}") + 0.0
    text = np.format_float_positional(rounded, trim="-") if abs(rounded) < 1e7 else f"{rounded:.{digits}g}"
    return text.replace("e+0", "e").replace("e+", "e")


def with_numbers(formula: Formula, values: dict[str, float], result: float) -> str:
    """With more digits where nearly equal numbers cancel."""
    for digits in range(DIGITS, 16):
        text = formula.written(lambda name: number(values[name], digits))  # noqa: B023
        if not all(map(math.isfinite, [result, *values.values()])) or math.isclose(
            parse(text)(float), result, rel_tol=CLOSE
        ):
            return text
    # A guard of the engine set the result, as for a demand on no resistance.
    return ""


def worked(calculation: Calculation, row: int, results: Sequence[str]) -> Working:
    """The steps that lead to `results` in one row, each after those that it uses.

    A constant is listed with the inputs, and a step that only renames a value is left out.
    """
    section, rules = calculation.but(np.array([row])), calculation.rules
    inputs, constants, steps = list[Line](), list[Line](), list[Line]()
    symbols: dict[str, str] = {}

    def value(name: str) -> float:
        return float(section.each(name)[0])

    def is_evident(reason: Formula, formula: Formula) -> bool:
        """That something is absent, or that a value in plain view is there, needs no mention."""
        if all(value(name) in (0, math.inf) for name in reason.names):
            return True
        plain = re.fullmatch(r"(\w+) (. 0|= [\d.]+)", reason.written())
        return plain is not None and (plain[1] in MEANINGS or plain[1] in formula.names)

    def listed(name: str) -> str:
        """Lists `name` once, after all that it uses, and gives the symbol that stands for it."""
        if name not in symbols:
            # A step that is found by a search may use itself.
            symbols[name] = name
            symbols[name] = added(name)
        return symbols[name]

    def added(name: str) -> str:
        if name in MEANINGS:
            inputs.append(Line(name, value(name), *MEANINGS[name]))
            return name
        if name in rules.factors:
            _, clause, meaning = rules.factors[name]
            constants.append(Line(name, value(name), "", meaning, clause))
            return name
        rule = rules.steps[name]
        line = Line(name, value(name), rule.unit, rule.meaning, rule.clause)
        if section.is_given(name):
            constants.append(line)
            return name
        if rule.formula is None:
            steps.append(line)
            for source in rules.uses(name):
                listed(source)
            return name
        formula, reasons = rule.formula.settled(value)
        reasons = [reason for reason in reasons if not is_evident(reason, formula)]
        if name not in results:
            if not formula.names and not (reasons and line.value):
                constants.append(line)
                return name
            if formula.names == [formula.written()] and not reasons:
                return listed(formula.written())
        line = line._replace(since=" and ".join(reason.written(listed) for reason in reasons))
        if formula.names:
            values = {used: value(used) for used in formula.names}
            line = line._replace(
                formula=formula.written(listed), numbers=with_numbers(formula, values, line.value)
            )
        steps.append(line)
        return name

    for name in results:
        listed(name)
    inputs.sort(key=lambda line: list(MEANINGS).index(line.symbol))
    return Working(inputs + constants, steps)
