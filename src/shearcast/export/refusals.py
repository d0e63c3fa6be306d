"""A schema's limits and rules on traced arrays, so that an ONNX file refuses the rows that the command refuses."""

import operator
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Any

import ndonnx as ndx

from shearcast.core.traceable import at_least, known_or
from shearcast.tables.schema import Schema


def _binary(
    operation: Callable[[Any, Any], Any], swapped: bool = False
) -> Callable[["_Cells", Any], "_Cells"]:
    def method(self: "_Cells", other: Any) -> "_Cells":
        other = self.choices.index(other) if isinstance(other, str) else getattr(other, "values", other)
        return _Cells(operation(other, self.values) if swapped else operation(self.values, other))

    return method


class _Cells:
    """As much of a pandas Series as the rules use. Text is its position among the column's choices."""

    def __init__(self, values: Any, choices: tuple[str, ...] = ()) -> None:
        self.values, self.choices = values, choices

    def __invert__(self) -> "_Cells":
        return _Cells(~self.values)

    def isna(self) -> "_Cells":
        return _Cells(ndx.isnan(self.values))

    def notna(self) -> "_Cells":
        return ~self.isna()

    def fillna(self, other: Any) -> "_Cells":
        return _Cells(known_or(ndx, self.values, getattr(other, "values", other)))

    def clip(self, lower: float) -> "_Cells":
        return _Cells(at_least(ndx, self.values, lower))

    def isin(self, texts: Iterable[str]) -> "_Cells":
        return _Cells(any_of(self.values == self.choices.index(text) for text in texts))


for _name in ("add", "sub", "mul", "truediv", "lt", "le", "gt", "ge", "eq", "ne", "and", "or"):
    setattr(_Cells, f"__{_name}__", _binary(getattr(operator, f"__{_name}__")))
_Cells.__rmul__ = _binary(operator.mul, swapped=True)  # type: ignore[attr-defined]


def any_of(rows: Iterable[Any]) -> Any:
    return reduce(operator.or_, rows)


def faulty(schema: Schema, x: Mapping[str, Any]) -> Any:
    """The rows with a cell outside its limits, without a required one, or with cells that contradict each other."""
    nothing = next(iter(x.values())) * float("nan")
    table: Any = {each.name: _Cells(x.get(each.name, nothing), each.choices) for each in schema.columns}
    faults = [~any_of(~ndx.isnan(x[name]) for name in group) for group in schema.required]
    for column in (each for each in schema.columns if each.name in x):
        values = x[column.name]
        if column.choices:
            faults.append(~ndx.isnan(values) & ~table[column.name].isin(column.choices).values)
        else:
            outside = (values < column.low) | (values > column.high)
            faults.append(outside & (values != 0) if column.zero else outside)
    return any_of([*faults, *(rows.values for _, _, rows in schema.rules(table))])
