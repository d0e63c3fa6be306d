"""Whether a column that is not read explains why tests differ from what the mechanics expect."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray, IntArray
from shearcast.tables.columns import numbers
from shearcast.tables.stand_ins import bar_marks
from shearcast.tables.user_columns import categories

CHANCE = 0.01
"""How often chance alone may single out any of a table's columns."""
LEAST_FACTOR = 1.2
"""Between the rows that a column raises most and those that it lowers most."""
SHARED = 0.6
"""The share of a log ratio's variance that its programme's siblings share. Real databases have 0.35 to 0.7."""
USUAL_SCATTER, ITS_WEIGHT = 0.12, 3
"""Of log ratios among siblings, and as how many tests that counts. It steadies the scatter of a small table."""
MOST_LEVELS = 10
TRENDS_FROM = 50
"""So many tests show the mechanics' own trends, which a column that follows an input would take the credit for."""
TRENDS = ["bw_mm", "d_mm", "a_mm", "fc_MPa", "As_mm2"]
FAR_OFF = 1.35
"""The median ratio, either way, from which something that all tests have may be the cause."""


class Effect(NamedTuple):
    chance: float
    """That a column without any effect would seem to have as much."""
    factor: float
    share: float
    """Of the variance of the log ratios."""


def _amount(text: str) -> float:
    """The steel in a bar mark, or else the first number in a text."""
    stirrups = bar_marks.stirrup(text)
    bars = sum(count * area for count, area in bar_marks.bar_groups(text))
    digits = re.search(r"[0-9]+(\.[0-9]+)?", text.replace(",", "."))
    amounts = (stirrups.Av_leg_mm2 / stirrups.s_mm, bars, float(digits[0]) if digits else np.nan)
    return next((amount for amount in amounts if np.isfinite(amount)), np.nan)


def _descriptions(cells: pd.Series) -> Iterator[FloatArray]:
    """A column as regressors: its amounts by rank, with none as a level of its own; and its categories."""
    text = categories(cells).fillna("")
    amounts = pd.to_numeric(text.str.replace(",", "."), errors="coerce")
    words = text[amounts.isna()]
    amounts = amounts.fillna(words.map({word: _amount(word) for word in words.unique()}))
    if (ranks := amounts.where(amounts != 0).rank(pct=True)).notna().any():
        yield np.column_stack([ranks.notna(), ranks.fillna(0)])
    counts = text.value_counts()
    levels = counts.index[(counts > 1) | (counts.index == "")][:MOST_LEVELS]
    if len(levels) and (words.ne("").any() or 2 < ranks.nunique() <= MOST_LEVELS):
        yield np.column_stack([text == level for level in levels])


def _independent(values: FloatArray, programmes: IntArray) -> FloatArray:
    """Less as much of each programme's mean as its siblings share, which makes their errors independent."""
    frame, sizes = pd.DataFrame(values), np.bincount(programmes)[programmes]
    part = 1 - (1 + sizes * SHARED / (1 - SHARED)) ** -0.5
    return values - part[:, None] * frame.groupby(programmes).transform("mean").to_numpy()


def _effect(regressors: FloatArray, ratios: FloatArray, programmes: IntArray) -> Effect:
    """By generalised least squares, and an F test against a constant ratio."""
    from scipy.special import fdtrc

    design = np.column_stack([np.ones(len(ratios)), regressors])
    x, y = _independent(design, programmes), _independent(ratios[:, None], programmes)[:, 0]
    slopes, _, rank, _ = np.linalg.lstsq(x, y)
    if rank < 2:
        return Effect(1.0, 1.0, 0.0)
    left, whole = np.sum((y - x @ slopes) ** 2), y @ y - (x[:, 0] @ y) ** 2 / (x[:, 0] @ x[:, 0])
    freedom = len(y) - rank + ITS_WEIGHT
    variance = (left + ITS_WEIGHT * USUAL_SCATTER**2) / freedom
    chance = fdtrc(rank - 1, freedom, np.maximum(whole - left, 0) / (rank - 1) / variance)
    unexplained = ratios - design @ np.linalg.lstsq(design, ratios)[0]
    share = 1 - unexplained.var() / max(float(ratios.var()), 1e-12)
    return Effect(float(chance), float(np.exp(np.ptp(design @ slopes))), float(share))


def _beyond_inputs(logs: FloatArray, tests: pd.DataFrame) -> FloatArray:
    """What a power law of the main inputs leaves of these logarithms."""
    inputs = np.log(tests.filter(TRENDS).where(lambda values: values > 0)).dropna(axis=1)
    design = np.column_stack([np.ones(len(logs)), inputs])
    return logs - design @ np.linalg.lstsq(design, logs)[0]


def restates_result(cells: pd.Series, tests: pd.DataFrame) -> bool:
    """Whether a column is the tested shear in another form, such as a load, or a stress over the root of f'c."""
    amounts = pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float)
    if (
        "V_test_kN" not in tests
        or len(tests) <= 2 * len(TRENDS)
        or not (np.isfinite(amounts) & (amounts > 0)).all()
    ):
        return False
    results = np.log(tests["V_test_kN"].to_numpy())
    return bool(
        _beyond_inputs(np.log(amounts) - results, tests).std() < 0.1 * _beyond_inputs(results, tests).std()
    )


def may_shift_all(cells: pd.Series) -> bool:
    """Whether every test has the same value, or stirrups by their mark."""
    texts = categories(cells).fillna("").unique()
    is_constant = len(texts) == 1 and texts[0] not in numbers.MISSING and _amount(texts[0]) != 0
    return is_constant or all(bar_marks.stirrup(text).s_mm > 0 for text in texts)


def effects(columns: Mapping[str, pd.Series], ratios: pd.Series, tests: pd.DataFrame) -> dict[str, Effect]:
    """The columns that explain the log `ratios` of the `tests`, by more than chance and by enough to matter."""
    groups = pd.factorize(tests["programme"], use_na_sentinel=False)[0]
    residuals = _beyond_inputs(ratios.to_numpy(), tests) if len(ratios) >= TRENDS_FROM else ratios.to_numpy()
    tried = [
        (header, _effect(regressors, residuals, groups))
        for header, cells in columns.items()
        for regressors in _descriptions(cells)
    ]
    count = sum(effect.factor > 1 for _, effect in tried)
    explaining: dict[str, Effect] = {}
    for header, effect in tried:
        if effect.chance * count < CHANCE and effect.factor >= LEAST_FACTOR:
            explaining.setdefault(header, effect)
    return explaining
