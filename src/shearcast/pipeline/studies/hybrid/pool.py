"""Every kind of test in one table, and predictions of each made without its programme."""

import copy
import re
import unicodedata
from dataclasses import replace

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray, FloatArray, IntArray
from shearcast.core.errors import InputError
from shearcast.core.parallel import in_parallel, one_thread
from shearcast.core.params import Hybrid, Unseen
from shearcast.core.traceable import columns
from shearcast.databases.fingerprints import recognised
from shearcast.databases.kinds import KINDS, SFRC, UHPC
from shearcast.databases.registry import BUILT_IN_SOURCES, COMPILATIONS, HELD_OUT
from shearcast.databases.sources.published import mid_range_beams
from shearcast.learn.dataset import Dataset
from shearcast.learn.hybrid.failure import Failure
from shearcast.learn.hybrid.fitting import COMPILATION, VAGUENESS, UnifiedLearner
from shearcast.learn.hybrid.table import own_table
from shearcast.learn.hybrid.unified import Unified
from shearcast.learn.scoring.evaluate import unseen_splits
from shearcast.learn.scoring.metrics import Scores, bootstrap, interval_scores, repeated_scores
from shearcast.learn.scoring.splits import Split
from shearcast.members.beams import Beams
from shearcast.pipeline.studies.data import databases
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.table import frame_sheet, parse

RANGES = "programme_ranges"
RANGE_VAGUENESS = 0.15
"""The deviation of the logarithm that comes of letting one beam stand for a programme's whole range."""
RANGE_ASSUMED = "Vf_pct a_mm fc_MPa bf_top_mm fpe_MPa"
SAME_LABORATORY = {"meszoly": "reliability ref. 42", "hung": "bermudez", "cuenca": "cuenca2018"}
"""Programmes that go under another name in the tests, or in another paper's table."""
RESULTS = ("V_kN", "lo_kN", "hi_kN", "doubt")
"""The last is the deviation from unmeasured inputs. The fields of a `Failure` follow them."""


def _first_author(programme: str) -> str:
    plain = unicodedata.normalize("NFKD", programme).encode("ascii", "ignore").decode().lower()
    return re.split(r"[\s,]", plain.strip())[0]


def _programme_rows() -> pd.DataFrame:
    """Each published programme as one beam, with the geometric mean of its lowest and highest test."""
    table = mid_range_beams()
    rows = parse(frame_sheet(table.drop(columns=["tested_low", "tested_high"])), BEAM).values
    authors = table["id"].map(_first_author)
    return rows.reset_index(drop=True).assign(
        V_test_kN=np.sqrt(table["tested_low"] * table["tested_high"]),
        tested_low=table["tested_low"],
        tested_high=table["tested_high"],
        programme=authors.replace({"hung": SAME_LABORATORY["hung"]}),
        assumed=RANGE_ASSUMED,
        source=RANGES,
    )


def pooled() -> Dataset:
    """The rows have the columns `database` and `compilation`. The published ranges go with the built-in tests."""
    parts = {name: rows for name in (*KINDS, HELD_OUT) if len(rows := databases.read_database(name))}
    if "uhpc" not in parts or "rc" not in parts:
        raise InputError("the recommended model needs UHPC beams and slender RC beams; a database is empty")
    if (parts["uhpc"]["source"] == "uhpc_papers").any():
        parts[RANGES] = _programme_rows()
    rows = pd.concat([each.assign(database=name) for name, each in parts.items()], ignore_index=True)
    rows[COMPILATION] = rows["source"].replace(COMPILATIONS)
    X = own_table(Beams.from_values(rows)).assign(
        **{
            VAGUENESS: RANGE_VAGUENESS * (rows["database"] == RANGES),
            COMPILATION: pd.factorize(rows[COMPILATION])[0] + 0.0,
        }
    )
    return Dataset("beams", X, rows[["V_test_kN"]].astype(float), rows)


def part(data: Dataset, rows: BoolArray, name: str = "") -> Dataset:
    X, targets, own = (each[rows].reset_index(drop=True) for each in (data.X, data.targets, data.rows))
    return replace(data, name=name or data.name, X=X, targets=targets, rows=own)


def _related(rows: pd.DataFrame) -> pd.DataFrame:
    """Pairs of a published range's programme and a programme of tests that may be the same laboratory's."""
    is_range = rows["database"] == RANGES
    fibrous = rows.loc[
        rows["database"].isin([UHPC.name, SFRC.name]), ["programme", "source"]
    ].drop_duplicates()
    pairs = [
        (author, programme)
        for author in rows.loc[is_range, "programme"].unique()
        for programme, source in fibrous.itertuples(index=False)
        if author == _first_author(programme) or SAME_LABORATORY.get(author) in (programme.lower(), source)
    ]
    return pd.DataFrame(pairs, columns=["range", "tests"])


def folds(data: Dataset, unseen: Unseen) -> list[list[Split]]:
    """Each database keeps the folds on which its other models are scored. No programme is on both sides."""
    related, database, plans = _related(data.rows), data.rows["database"].to_numpy(), []
    for name in pd.unique(database):
        own = part(data, database == name)
        whole = [[Split(np.arange(0), np.arange(len(own)))]]
        plans.append(
            (
                np.flatnonzero(database == name),
                unseen_splits(own, unseen) if own.groups.nunique() > 1 else whole,
            )
        )

    def split(repeat: int, fold: int) -> Split:
        splits = [(rows, plan[repeat % len(plan)]) for rows, plan in plans]
        test = np.concatenate([rows[each[fold].test] for rows, each in splits if fold < len(each)])
        left_out = set(data.groups.iloc[test])
        left_out |= {
            each for pair in related.itertuples(index=False) if left_out & set(pair) for each in pair
        }
        return Split(np.flatnonzero(~data.groups.isin(left_out)), test)

    count = max(len(plan[0]) for _, plan in plans)
    return [[split(repeat, fold) for fold in range(count)] for repeat in range(max(len(p) for _, p in plans))]


def results(model: Unified, X: pd.DataFrame) -> FloatArray:
    answer = model.answer(np, columns(X))
    return np.column_stack([*answer[:3], np.sqrt(sum(answer.doubts.values())), *answer.failure])


def failure_of(results: FloatArray) -> Failure:
    *loads, knows_bars = results[:, len(RESULTS) :].T
    return Failure._make([*loads, knows_bars > 0])


def behind_priors(learner: UnifiedLearner, data: Dataset) -> BoolArray:
    """The tests that the learner's priors were fitted on. The built-in ones were left out of that fit."""
    is_added = ~data.rows["source"].isin([*BUILT_IN_SOURCES, RANGES])
    return (is_added & recognised(data.rows, learner.fingerprints)).to_numpy()


def _trained(learner: UnifiedLearner, data: Dataset, rows: IntArray) -> Unified:
    with one_thread():
        return copy.copy(learner).fit(data.X.iloc[rows], data.y[rows], data.groups.iloc[rows]).model


def fitted(learner: UnifiedLearner, data: Dataset, split: Split) -> tuple[FloatArray, Unified]:
    """`RESULTS` for the split's test rows, and the model of its training rows.

    A test behind the priors counts through them alone. Its programme is not new to them, so it is predicted by a
    second model, whose priors owe nothing to any test.
    """
    is_behind = behind_priors(learner, data)
    model = _trained(learner, data, split.train[~is_behind[split.train]])
    predicted = results(model, data.X.iloc[split.test])
    is_seen = data.groups.isin(data.groups[is_behind]).to_numpy()[split.test]
    if is_seen.any():
        uninformed = _trained(UnifiedLearner(), data, split.train)
        predicted[is_seen] = results(uninformed, data.X.iloc[split.test[is_seen]])
    return predicted, model


def left_out(learner: UnifiedLearner, data: Dataset, unseen: Unseen) -> tuple[FloatArray, Unified]:
    """`RESULTS` for each repeat and row, and the model that is fitted on all rows."""
    plan, everything = folds(data, unseen), np.arange(len(data))
    splits = [Split(everything, everything[:1]), *(split for repeat in plan for split in repeat)]
    (_, model), *rest = in_parallel(
        fitted, [(learner, data, each) for each in splits], "Fitting on all beams"
    )
    found, each = np.full((len(plan), len(data), len(RESULTS) + len(Failure._fields)), np.nan), iter(rest)
    for repeat, splits in enumerate(plan):
        for split in splits:
            found[repeat, split.test] = next(each)[0]
    return found, model


def scored(data: Dataset, found: FloatArray, settings: Hybrid) -> Scores:
    """From `RESULTS` for each repeat and row."""
    spread = bootstrap(data.y, found[..., 0], data.groups, settings.bootstrap, settings.seed)
    spread["below"] = float(np.mean(data.y < found[..., 1]))
    return repeated_scores(data.y, found[..., 0]) | spread | interval_scores(data.y, found[..., 1:3])
