"""Flags on the tests that are no fair trial of a model: duplicates, those it has seen, and those that bent."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core.arrays import Notes
from shearcast.core.notes import as_text
from shearcast.core.traceable import columns as as_columns
from shearcast.databases.fingerprints import recognised
from shearcast.equations.parts import flexure
from shearcast.learn.hybrid.prepared import analysis_inputs
from shearcast.learn.scoring.trial import FEWEST_FAIR, Trial
from shearcast.learn.storage import cards, store
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.models.protocol import Model
from shearcast.models.registry import Trained
from shearcast.tables.mixes import OUTPUTS
from shearcast.tables.table import Table

DUPLICATE, BUILT_IN, TRAINED_ON, BENDING = "duplicate", "built in", "trained on", "bending"
"""The kinds of flag on a test."""
NEAR_BENDING = 0.95
"""A test that reached this share of its calculated bending strength may have been limited by it."""
BEHIND_CONSTANTS = "megahed2024"
"""The source of the constants that come with the package, as a card names it."""


def card_fingerprints(card: dict[str, Any]) -> list[str]:
    """Of the tests that a stored model was trained on, and of those behind its priors.

    A card that names Megahed's beams and has no fingerprints takes those of the shipped `hybrid`'s priors.
    """
    entries = cards.training_entries(card)
    prints = [digest for part in (card, *entries) for digest in part.get("tests", ())]
    sources = {*card.get("constants_from", ()), *(name for entry in entries for name in entry["credit"])}
    if not prints and BEHIND_CONSTANTS in sources:
        return list(cards.read_card(store.SHIPPED / "hybrid")["tests"])
    return prints


def model_fingerprints(model: Model) -> Collection[str]:
    if isinstance(model, Trained):
        return card_fingerprints(cards.read_card(model.folder))
    return getattr(model, "fingerprints", ())


def as_results(tests: pd.DataFrame, target: str) -> pd.DataFrame:
    """With `target` in the place of the usual result, by which duplicates and fingerprints know a test."""
    if target in ("V_test_kN", *OUTPUTS) and ("d_mm" in tests) == (target == "V_test_kN"):
        return tests
    return tests.assign(**{"V_test_kN" if "d_mm" in tests else "ft_MPa": tests[target]})


def learned_by(tests: pd.DataFrame, prints: Mapping[str, Collection[str]]) -> pd.DataFrame:
    """Whether a model learned from each test; a column for each of the models that learned from any."""
    learned = pd.DataFrame({name: recognised(tests, known) for name, known in prints.items()}, tests.index)
    return learned.loc[:, learned.any()]


def trained_on(learned: pd.DataFrame) -> pd.Series:
    """`learned_by` in words, for the tests that any model learned from."""
    seen = learned[learned.any(axis=1)]
    words = [f"{TRAINED_ON} by {', '.join(seen.columns[row])}" for row in seen.to_numpy(dtype=bool)]
    return pd.Series(words, seen.index, dtype=str)


def already_seen(
    tests: pd.DataFrame, databases: Sequence[str], model: str, models: Path | None, learned: pd.DataFrame
) -> dict[str, pd.Series]:
    """The tests that are built in, or in the study that trained `model`, or that any model has `learned` from."""
    from shearcast.databases import same_tests
    from shearcast.databases.assemble import builtin
    from shearcast.databases.registry import BUILT_IN_KINDS

    lists = [
        builtin(name).rows.assign(flag=BUILT_IN) for name in databases if name in (*BUILT_IN_KINDS, "tension")
    ]
    if (folder := store.find(model, models)) and not folder.is_relative_to(store.SHIPPED):
        paths = (folder.parent.parent / "data" / "processed" / f"{name}.csv" for name in databases)
        lists += [pd.read_csv(path).assign(flag=TRAINED_ON) for path in paths if path.exists()]
    known = pd.concat(lists, ignore_index=True)
    matches = same_tests.matches(
        tests, known, same_tests.BETWEEN_TABLES if "d_mm" in tests else same_tests.MIXES
    )
    words = matches.map(known["flag"] + " as " + known["id"].astype(str) + " of " + known["source"])
    seen = {flag: words[matches.map(known["flag"]) == flag] for flag in (BUILT_IN, TRAINED_ON)}
    others = trained_on(learned).drop(index=matches.index, errors="ignore")
    seen[TRAINED_ON] = seen[TRAINED_ON].astype(str).combine_first(others)
    return seen


def duplicates(tests: pd.DataFrame) -> pd.Series:
    """The rows that ingest would drop as copies, and those that it would list as twins."""
    from shearcast.databases import duplicates as copied

    copies = copied.originals(tests.assign(source=""), "d_mm" not in tests)
    first = copies.combine_first(copied.equals(tests)).astype(int)
    return f"{DUPLICATE} of " + first.map(tests["id"]).astype(str) + " in row " + first.astype(str)


def near_bending(table: Table, tests: pd.DataFrame, models: Path | None) -> pd.Series:
    beams = beams_with_mixes(table, tests, models)
    # The moment is taken at the loading plate's edge, and a deep beam's horizontal web bars help to carry it.
    moment = beams.V_test * (beams.a - np.nan_to_num(beams.plate) / 2)
    web_bars = beams.rho_h * beams.fyh * beams.bw * beams.d**2 / 3
    reached = moment >= NEAR_BENDING * (
        web_bars + np.asarray(flexure.bending(np, as_columns(analysis_inputs(beams))))
    )
    guessed = np.isnan(beams.fy) & (beams.As > 0)
    notes: Notes = {
        f"{BENDING}: the test reached the flexural strength": reached & ~guessed,
        f"{BENDING}: the test reached the flexural strength, if fy is 500 MPa": reached
        & guessed
        & tests["failure_mode"].isna().to_numpy(),
    }
    return pd.Series(as_text(notes, len(tests)), tests.index)


def flagged(tests: pd.DataFrame, flags: Mapping[str, pd.Series]) -> pd.DataFrame:
    """With all the words in `flags`, and a column of truth values for each kind of flag."""
    text = pd.Series("", tests.index, dtype=str)
    for flag in flags.values():
        text = (text + "; " + flag.astype(str).reindex(tests.index).fillna("")).str.strip("; ")
    kinds = {kind: flag.reindex(tests.index).fillna("") != "" for kind, flag in flags.items()}
    return tests.assign(flags=text, **kinds)


def findings(trial: Trial) -> list[str]:
    """What a reader of the scores must know about the tests."""
    flags, lines = trial.tests["flags"], []
    for flag, what in {
        DUPLICATE: "are duplicates of an earlier row",
        BUILT_IN: "are also built in, so they are no fair trial of the learned models",
        TRAINED_ON: "are in a trained or a fitted model's own data, so they are no fair trial of it",
        BENDING: "may have been limited by bending, not shear",
    }.items():
        if flag in trial.tests and len(names := trial.tests.loc[trial.tests[flag], "id"]):
            some = ", ".join(names.iloc[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")
            lines.append(f"{len(names)} of {len(flags)} tests {what}: {some}")
    if lines and (flags == "").sum() < FEWEST_FAIR:
        lines.append("Too few tests are without a flag, so the rank counts the flagged ones too")
        if informed := [name for name in trial.informed if name in trial.predicted]:
            lines.append(f"No rank is given to a model that learned from these tests: {', '.join(informed)}")
    elif lines:
        lines.append(
            "Flagged tests count in each model's own scores, but not in the shared scores and the rank"
        )
    return lines
