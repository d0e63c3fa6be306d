"""What a table's columns are called, and what they may hold."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from shearcast.members.units import factors, split_unit
from shearcast.tables.stand_ins.filling import Filling

Violation = tuple[str, str, pd.Series]
"""The column at fault, the cause, and the rows."""


@dataclass(frozen=True)
class Column:
    """A number between `low` and `high`, or text if it has no limits.

    The limits catch slips of unit and typing; they say nothing of what a model covers.
    """

    name: str
    low: float | None = None
    high: float | None = None
    zero: bool = False
    """Whether 0, for none, is allowed as well."""
    choices: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    """Other names, without the unit, that are read if the table lacks this one."""
    result: bool = False
    """Whether it is what a test measured, which no prediction needs."""
    several: bool = False
    """Whether a table may have it more than once, as a machine has several gauges."""

    @property
    def is_text(self) -> bool:
        return self.low is None


def plain_header(text: str) -> str:
    """`f'c (MPa)` as `fc_mpa`: a header without its case, spacing and punctuation."""
    text = unicodedata.normalize("NFKC", text).lower().replace("%", " pct").replace("fiber", "fibre")
    text = re.sub("['\u2019\u2032^]", "", text.replace("\u03c1", "rho_"))
    return re.sub(r"[\W_]+", "_", text).strip("_")


@dataclass(frozen=True)
class Ratio:
    """A column such as a/d, which stands for `target` over a `base` that other columns give."""

    column: Column
    target: str
    base: Callable[[pd.DataFrame], pd.Series]
    also: str | None = None
    """A column that the ratio may count with its target, or in its place."""


@dataclass(frozen=True)
class StandIn:
    """A column that people list in place of `target`, which a schema's `derive` works out from it."""

    column: Column
    target: str
    alone: bool = True
    """Whether a table that has it can do without the target."""


def _nothing(table: Filling) -> None:
    """For a schema that has no stand-ins."""


@dataclass(frozen=True)
class Schema:
    kind: str
    columns: tuple[Column, ...]
    required: tuple[tuple[str, ...], ...]
    """Every row needs a value in at least one column of each group."""
    rules: Callable[[pd.DataFrame], Iterable[Violation]]
    none_if_absent: tuple[str, ...] = ()
    """Columns that are 0 if the table lacks them, although an empty cell in them means unknown."""
    ratios: tuple[Ratio, ...] = ()
    stand_ins: tuple[StandIn, ...] = ()
    derive: tuple[Callable[[Filling], None], Callable[[Filling], None]] = (_nothing, _nothing)
    """What fills columns from their stand-ins: before the ratios are applied, and after."""

    @property
    def readable(self) -> tuple[Column, ...]:
        return (
            *self.columns,
            *(ratio.column for ratio in self.ratios),
            *(each.column for each in self.stand_ins),
        )

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.readable}

    def fits(self, name: str, unit: str) -> bool:
        """Whether the schema has this column, and it can be in this unit."""
        column = self.by_name.get(name)
        return column is not None and (
            not unit or (not column.is_text and unit in factors(split_unit(name)[1]))
        )

    def standing_in_for(self, *names: str) -> list[str]:
        ratios = [ratio.column.name for ratio in self.ratios if ratio.target in names]
        return ratios + [each.column.name for each in self.stand_ins if each.target in names and each.alone]

    def is_optional_result(self, name: str) -> bool:
        needed = {each for group in self.required for each in (*group, *self.standing_in_for(*group))}
        return name not in needed and any(column.result for column in self.readable if column.name == name)

    @cached_property
    def spellings(self) -> dict[str, tuple[Column, float]]:
        """Each plain header that is understood, with its column and the factor to that column's unit."""
        return {
            plain_header(f"{stem}_{suffix}"): (column, factor)
            for column in self.readable
            for stem in (split_unit(column.name)[0], *column.aliases)
            for suffix, factor in (
                {"": 1.0} if column.is_text else factors(split_unit(column.name)[1])
            ).items()
        }

    @cached_property
    def _stems(self) -> set[str]:
        return {
            plain_header(stem)
            for column in self.readable
            for stem in (split_unit(column.name)[0], *column.aliases)
        }

    def recognised(self, cells: Iterable[str]) -> int:
        """How many of these cells look like this schema's headers, with or without a unit."""
        return sum(name in self.spellings or name in self._stems for name in map(plain_header, cells))

    def lacking(self, names: Iterable[str]) -> list[str]:
        """The required groups of columns for which `names` have neither a member nor a stand-in."""
        given = set(names)
        groups = (
            group for group in self.required if given.isdisjoint([*group, *self.standing_in_for(*group)])
        )
        return [" or ".join(group) for group in groups]

    def has_required(self, headers: Iterable[str]) -> bool:
        return not self.lacking(self.named(headers))

    def named(self, headers: Iterable[str]) -> set[str]:
        """The columns that these headers name in so many words, in any unit."""
        return {self.spellings[name][0].name for name in map(plain_header, headers) if name in self.spellings}

    def needing(self, *names: str) -> "Schema":
        """This schema with a value also required in one of `names`."""
        return replace(self, required=(*self.required, names))


PROVENANCE = (
    Column("id", aliases=("specimen",)),
    Column("programme", aliases=("program",)),
    Column("doi"),
    Column("assumed"),
    Column("note"),
)
