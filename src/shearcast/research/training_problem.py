"""The tests of a training as a problem to learn: the rows that a model could answer for, and their inputs."""

from dataclasses import replace

import numpy as np
import pandas as pd

from shearcast.core.arrays import Notes
from shearcast.core.errors import InputError
from shearcast.core.notes import anywhere
from shearcast.equations import actions
from shearcast.equations.registry import EQUATIONS
from shearcast.learn.own.doubts import COUNTED
from shearcast.learn.training import objections
from shearcast.learn.training.inputs import beam_inputs, mix_inputs, usual_inputs
from shearcast.learn.training.model import code_values
from shearcast.learn.training.problem import SHEAR, WEB, Problem, code_column
from shearcast.learn.training.recipe import Recipe
from shearcast.members.beams import USER
from shearcast.members.units import FACTORS
from shearcast.research.training_tests import Tests
from shearcast.tables.columns import names as header_names


def _codes(recipe: Recipe, target: str) -> list[str]:
    codes = sorted({code for learner in recipe.learners if (code := recipe.code_of(learner))})
    if unknown := [code for code in codes if code not in EQUATIONS]:
        raise InputError(f"there is no code {unknown[0]!r} to correct; choose from {', '.join(EQUATIONS)}")
    if codes and target != SHEAR:
        raise InputError(f"{codes[0]} gives a shear strength, so it cannot be corrected to {target}")
    return codes


def _usable(tests: Tests, target: str, named: list[str], codes: list[str]) -> Tests:
    """Without the tests for which the model would give no value, and with a remark on them."""
    measured = tests.rows[target]
    if (measured <= 0).any():
        raise InputError(
            f"row {(measured <= 0).idxmax()}, column {target}: the target must be above 0, since its logarithm "
            "is learned; leave the cell empty if nothing was measured"
        )
    reasons: Notes = {f"{target} is empty": measured.isna().to_numpy()}
    if tests.beams is not None:
        reasons |= actions.uncounted(tests.beams, [COUNTED[name] for name in named if name in COUNTED])[1]
        reasons |= {f"{code} gives no value": np.isnan(code_values(code, tests.beams)) for code in codes}
    kept = np.flatnonzero(~anywhere(reasons, len(measured)))
    remarks = [
        f"Left out are {rows.sum()} of the tests: {why}" for why, rows in reasons.items() if rows.any()
    ]
    try:
        objections.check_size(tests.rows["programme"].iloc[kept])
    except InputError as error:
        raise type(error)(". ".join([str(error), *tests.remarks, *remarks])) from None
    return replace(
        tests,
        rows=tests.rows.iloc[kept].reset_index(drop=True),
        beams=None if tests.beams is None else tests.beams.take(kept),
        remarks=tests.remarks + remarks,
        beyond_codes=None if tests.beyond_codes is None else tests.beyond_codes.iloc[kept],
    )


def _candidates(tests: Tests) -> pd.DataFrame:
    return mix_inputs(tests.rows) if tests.beams is None else beam_inputs(tests.beams)


def _inputs(tests: Tests, candidates: pd.DataFrame, recipe: Recipe, target: str) -> list[str]:
    if unknown := [name for name in (*recipe.inputs, *recipe.input) if name not in candidates]:
        raise InputError(f"there is no input {unknown[0]!r}; choose from {', '.join(candidates)}")
    usual = recipe.inputs or [name for name in usual_inputs(tests.rows, candidates) if name != target]
    return list(dict.fromkeys([*usual, *recipe.input]))


def posed(tests: Tests, recipe: Recipe) -> tuple[Tests, Problem]:
    """The tests that can be learned from, and the problem that they pose."""
    target = recipe.target or SHEAR
    codes = _codes(recipe, target)
    tests = _usable(tests, target, _inputs(tests, _candidates(tests), recipe, target), codes)
    candidates = _candidates(tests)
    inputs = _inputs(tests, candidates, recipe, target)
    if unsigned := [name for name in recipe.signs if name not in inputs]:
        raise InputError(f"{unsigned[0]} has a sign, but is none of the inputs {', '.join(inputs)}")
    is_force = tests.beams is not None and header_names.read(target).unit in FACTORS["kN"]
    X = candidates[list(dict.fromkeys([*WEB * is_force, *inputs]))]
    categories = {name: tuple(sorted(X[name].dropna().unique())) for name in inputs if X[name].dtype != float}
    coded = {
        name: X[name].map({text: code for code, text in enumerate(known)})
        for name, known in categories.items()
    }
    by_codes = {
        code_column(code): code_values(code, tests.beams) for code in codes if tests.beams is not None
    }
    problem = Problem(
        X.assign(**coded, **by_codes).astype(float),
        tests.rows[target].to_numpy(dtype=float),
        tests.rows["programme"],
        target,
        tuple(inputs),
        categories,
        tuple(name for name in inputs if USER + name in tests.rows),
        is_force,
    )
    return replace(tests, remarks=tests.remarks + objections.check_inputs(problem, candidates)), problem
