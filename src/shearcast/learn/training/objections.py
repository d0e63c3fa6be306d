"""What is refused before anything is fitted: too few tests, a useless input, or one that gives the target away."""

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError, shortened
from shearcast.learn.training.encoding import learnable
from shearcast.learn.training.inputs import varies
from shearcast.learn.training.problem import Problem

FEWEST_TESTS, FEWEST_PROGRAMMES, FEWEST_OUTSIDE = 15, 3, 6
"""The last is of the tests outside the largest programme, which are all that there is to predict it from."""
MOST_TESTS, MOST_INPUTS, MOST_CATEGORIES = 100_000, 50, 50
SIZES = ("bw_mm", "h_mm", "d_mm", "a_mm", "fc_MPa", "rho_w_pct")
"""With powers of these a force becomes a moment, a stress, or a normalised stress."""
ROUNDING = 0.03
"""The scatter that rounding can leave between a result and another form of it."""


class TooFewTests(InputError):
    """Nothing is wrong with the tests, but more are needed."""


def check_size(groups: pd.Series) -> None:
    if len(groups) > MOST_TESTS:
        raise InputError(f"there are {len(groups):,} tests, and training takes at most {MOST_TESTS:,}")
    if len(groups) < FEWEST_TESTS:
        raise TooFewTests(f"training needs at least {FEWEST_TESTS} usable tests, and there are {len(groups)}")
    advice = "Add tests from other laboratories, or name the column of programmes with --group"
    if groups.nunique() < FEWEST_PROGRAMMES:
        raise TooFewTests(
            f"a score on unseen programmes needs at least {FEWEST_PROGRAMMES} programmes, and there "
            f"{'is only one' if groups.nunique() == 1 else 'are only two'}. {advice}"
        )
    sizes = groups.value_counts()
    if (outside := len(groups) - sizes.iloc[0]) < FEWEST_OUTSIDE:
        raise TooFewTests(
            f"only {outside} tests lie outside the programme {sizes.index[0]}, too few to predict it from. {advice}"
        )


def _scatter(values: FloatArray, sizes: FloatArray) -> float:
    """Of what a power law in the sizes leaves unexplained."""
    design = np.column_stack([np.ones(len(values)), sizes])
    fitted, _, rank, _ = np.linalg.lstsq(design, values)
    return float(np.sqrt(np.sum((values - design @ fitted) ** 2) / max(len(values) - rank, 1)))


def _holds_target(values: pd.Series, y: FloatArray, sizes: pd.DataFrame) -> bool:
    """Whether it is the target in another unit or form, such as a total load, a moment or a stress."""
    known = (values.notna() & (sizes > 0).all(axis=1)).to_numpy()
    if known.sum() < FEWEST_OUTSIDE:
        return False
    given, logs = values[known].to_numpy(), np.log(sizes[known].to_numpy())
    target = np.log(y[known])
    # Few tests, or a target that the sizes explain, can only show a plain multiple of it.
    if (alone := _scatter(target, logs)) < ROUNDING or len(target) < FEWEST_TESTS:
        return bool(np.ptp(given / y[known]) < ROUNDING * np.abs(given / y[known]).mean())
    # The input itself may be a logarithm already.
    with np.errstate(all="ignore"):
        forms = [np.log(np.abs(given)), -np.log(np.abs(given)), given, np.log(10) * given]
    return any(
        _scatter(target - form, logs) < min(ROUNDING, alone / 4) for form in forms if np.isfinite(form).all()
    )


def check_inputs(problem: Problem, candidates: pd.DataFrame) -> list[str]:
    """Gives what the user should know of the inputs that pass."""
    if not problem.inputs:
        raise InputError("the tests differ in none of the usual inputs; name others with --input")
    if len(problem.inputs) > MOST_INPUTS:
        raise InputError(f"there are {len(problem.inputs)} inputs, and training takes at most {MOST_INPUTS}")
    if not varies(pd.Series(problem.y)):
        raise InputError(f"the target {problem.target} is constant, so there is nothing to learn")
    sizes, remarks = candidates.filter(SIZES).select_dtypes(float), []
    for name in problem.inputs:
        values = problem.X[name]
        if not varies(values):
            how = "is constant" if values.notna().any() else "is empty"
            raise InputError(f"the input {name} {how} in these tests, so nothing can be learned from it")
        if gaps := int(values.isna().sum()):
            remarks.append(f"{name} is empty in {gaps} tests; each fold fills that from its training tests")
        if name in problem.categories:
            count = len(learnable(values, problem.groups))
            if count > MOST_CATEGORIES:
                raise InputError(
                    f"the input {name} has {values.nunique()} categories, and at most {MOST_CATEGORIES} can be learned"
                )
            counts = values.value_counts()
            listed = ", ".join(f"{problem.categories[name][int(code)]} ({n})" for code, n in counts.items())
            remarks.append(f"{name} is read as categories: {shortened(listed, 200)}")
            if alone := values.nunique() - count:
                remarks.append(
                    f"{alone} of the {values.nunique()} categories of {name} only name a programme, so their effect "
                    "cannot be told from the laboratory's, and is not learned"
                )
        elif name in problem.user_columns and _holds_target(values, problem.y, sizes):
            raise InputError(
                f"the input {name} holds the target {problem.target}, or another form of it such as a load or a "
                "stress. A new test would not have it, so leave it out"
            )
        elif name in problem.user_columns and (values.groupby(problem.groups).nunique() <= 1).all():
            remarks.append(
                f"{name} is constant within each programme, so its effect may be the laboratories'"
            )
    return remarks
