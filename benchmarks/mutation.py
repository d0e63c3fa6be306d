"""Whether a changed constant in any rule fails a test of tests/codes: the count, and each change that survives.

Each number is tried at 1.05 and at 0.95 times its value, and a 0 at a small value in its step's unit. A number
that only tells cases apart, as in `A_p > 0` or `alpha == 90`, has its comparison reversed, and a flag is flipped.
Of the notes and the shares, only the numbers other than 0 are changed.

Name rulebooks, or entries such as `csa.beta`, to try only those.
"""

import ast
import copy
import importlib
import logging
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import pytest

from shearcast.codes import rulebook
from shearcast.prediction import beams_or_design
from shearcast.verdicts import members

TESTS = Path(__file__).parents[1] / "tests" / "codes"
MODULES = ("test_rules", "test_limits")
RULES = ("steps", "factors", "scope", "choices", "variants", "inch_pound", "poor")
CONDITIONS = ("missing", "outside", "refused", "unreached")
REMARKS = ("notes", "design_notes", "governing", "shares")
WORDS = {"steps": 3, "factors": 2, "poor": 1}
"""How many items of an entry come before its numbers."""
SMALL = {"N": 1000, "Nmm": 1e6, "mm": 10, "MPa": 0.05, "": 0.05}
WHOLE_NUMBERS, FLAGS = ("k_N", "legs"), ("k_w",)
REVERSED = {ast.Gt: ast.LtE, ast.Lt: ast.GtE, ast.Eq: ast.NotEq}
REVERSED |= {other: one for one, other in REVERSED.items()}


class Change(NamedTuple):
    file: str
    path: tuple[Any, ...]
    """The keys that lead to a number or a formula."""
    constant: int
    """Which of the formula's numbers."""
    value: Any


class Check(NamedTuple):
    code: str
    run: Callable[[], None]


def other_values(number: float, unit: str) -> list[float]:
    return [1.05 * number, 0.95 * number] if number else [SMALL[unit]]


def tells_cases_apart(comparison: ast.Compare) -> bool:
    return isinstance(comparison.ops[0], ast.Eq | ast.NotEq) or ast.unparse(comparison.left) in WHOLE_NUMBERS


def other_formulas(case: str, unit: str, with_zeros: bool, is_flag: bool) -> Iterator[tuple[int, str]]:
    has_condition = case.count(" if ") > case.count(" else ")
    tree = ast.parse(case.replace("^", "**") + " else ..." * has_condition, mode="eval")
    comparisons = {node.comparators[0]: node for node in ast.walk(tree) if isinstance(node, ast.Compare)}
    numbers = [node for node in ast.walk(tree) if isinstance(node, ast.Constant) and node.value is not ...]
    for place, node in enumerate(numbers):
        number, comparison = node.value, comparisons.get(node)
        if not number and not with_zeros:
            continue
        if comparison and (not number or tells_cases_apart(comparison)):
            owner, field, values = comparison, "ops", [[REVERSED[type(comparison.ops[0])]()]]
        elif is_flag and number in (0, 1):
            owner, field, values = node, "value", [1 - number]
        else:
            owner, field, values = node, "value", [float(f"{v:.9g}") for v in other_values(number, unit)]
        original = getattr(owner, field)
        for value in values:
            setattr(owner, field, value)
            yield place, ast.unparse(tree).removesuffix(" else ...").replace(" ** ", "^")
        setattr(owner, field, original)


def leaves(value: Any, path: tuple[Any, ...]) -> Iterator[tuple[tuple[Any, ...], Any]]:
    if isinstance(value, dict):
        for key in value.keys() - {"clause"}:
            yield from leaves(value[key], (*path, key))
    elif isinstance(value, list):
        for place in range(WORDS.get(path[0], 0), len(value)):
            yield from leaves(value[place], (*path, place))
    elif value != "":
        yield path, value


def changes(file: str) -> Iterator[Change]:
    tables = rulebook.read_file(file)
    for table in (*RULES, *CONDITIONS, *REMARKS):
        for path, value in sorted(leaves(tables.get(table, {}), (table,))):
            step = path[2] if table == "variants" else path[1]
            unit = rulebook.rulebook(file).tables["steps"].get(step, ["", ""])[1]
            if isinstance(value, str):
                formulas = other_formulas(
                    value, unit, table not in REMARKS, step in FLAGS and table == "steps"
                )
                yield from (Change(file, path, place, text) for place, text in formulas)
            else:
                values = [not value] if isinstance(value, bool) else other_values(value, unit)
                yield from (Change(file, path, 0, other) for other in values)


def collected_checks() -> list[Check]:
    """Each test of these modules takes a code as its first parameter."""
    sys.path.insert(0, str(TESTS))
    checks = []
    for module in map(importlib.import_module, MODULES):
        for test in (value for name, value in vars(module).items() if name.startswith("test_")):
            for case in test.pytestmark[0].args[1]:
                arguments = (case,) if isinstance(case, str) else case
                checks.append(Check(arguments[0], partial(test, *arguments)))
    return checks


def remembered(function: Callable[..., Any], key: Callable[..., Any]) -> Callable[..., Any]:
    results: dict[Any, Any] = {}

    def call(*arguments: Any) -> Any:
        if (name := key(*arguments)) not in results:
            results[name] = function(*arguments)
        return results[name]

    return call


def with_tables_read_once() -> None:
    """Reading a table takes longer than checking it, and no rule bears on that."""

    def content(table: pd.DataFrame) -> tuple[Any, ...]:
        return *table.columns, table.select_dtypes("number").to_numpy().tobytes()

    members.read_stations = remembered(
        members.read_stations, lambda table, *rest: (content(table), str(rest))
    )
    members.cases_of = remembered(members.cases_of, lambda stations, *rest: (id(stations), str(rest)))
    beams_or_design.parse = remembered(beams_or_design.parse, lambda sheet, schema: content(sheet.cells))


def lineage(code: str) -> list[str]:
    parent = rulebook.read_file(code).get("extends")
    return [code, *(lineage(parent) if parent else ())]


def inherits(code: str, change: Change) -> bool:
    table, key = change.path[:2]
    files = lineage(code)
    if change.file not in files:
        return False
    later = files[: files.index(change.file)]
    return table == "variants" or not any(key in rulebook.read_file(file).get(table, {}) for file in later)


def first_failure(change: Change, checks: list[Check]) -> Check | None:
    read_file = rulebook.read_file
    entry = tables = copy.deepcopy(read_file(change.file))
    for key in change.path[:-1]:
        entry = entry[key]
    entry[change.path[-1]] = change.value
    rulebook.read_file = lambda name: tables if name == change.file else read_file(name)
    rulebook.rulebook.cache_clear()
    try:
        for check in checks:
            try:
                check.run()
            except (Exception, pytest.fail.Exception):
                return check
        return None
    finally:
        rulebook.read_file = read_file
        rulebook.rulebook.cache_clear()


def main(wanted: list[str]) -> None:
    start, files = time.perf_counter(), sorted(path.stem for path in rulebook.FOLDER.glob("*.toml"))
    planted = [change for file in files for change in changes(file)]
    if wanted:
        planted = [c for c in planted if {c.file, *(f"{c.file}.{key}" for key in c.path[:3])} & set(wanted)]
    logging.disable(logging.WARNING)
    with_tables_read_once()
    checks = collected_checks()
    for check in checks:
        check.run()
    kills, survivors = defaultdict[tuple[str, str], Counter[Check]](Counter), []
    for change in planted:
        tally = kills[change.file, change.path[0]]
        likeliest = sorted(
            (check for check in checks if inherits(check.code, change)), key=lambda c: -tally[c]
        )
        if failed := first_failure(change, likeliest):
            tally[failed] += 1
        else:
            survivors.append(change)
            print(
                f"survives  {change.file} {' '.join(map(str, change.path[:3]))}: {change.value}", flush=True
            )
    constants, missed = (Counter(change[:3] for change in group) for group in (planted, survivors))
    print(
        f"{len(planted) - len(survivors)} of {len(planted)} changes to {len(constants)} constants fail a test"
    )
    print(f"{sum(missed[key] == constants[key] for key in missed)} constants survive every change")
    print(f"{time.perf_counter() - start:.0f} s")


if __name__ == "__main__":
    main([name for name in sys.argv[1:] if not name.startswith("--")])
