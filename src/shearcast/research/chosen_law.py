"""What the user asks to have fitted, and the law that this is once her table is known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.formula import parse
from shearcast.learn.own import formula_names
from shearcast.learn.own.declared import declared
from shearcast.learn.own.fitting import Fittable
from shearcast.learn.own.formula_names import Naming
from shearcast.learn.own.laws import is_estimator, law_of
from shearcast.learn.own.search import Search
from shearcast.learn.own.variables import NAMES, USUAL, variables
from shearcast.learn.training.inputs import usual_inputs
from shearcast.learn.training.objections import MOST_INPUTS
from shearcast.members.beams import Beams
from shearcast.research.training_tests import column_named
from shearcast.tables.table import Table


@dataclass(frozen=True)
class ChosenLaw:
    given: object
    """A formula's text, a function or an estimator; None for a search."""
    coefficients: Mapping[str, object]
    inputs: tuple[str, ...]
    """These take the place of the usual ones."""
    added: tuple[str, ...]
    is_declared: bool = False
    """Whether it is a built-in equation, all of whose names are ours."""
    naming: Naming = field(default_factory=Naming)

    def in_table(self, table: Table) -> "ChosenLaw":
        """With each of the table's columns under the name that a law knows it by.

        A formula may go through several tables in turn.
        """
        if self.is_declared:
            return self
        if isinstance(self.given, str):
            formula, naming = formula_names.in_table(table, self.given, self.coefficients)
            naming = self.naming.joined(naming)
            return replace(self, given=formula, naming=naming)
        naming = Naming()

        def named(name: str) -> str:
            if (column := column_named(table, name)) in NAMES and column not in table.unread:
                return column
            formula_names.check_usable(table, name, column)
            if earlier := [known for known, header in naming.headers.items() if header == column]:
                return earlier[0]
            if self.given is None or name in NAMES:
                name = formula_names.written_name(table, column)
            naming.headers[name] = column
            naming.remarks.extend([f"{name} is the column {column!r}"] * (name != column))
            return name

        inputs, added = (tuple(map(named, names)) for names in (self.inputs, self.added))
        return replace(self, inputs=inputs, added=added, naming=naming)

    def law(self, tests: pd.DataFrame, beams: Beams) -> Fittable:
        usual: Sequence[str] = ()
        if self.given is None:
            ours = variables(beams)
            usual = [name for name in usual_inputs(tests, ours) if ours[name].notna().all()]
        elif is_estimator(self.given):
            usual = [name for name in USUAL if name not in self.naming.headers.values()]
        inputs = tuple(dict.fromkeys([*(self.inputs or usual), *self.added]))
        if unknown := [name for name in inputs if name not in (*NAMES, *self.naming.headers)]:
            raise InputError(f"there is no input {unknown[0]!r}; choose from {', '.join(NAMES)}")
        if len(inputs) > MOST_INPUTS:
            raise InputError(f"there are {len(inputs)} inputs, and a fit takes at most {MOST_INPUTS}")
        if self.given is None:
            return Search(inputs)
        return law_of(self.given, self.coefficients, inputs, self.naming.headers)


def _names(given: str | Sequence[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)


def chosen_law(
    formula: object,
    refit: str | None,
    coefficients: Mapping[str, object] | None,
    inputs: str | Sequence[str] = (),
    added: str | Sequence[str] = (),
    search: bool = False,
) -> ChosenLaw:
    if (formula is not None) + (refit is not None) + search != 1:
        raise InputError("give either a formula, or the name of an equation to refit, or ask for a search")
    given, starts = declared(refit) if refit is not None else (formula, {})
    if isinstance(given, str):
        parse(given)
        if added:
            raise InputError("a formula names its own inputs; --input is for a search")
    elif coefficients and (search or is_estimator(given)):
        raise InputError("only a formula or a function has coefficients that can be given")
    return ChosenLaw(given, {**starts, **(coefficients or {})}, _names(inputs), _names(added), bool(refit))
