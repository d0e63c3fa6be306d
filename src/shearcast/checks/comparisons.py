"""The demand and the resistance behind each ratio of a check."""

import ast
from typing import NamedTuple

import numpy as np

from shearcast.codes.calculation import Calculation
from shearcast.codes.rulebook import Rulebook
from shearcast.codes.scope import described
from shearcast.core.arrays import IntArray


class Comparison(NamedTuple):
    check: str
    meaning: str
    clause: str
    place: int
    demand: float
    resistance: float
    unit: str
    ratio: float
    step: str


def parts(rules: Rulebook, step: str) -> list[str]:
    """The ratios of which this one is the largest; or itself."""
    inner = [part for name in rules.uses(step) if name.startswith("u_") for part in parts(rules, name)]
    return list(dict.fromkeys(inner)) or [step]


def compared(check: str, step: str, calculation: Calculation, places: IntArray) -> Comparison | None:
    """At the place where the ratio is largest; None if the rule asks nothing of these sections."""
    ratios, rule = calculation.each(step)[places], calculation.rules.steps[step]
    if not (ratios > 0).any() or rule.formula is None:
        return None
    place = int(places[np.nanargmax(ratios)])

    def value(name: str) -> float:
        return float(calculation.each(name)[place])

    formula = rule.formula.settled(value)[0]
    while isinstance(formula.tree, ast.Call):
        formula = min(map(formula.part, formula.tree.args), key=lambda part: abs(part(value) - value(step)))
    demand, resistance = formula.names
    unit = described(calculation, demand)[0]
    return Comparison(
        check, rule.meaning, rule.clause, place, value(demand), value(resistance), unit, value(step), step
    )
