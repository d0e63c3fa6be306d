"""What a training's columns are called in its paper: ours by their symbols, and the user's by her headers."""

import re
from dataclasses import dataclass

from shearcast.learn.training.problem import Problem
from shearcast.report import symbols
from shearcast.report.fonts import short_literal
from shearcast.report.symbols import Symbol
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.mixes import MIX

STRESS = "v_MPa"


@dataclass(frozen=True)
class Labels:
    problem: Problem

    def _has_symbol(self, column: str) -> bool:
        read = {column.name for schema in (BEAM, MIX) for column in schema.columns}
        is_users = column in {*self.problem.user_columns, self.problem.target} - read
        return not is_users and bool(symbols.symbol(column))

    def on_axis(self, column: str) -> str:
        if column not in self.problem.X and (code := re.fullmatch(r"v_(\w+)_MPa", column)):
            return f"$v$, {code[1]} (MPa)"
        return symbols.axis_label(column) if self._has_symbol(column) else short_literal(column)

    def in_table(self, column: str) -> Symbol | str:
        return Symbol(column) if self._has_symbol(column) else column

    @property
    def logarithm(self) -> str:
        """What the model learns, for an axis."""
        if self.problem.is_force:
            return "ln $v$"
        target = self.problem.target
        return (
            f"ln ${symbols.symbol(target)}$" if self._has_symbol(target) else f"ln({short_literal(target)})"
        )
