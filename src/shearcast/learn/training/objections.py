"""What is refused before anything is fitted: too few tests, a useless input, or one that gives the target away."""

from collections.abc import Collection, Iterator

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError, shortened
from shearcast.learn.training.encoding import learnable, of_one_programme
from shearcast.learn.training.inputs import varies
from shearcast.learn.training.problem import Problem
from shearcast.members.units import FACTORS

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


def check_not_target(target: str, inputs: Collection[str]) -> None:
    if target in inputs:
        raise InputError(
            f"the input {target} holds the target. A new test would not have it, so leave it out"
        )


def _scatter(values: FloatArray, sizes: FloatArray) -> float:
    """Of what a power law in the sizes leaves unexplained."""
    design = np.column_stack([np.ones(len(values)), sizes])
    fitted, _, rank, _ = np.linalg.lstsq(design, values)
    return float(np.sqrt(np.sum((values - design @ fitted) ** 2) / max(len(values) - rank, 1)))


def _forms(given: FloatArray, y: FloatArray) -> Iterator[FloatArray]:
    """What the logarithm of the target would hold of an input that was worked out from it."""
    yield from (given, np.log(10) * given)
    # The target itself, or its ratio to a formula; and its error against one, as a share or in percent.
    for ratio in (np.abs(given), *(1 + share * given for share in (1, -1, 0.01, -0.01))):
        yield from (np.log(ratio), -np.log(ratio))
    # That error in the target's unit, or in kips. A far larger number would only drown the target's scatter.
    for scale in (1, FACTORS["kN"]["kip"]):
        if np.median(np.abs(scale * given / y)) < 1:
            yield from (np.log(y / (y - scale * given)), np.log(y / (y + scale * given)))


def _holds_target(values: pd.Series, problem: Problem, sizes: pd.DataFrame) -> bool:
    """Whether it is the target in another unit or form, such as a total load, a moment or a stress."""
    known = (values.notna() & (sizes > 0).all(axis=1)).to_numpy()
    if known.sum() < FEWEST_OUTSIDE:
        return False
    given, y, logs = values[known].to_numpy(), problem.y[known], np.log(sizes[known].to_numpy())
    # A plain multiple may differ between programmes, as a load does with the way of loading.
    multiples = pd.Series(given / y).groupby(problem.groups[known].to_numpy())
    spans = (multiples.max() - multiples.min()) / multiples.mean().abs()
    results = pd.Series(y).groupby(multiples.ngroup())
    is_telling = (results.max() > (1 + 4 * ROUNDING) * results.min()).to_numpy()
    if np.ptp(given / y) < ROUNDING * np.abs(given / y).mean() or (
        (multiples.size()[is_telling] - 1).sum() >= FEWEST_OUTSIDE and (spans[is_telling] < ROUNDING).all()
    ):
        return True
    # Few tests, or a target that the sizes explain, can show no more than that.
    if (alone := _scatter(np.log(y), logs)) < ROUNDING or len(y) < FEWEST_TESTS:
        return False
    with np.errstate(all="ignore"):
        forms = [form for form in _forms(given, y) if np.isfinite(form).all()]
    return any(_scatter(np.log(y) - form, logs) < min(ROUNDING, alone / 4) for form in forms)


def _of_categories(name: str, problem: Problem) -> list[str]:
    codes, words = problem.X[name], problem.categories[name]
    learned = learnable(codes, problem.groups)
    if len(learned) > MOST_CATEGORIES:
        raise InputError(
            f"the input {name} has {len(words)} categories, and at most {MOST_CATEGORIES} can be learned"
        )
    counts = ", ".join(f"{words[int(code)]} ({count})" for code, count in codes.value_counts().items())
    remarks = [f"{name} is read as categories: {shortened(counts, 200)}"]
    if alone := of_one_programme(codes, problem.groups):
        remarks.append(
            f"In {name}, {shortened(', '.join(words[int(code)] for code in alone), 120)} cannot be told from one "
            f"laboratory{'' if alone[0] in learned else ', and no effect is learned'}; such beams count as out of range"
        )
    return remarks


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
            remarks.append(
                f"{name} is empty in {gaps} of the tests; each fold fills that from its training tests"
            )
        if name in problem.categories:
            remarks += _of_categories(name, problem)
        elif name in problem.user_columns and _holds_target(values, problem, sizes):
            raise InputError(
                f"the input {name} holds the target {problem.target}, or another form of it such as a load or a "
                "stress. A new test would not have it, so leave it out"
            )
        elif name in problem.user_columns and (values.groupby(problem.groups).nunique() <= 1).all():
            remarks.append(
                f"{name} is constant within each programme, so its effect may be the laboratories'"
            )
    return remarks
