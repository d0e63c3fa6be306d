"""One section's calculation as a checker reads it: each formula, the numbers put in, and the result."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shearcast.codes.calculation import Calculation
from shearcast.codes.symbols import MEANINGS
from shearcast.core.formula import Formula, parse

DIGITS, CLOSE = 5, 2e-4
"""Of a result; and how near to it the printed numbers must come."""
FOUND_FROM = {"theta": ("row", "eps_x"), "beta": ("row", "eps_x")}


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
    steps: list[Line]


def number(value: float, digits: int = DIGITS) -> str:
    if not math.isfinite(value):
        return "not given" if math.isnan(value) else "∞"
    rounded = float(f"{value:.{digits}g}") + 0.0
    text = np.format_float_positional(rounded, trim="-") if abs(rounded) < 1e7 else f"{rounded:.{digits}g}"
    return text.replace("e+0", "e").replace("e+", "e")


def _with_numbers(formula: Formula, values: dict[str, float], result: float) -> str:
    """With more digits where nearly equal numbers cancel."""
    for digits in range(DIGITS, 16):
        text = formula.written(lambda name: number(values[name], digits))  # noqa: B023
        if not all(map(math.isfinite, [result, *values.values()])) or math.isclose(
            parse(text)(float), result, rel_tol=CLOSE
        ):
            break
    return text


def worked(whole: Calculation, row: int, results: Sequence[str]) -> Working:
    """The steps that lead to `results` in one row, each after those that it uses."""
    at, rules, seen = whole.but(np.array([row])), whole.rules, set[str]()
    found = Working([], [])

    def value(name: str) -> float:
        return float(at.each(name)[0])

    def visit(name: str) -> None:
        if name in seen:
            return
        seen.add(name)
        if name in MEANINGS:
            found.inputs.append(Line(name, value(name), *MEANINGS[name]))
        elif name in rules.factors:
            _, clause, meaning = rules.factors[name]
            found.steps.append(Line(name, value(name), "", meaning, clause))
        elif (rule := rules.steps[name]).formula is None or at.is_given(name):
            found.steps.append(Line(name, value(name), rule.unit, rule.meaning, rule.clause))
            for each in FOUND_FROM.get(name, ()):
                visit(each)
        else:
            formula, reasons = rule.formula.settled(value)
            # That an input is absent needs no line of its own.
            reasons = [
                each
                for each in reasons
                if not all(name in MEANINGS and value(name) in (0, math.inf) for name in each.names)
            ]
            for each in (part for shown in (*reasons, formula) for part in shown.names):
                visit(each)
            values = {each: value(each) for each in formula.names}
            texts = (formula.written(), _with_numbers(formula, values, value(name))) if values else ("", "")
            since = " and ".join(each.written() for each in reasons)
            found.steps.append(Line(name, value(name), rule.unit, rule.meaning, rule.clause, *texts, since))

    for name in results:
        visit(name)
    found.inputs.sort(key=lambda line: list(MEANINGS).index(line.symbol))
    return found
