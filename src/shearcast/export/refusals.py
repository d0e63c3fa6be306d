"""A schema's limits and rules on traced arrays, so that an ONNX file refuses the rows that the command refuses."""

import operator
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Any

import ndonnx as ndx

from shearcast.core.formula import parse
from shearcast.core.traceable import at_least, known_or
from shearcast.tables.schema import Schema


def _binary(
    operation: Callable[[Any, Any], Any], swapped: bool = False
) -> Callable[["_Cells", Any], "_Cells"]:
    def method(self: "_Cells", other: Any) -> "_Cells":
        theirs = self.choices.index(other) if isinstance(other, str) else getattr(other, "values", other)
        return self._made(
            operation(theirs, self.values) if swapped else operation(self.values, theirs), other
        )

    return method


class _Cells:
    """As much of a pandas Series as the rules use. Text is its position among the column's choices."""

    def __init__(self, values: Any, choices: tuple[str, ...] = (), is_given: bool = True) -> None:
        """`is_given` says whether it comes of the graph's inputs alone."""
        self.values, self.choices, self.is_given = values, choices, is_given

    def _made(self, values: Any, other: Any = None) -> "_Cells":
        return _Cells(values, is_given=self.is_given and getattr(other, "is_given", True))

    def __invert__(self) -> "_Cells":
        return self._made(~self.values)

    def isna(self) -> "_Cells":
        return self._made(ndx.isnan(self.values))

    def notna(self) -> "_Cells":
        return ~self.isna()

    def fillna(self, other: Any) -> "_Cells":
        return self._made(known_or(ndx, self.values, getattr(other, "values", other)), other)

    def clip(self, lower: float) -> "_Cells":
        return self._made(at_least(ndx, self.values, lower))

    def isin(self, texts: Iterable[str]) -> "_Cells":
        return self._made(any_of(self.values == self.choices.index(text) for text in texts))


for _name in ("add", "sub", "mul", "truediv", "lt", "le", "gt", "ge", "eq", "ne", "and", "or"):
    setattr(_Cells, f"__{_name}__", _binary(getattr(operator, f"__{_name}__")))
_Cells.__rmul__ = _binary(operator.mul, swapped=True)  # type: ignore[attr-defined]


def any_of(rows: Iterable[Any]) -> Any:
    return reduce(operator.or_, rows)


def worked_out(formula: str, x: Mapping[str, Any]) -> Any:
    """A formula of sums, products and quotients."""
    return parse(formula)(lambda name: _Cells(x[name])).values


def _table(schema: Schema, x: Mapping[str, Any]) -> Any:
    nothing = next(iter(x.values())) * float("nan")
    return {
        column.name: _Cells(x.get(column.name, nothing), column.choices, column.name in x)
        for column in schema.columns
    }


def contradictions(schema: Schema, x: Mapping[str, Any]) -> list[Any]:
    """For some of a table's columns: the rows that break each rule which asks about no other."""
    return [rows.values for _, _, rows in schema.rules(_table(schema, x)) if rows.is_given] if x else []


def faulty(schema: Schema, x: Mapping[str, Any]) -> Any:
    """The rows with a cell outside its limits, without a required one, or with cells that contradict each other."""
    table = _table(schema, x)
    faults = [~any_of(~ndx.isnan(x[name]) for name in group) for group in schema.required]
    for column in (each for each in schema.columns if each.name in x):
        values = x[column.name]
        if column.choices:
            faults.append(~ndx.isnan(values) & ~table[column.name].isin(column.choices).values)
        else:
            outside = (values < column.low) | (values > column.high)
            faults.append(outside & (values != 0) if column.zero else outside)
    return any_of([*faults, *(rows.values for _, _, rows in schema.rules(table))])
