"""Which names in a formula are columns of the user's table."""

import difflib
import keyword
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError, shortened
from shearcast.core.formula import parse
from shearcast.learn.own.laws import exponents, substituted
from shearcast.learn.own.variables import NAMES, variables
from shearcast.members.beams import Beams
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns.names import split_header
from shearcast.tables.table import Table
from shearcast.tables.user_columns import holds, read_as

RESULTS = ("V_test_kN", *BEAM.standing_in_for("V_test_kN"))
BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")


@dataclass
class Naming:
    headers: dict[str, str] = field(default_factory=dict)
    """For each name that stands for a column of the user's own, the header that a model asks for."""
    remarks: list[str] = field(default_factory=list)

    def joined(self, other: "Naming") -> "Naming":
        for name, header in other.headers.items():
            if self.headers.get(name, header) != header:
                raise InputError(f"{name} is {self.headers[name]!r} in one table and {header!r} in another")
        return Naming(self.headers | other.headers, list(dict.fromkeys(self.remarks + other.remarks)))


def _identifier(text: str) -> str:
    """`f'c (MPa)` as `fc_MPa`."""
    text = unicodedata.normalize("NFKC", text).replace("%", " pct").replace("\u03c1", "rho_")
    return re.sub(r"[\W_]+", "_", re.sub("['\u2019\u2032]", "", text)).strip("_")


def _letters(text: str) -> str:
    return _identifier(text).replace("_", "")


def _without_unit(header: str) -> list[str]:
    return [BRACKETS.sub("", header), " ".join(split_header(header)[0])]


def _matches(table: Table, name: str) -> list[str]:
    """The headers that are most like `name`. Spacing never counts, and case only for a single letter."""
    if name in table.shown:
        return [name]
    wanted = _letters(name)
    others = [header for header in table.shown if header not in NAMES or header in table.unread]
    for case in (str, str.casefold)[: min(len(wanted), 2)]:
        for forms in (lambda header: [header], _without_unit):
            if alike := [one for one in others if case(wanted) in map(case, map(_letters, forms(one)))]:
                return alike
    return []


def written_name(table: Table, column: str) -> str:
    """The shortest name by which a formula means this column, and nothing else."""
    for stem in map(_identifier, (*_without_unit(column)[:1], column)):
        name = "_" * stem[:1].isdigit() + stem
        name += "_" * (len(name) == 1 or name in NAMES or keyword.iskeyword(name))
        if name.isidentifier() and (column not in table.shown or _matches(table, name) == [column]):
            return name
    raise InputError(f"{table.sheet.name}: a formula cannot name the column {shortened(column)!r}; rename it")


def _is_same(table: Table, header: str, name: str, factor: float) -> bool:
    """Whether a variable holds the column's numbers. It may count more, as `rho_w_pct` counts strands."""
    if name not in NAMES:
        return name in table.values
    ours = variables(Beams.from_values(table.sound))[name].to_numpy() / factor
    given = pd.to_numeric(table.shown.loc[table.sound.index, header], errors="coerce").to_numpy(dtype=float)
    return bool(np.isclose(ours, given, rtol=1e-6)[np.isfinite(given)].all())


def check_usable(table: Table, name: str, column: str) -> None:
    """`column` is a header, or Shearcast's name for one."""
    if column in RESULTS or read_as(table, column)[0] in RESULTS:
        raise InputError(
            f"a fit cannot use {name}, since the column {column!r} holds the target. A new test would not have "
            "it, so leave it out"
        )
    if holds(table, column) != "numbers" or read_as(table, column)[0] in table.values.select_dtypes(str):
        raise InputError(
            f"{name} is the column {column!r}, which holds text, and a fit takes numbers. Give it as 0 and 1, or "
            f"use `shearcast train`, which takes categories. In a formula, a coefficient of that name needs a start"
        )


def _refuse_if_like_a_header(table: Table, name: str) -> None:
    for header in table.unread if len(name) > 2 else ():
        words = _identifier(header).casefold().split("_")
        forms = [_letters(form).casefold() for form in (header, *_without_unit(header))]
        is_like = name.casefold() in words or difflib.get_close_matches(
            _letters(name).casefold(), forms, 1, 0.8
        )
        if is_like and holds(table, header) == "numbers":
            raise InputError(
                f"{name} is no column: do you mean {written_name(table, header)}, the column {header!r}? If it "
                f"is a coefficient, give it a start, as in --coefficient {name}=1"
            )


def _column(table: Table, name: str, header: str, formula: str, naming: Naming) -> str:
    """What stands in the formula for a name that is this column. It has the column's own unit."""
    check_usable(table, name, header)
    ours, factor = read_as(table, header)
    if ours and _is_same(table, header, ours, factor):
        if len(name) == 1 and ours in parse(formula).names:
            raise InputError(
                f"{name} is the column {header!r}, which the formula also has as {ours}. Write {ours} for the "
                f"column, or give a coefficient a start, as in --coefficient {name}=1"
            )
        text = ours if factor == 1 else f"({ours} / {factor:.10g})"
        naming.headers |= {} if ours in NAMES else {ours: ours}
        naming.remarks += [f"{name} is the column {header!r}, in that column's unit: {text}"] * (name != text)
        return text
    text = name + "_" * (name in NAMES)
    naming.headers[text] = header
    naming.remarks.append(f"{name} is the column {header!r}" + ", and not Shearcast's own" * (name in NAMES))
    return text


def _meaning(table: Table, name: str, formula: str, stated: Collection[str], naming: Naming) -> str:
    """What stands in the formula for `name`."""
    alike = _matches(table, name)
    if name in NAMES and name not in table.unread:
        if alike and not _is_same(table, alike[0], name, 1.0) and alike != [name]:
            naming.remarks.append(
                f"{name} is Shearcast's own; for the column {alike[0]!r}, write {written_name(table, alike[0])}"
            )
        return name
    if not alike and name in table.headers and name in table.values:
        check_usable(table, name, name)
        naming.headers[name] = name
        return name
    if not alike:
        if name not in stated:
            _refuse_if_like_a_header(table, name)
        return name
    if name not in NAMES and (name in stated or (len(name) == 1 and name in exponents(formula))):
        naming.remarks.append(
            f"{name} is a coefficient; for the column {alike[0]!r}, write {written_name(table, alike[0])}"
        )
        return name
    if len(alike) > 1:
        choices = " or ".join(written_name(table, header) for header in alike)
        raise InputError(f"{name} may be the column {' or '.join(map(repr, alike))}; write {choices}")
    return _column(table, name, alike[0], formula, naming)


def in_table(table: Table, formula: str, stated: Collection[str]) -> tuple[str, Naming]:
    """The formula with Shearcast's names for the columns that it reads. The `stated` names are coefficients."""
    naming = Naming()
    meanings = {name: _meaning(table, name, formula, stated, naming) for name in parse(formula).names}
    return substituted(formula, meanings), naming
