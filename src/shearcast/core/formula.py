"""Formulas as text: parsed and never run as code, worked out on arrays, and written with their numbers put in."""

import ast
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial, reduce
from typing import Any

import numpy as np

from shearcast.core.errors import InputError, shortened

Lookup = Callable[[str], Any]
"""Gives a name's value: a number, or an array with one for each row."""
Worker = Callable[[Lookup], Any]
Operations = Mapping[type, Callable[..., Any]]
LONGEST, DEEPEST = 4000, 100

OPERATORS: dict[type, tuple[str, int, Callable[..., Any]]] = {
    ast.Or: (" or ", 1, np.logical_or),
    ast.And: (" and ", 2, np.logical_and),
    ast.Lt: (" < ", 4, operator.lt),
    ast.LtE: (" ≤ ", 4, operator.le),
    ast.Gt: (" > ", 4, operator.gt),
    ast.GtE: (" ≥ ", 4, operator.ge),
    ast.Eq: (" = ", 4, operator.eq),
    ast.NotEq: (" ≠ ", 4, operator.ne),
    ast.Add: (" + ", 5, np.add),
    ast.Sub: (" − ", 5, np.subtract),
    ast.Mult: (" × ", 6, np.multiply),
    ast.Div: (" / ", 6, np.divide),
    ast.Pow: ("^", 8, np.power),
}
"""Each with its sign in print, and how tightly it binds."""
NEGATION, ATOM = 7, 9
OPPOSITES: dict[type, type] = {ast.Lt: ast.GtE, ast.Gt: ast.LtE, ast.Eq: ast.NotEq, ast.And: ast.Or}
OPPOSITES |= {other: one for one, other in OPPOSITES.items()}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": np.sqrt,
    "cbrt": np.cbrt,
    "exp": np.exp,
    "ln": np.log,
    "log": np.log,
    "log10": np.log10,
    "abs": np.abs,
    "sin": lambda degrees: np.sin(np.radians(degrees)),
    "cos": lambda degrees: np.sin(np.radians(90 - degrees)),
    "cot": lambda degrees: np.tan(np.radians(90 - degrees)),
    "acot": lambda slope: np.degrees(np.arctan2(1, slope)),
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}
"""Angles are in degrees."""


def _number(node: ast.AST) -> bool:
    return isinstance(node, ast.Constant) and type(node.value) in (int, float) and abs(node.value) < 1e300  # type: ignore[arg-type]


def _checked(node: ast.expr, depth: int = 0) -> ast.expr:
    """The tree with only what a formula may hold. A chain of comparisons and `where` take their plain forms."""

    def each(*nodes: ast.expr) -> list[ast.expr]:
        return [_checked(part, depth + 1) for part in nodes]

    if depth > DEEPEST:
        raise InputError("the formula is nested too deeply")
    match node:
        case ast.Name():
            return node
        case ast.Constant() if _number(node):
            return node
        case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
            return (
                ast.UnaryOp(node.op, *each(node.operand))
                if isinstance(node.op, ast.USub)
                else each(node.operand)[0]
            )
        case ast.BinOp() if type(node.op) in OPERATORS:
            left, right = each(node.left, node.right)
            return ast.BinOp(left, node.op, right)
        case ast.BoolOp():
            return ast.BoolOp(node.op, each(*node.values))
        case ast.Compare() if all(type(op) in OPERATORS for op in node.ops):
            sides = each(node.left, *node.comparators)
            pairs: list[ast.expr] = [
                ast.Compare(sides[at], [op], [sides[at + 1]]) for at, op in enumerate(node.ops)
            ]
            return ast.BoolOp(ast.And(), pairs) if len(pairs) > 1 else pairs[0]
        case ast.IfExp():
            return ast.IfExp(*each(node.test, node.body, node.orelse))
        case ast.Call(func=ast.Name("where"), args=[_, _, _], keywords=[]):
            return ast.IfExp(*each(*node.args))
        case ast.Call(func=ast.Name(name), keywords=[]) if name in FUNCTIONS:
            if (len(node.args) < 2) if name in ("min", "max") else (len(node.args) != 1):
                raise InputError(
                    f"{name} takes {'two or more values' if name in ('min', 'max') else 'one value'}"
                )
            return ast.Call(node.func, each(*node.args), [])
    raise InputError(
        f"a formula cannot hold {shortened(ast.unparse(node))!r}; it takes numbers, names, + - * / **, "
        f"{', '.join(FUNCTIONS)}, and `A if x < y else B`"
    )


def parts(node: ast.expr) -> tuple[type, list[ast.expr]]:
    """The operator of an operation, and what it acts on."""
    match node:
        case ast.BinOp():
            return type(node.op), [node.left, node.right]
        case ast.Compare():
            return type(node.ops[0]), [node.left, *node.comparators]
        case ast.BoolOp():
            return type(node.op), node.values
    raise TypeError(node)


def _branching(test: Worker, body: Worker, otherwise: Worker) -> Worker:
    def chosen(lookup: Lookup) -> Any:
        holds = test(lookup)
        count = np.count_nonzero(holds)
        if count in (0, np.size(holds)):
            return (body if count else otherwise)(lookup)
        return np.where(holds, body(lookup), otherwise(lookup))

    return chosen


def _joined(kind: type, first: Worker, second: Worker) -> Worker:
    def joined(lookup: Lookup) -> Any:
        holds = first(lookup)
        is_settled = np.all(holds) if kind is ast.Or else not np.any(holds)
        return holds if is_settled else OPERATORS[kind][2](holds, second(lookup))

    return joined


def _worker(node: ast.expr, special: Operations) -> Worker:
    """The tree as nested functions, so that it is walked once however often it is worked out."""

    def applied(function: Callable[..., Any], *nodes: ast.expr) -> Worker:
        first, *others = (_worker(part, special) for part in nodes)
        if len(others) == 1:
            return lambda lookup: function(first(lookup), others[0](lookup))
        return lambda lookup: function(first(lookup), *[other(lookup) for other in others])

    match node:
        case ast.Constant(value=int() | float() as number):
            value = np.float64(number)
            return lambda lookup: value
        case ast.Name(name):
            return lambda lookup: lookup(name)
        case ast.UnaryOp():
            return applied(partial(np.multiply, -1.0), node.operand)
        case ast.Call(func=ast.Name(name)):
            return applied(FUNCTIONS[name], *node.args)
        case ast.IfExp():
            return _branching(*(_worker(part, special) for part in (node.test, node.body, node.orelse)))
        case ast.BoolOp():
            return reduce(partial(_joined, type(node.op)), (_worker(part, special) for part in node.values))
    kind, operands = parts(node)
    return applied(special.get(kind, OPERATORS[kind][2]), *operands)


def _written(node: ast.expr, name: Callable[[str], str]) -> tuple[str, int]:
    def inner(part: ast.expr, least: int) -> str:
        text, binding = _written(part, name)
        return text if binding >= least else f"({text})"

    match node:
        case ast.Constant(value=int() | float() as number):
            return f"{number:.10g}", ATOM
        case ast.Name():
            text = name(node.id)
            return text, 0 if text.startswith(("-", "−")) else ATOM
        case ast.UnaryOp():
            return f"−{inner(node.operand, NEGATION)}", 0
        case ast.Call(func=ast.Name(function)):
            return f"{function}({', '.join(inner(each, 0) for each in node.args)})", ATOM
        case ast.IfExp():
            return f"{inner(node.body, 1)} if {inner(node.test, 1)} else {inner(node.orelse, 0)}", 0
    kind, (first, *others) = parts(node)
    sign, binding, _ = OPERATORS[kind]
    return sign.join(
        [inner(first, binding + (kind is ast.Pow)), *(inner(each, binding + 1) for each in others)]
    ), binding


@dataclass(frozen=True)
class Formula:
    tree: ast.expr
    special: Operations = field(default_factory=dict, compare=False)
    """Functions that stand in for those of `OPERATORS`."""

    @cached_property
    def names(self) -> list[str]:
        """In the order in which they are written."""
        found: list[str] = []
        _written(self.tree, lambda name: found.append(name) or name)  # type: ignore[func-returns-value]
        return list(dict.fromkeys(found))

    @cached_property
    def _work(self) -> Worker:
        return _worker(self.tree, self.special)

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return Formula, (self.tree, self.special)

    def __call__(self, lookup: Lookup) -> Any:
        """A branch that no row takes is not worked out. What has no value is NaN or infinite, without a warning."""
        with np.errstate(all="ignore"):
            return self._work(lookup)

    def part(self, tree: ast.expr) -> "Formula":
        return Formula(tree, self.special)

    def _reasons(self, lookup: Lookup) -> Iterator["Formula"]:
        """The comparisons that settle this condition for one row, each turned so that it is true."""
        test, holds = self.tree, bool(self(lookup))
        if isinstance(test, ast.BoolOp):
            settling = [part for part in map(self.part, test.values) if bool(part(lookup)) == holds]
            for part in settling if holds == isinstance(test.op, ast.And) else settling[:1]:
                yield from part._reasons(lookup)
        elif isinstance(test, ast.Compare):
            opposite = ast.Compare(test.left, [OPPOSITES[type(test.ops[0])]()], test.comparators)
            yield self if holds else Formula(opposite)

    def settled(self, lookup: Lookup) -> tuple["Formula", list["Formula"]]:
        """For one row: the branch that it takes, and the comparisons that lead there."""
        tree, reasons = self.tree, list[Formula]()
        while isinstance(tree, ast.IfExp):
            test = self.part(tree.test)
            reasons += test._reasons(lookup)
            tree = tree.body if test(lookup) else tree.orelse
        return self.part(tree), reasons

    def written(self, name: Callable[[str], str] = str) -> str:
        """With each name as `name` gives it: a symbol, or a number."""
        return _written(self.tree, name)[0]


@lru_cache(maxsize=2048)
def parse(text: str) -> Formula:
    """It also takes the signs that `Formula.written` prints."""
    plain = text.translate(
        str.maketrans({"^": "**", "×": "*", "·": "*", "−": "-", "≤": "<=", "≥": ">=", "\n": " "})
    )
    if len(plain) > LONGEST:
        raise InputError(f"the formula has over {LONGEST:,} characters")
    try:
        return Formula(_checked(ast.parse(plain.strip(), mode="eval").body))
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        if isinstance(error, InputError):
            raise
        cause = getattr(error, "msg", "it cannot be read")
        raise InputError(
            f"the formula {shortened(text)!r} is not complete ({cause}); write * for each product"
        ) from None
