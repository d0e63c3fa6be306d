"""One section's calculation as a checker reads it: each formula, the numbers put in, and the result."""

import ast
import math
import re
from collections.abc import Callable, Sequence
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


def _without_zeros(node: ast.expr, is_absent: Callable[[str], bool]) -> ast.expr:
    """A formula's tree without the terms of its sums that have an absent factor."""

    def vanishes(term: ast.expr) -> bool:
        match term:
            case ast.BinOp(op=ast.Mult()):
                return vanishes(term.left) or vanishes(term.right)
            case ast.BinOp(op=ast.Div()):
                return vanishes(term.left)
        return isinstance(term, ast.Name) and is_absent(term.id)

    match node:
        case ast.BinOp(op=ast.Add() | ast.Sub()) if vanishes(node.right):
            return _without_zeros(node.left, is_absent)
        case ast.BinOp(op=ast.Add()) if vanishes(node.left):
            return _without_zeros(node.right, is_absent)
        case ast.BinOp():
            return ast.BinOp(
                _without_zeros(node.left, is_absent), node.op, _without_zeros(node.right, is_absent)
            )
        case ast.Call():
            return ast.Call(node.func, [_without_zeros(argument, is_absent) for argument in node.args], [])
    return node


class _Listing:
    """One section's lines, which grow as steps are asked for."""

    def __init__(self, section: Calculation, results: Sequence[str]) -> None:
        self.section, self.rules, self.results = section, section.rules, results
        self.inputs, self.constants, self.steps = list[Line](), list[Line](), list[Line]()
        self._symbols: dict[str, str] = {}

    def listed(self, name: str) -> str:
        """Lists `name` once, after all that it uses, and gives the symbol that stands for it."""
        if name not in self._symbols:
            # A step that is found by a search may use itself.
            self._symbols[name] = name
            self._symbols[name] = self._added(name)
        return self._symbols[name]

    def _value(self, name: str) -> float:
        return float(self.section.each(name)[0])

    def _is_absent(self, name: str) -> bool:
        """Whether a value is 0 because the member has no such thing, and not as the outcome of a sum."""
        if self._value(name) != 0:
            return False
        rule = self.rules.steps.get(name)
        used = rule.formula.settled(self._value)[0].names if rule and rule.formula else []
        return len(used) < 2 and all(map(self._is_absent, used))

    def _is_evident(self, reason: Formula, formula: Formula) -> bool:
        """That something is absent, or that a value in plain view is there, needs no mention."""
        if any(self._is_absent(name) or math.isinf(self._value(name)) for name in reason.names):
            return True
        plain = re.fullmatch(r"(\w+) (. 0|= [\d.]+)", reason.written())
        return plain is not None and (plain[1] in MEANINGS or plain[1] in formula.names)

    def _added(self, name: str) -> str:
        value = self._value(name)
        if name in MEANINGS:
            self.inputs.append(Line(name, value, *MEANINGS[name]))
        elif name in self.rules.factors:
            _, clause, meaning = self.rules.factors[name]
            self.constants.append(Line(name, value, "", meaning, clause))
        else:
            rule = self.rules.steps[name]
            line = Line(name, value, rule.unit, rule.meaning, rule.clause)
            if self.section.is_given(name):
                self.constants.append(line)
            elif rule.formula:
                return self._added_by_formula(line, rule.formula)
            else:
                self.steps.append(line)
                for source in self.rules.uses(name):
                    self.listed(source)
        return name

    def _added_by_formula(self, line: Line, cases: Formula) -> str:
        name, (formula, reasons) = line.symbol, cases.settled(self._value)
        reasons = [reason for reason in reasons if not self._is_evident(reason, formula)]
        formula = formula.part(_without_zeros(formula.tree, self._is_absent))
        if name not in self.results:
            if not formula.names and not (reasons and line.value):
                self.constants.append(line)
                return name
            # A step on the way round a search has been used under its own name already.
            if (
                isinstance(formula.tree, ast.Name)
                and not reasons
                and name not in self.rules.reach(formula.tree.id)
            ):
                return self.listed(formula.tree.id)
        line = line._replace(since=" and ".join(reason.written(self.listed) for reason in reasons))
        if formula.names:
            numbers = with_numbers(formula, {used: self._value(used) for used in formula.names}, line.value)
            line = line._replace(formula=formula.written(self.listed), numbers=numbers)
        self.steps.append(line)
        return name


def worked(calculation: Calculation, row: int, results: Sequence[str]) -> Working:
    """The steps that lead to `results` in one row, each after those that it uses.

    A constant is listed with the inputs. Steps that only rename a value are left out, and so are absent terms.
    """
    listing = _Listing(calculation.take(np.array([row])), results)
    for name in results:
        listing.listed(name)
    inputs = sorted(listing.inputs, key=lambda line: list(MEANINGS).index(line.symbol))
    return Working(inputs + listing.constants, listing.steps)
