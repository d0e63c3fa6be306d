"""A model's card: what the model is, what it learned from, and how far to trust it."""

from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.files import read_json
from shearcast.databases.fingerprints import fingerprints
from shearcast.databases.provenance import groups_of, has_assumed_inputs
from shearcast.learn.dataset import Dataset
from shearcast.members.units import split_unit

FORMAT_VERSION = 4
"""From 2 on, a native file holds all its constants; those of version 1 are in `archive.RELEASED`. From 3 on, a
model may have no other file than its ONNX file. From 4 on, a model from `train` or `fit` has learned with the
tensile estimate that knows the fibres."""
CARD, ONNX, STANDALONE = "card.json", "model.onnx", "standalone.onnx"
FIRST_HYBRID = "hybrid.npz"
"""The native file of the first release's `hybrid`, which has no loader."""
HYBRIDS = (FIRST_HYBRID, "unified.npz")
LOADERS = {
    "model.ubj": ("shearcast.learn.learners.boosted", "Boosted"),
    "model.skops": ("shearcast.learn.learners.regressor", "Regressor"),
    "model.npz": ("shearcast.learn.tension.network", "Network"),
    "unified.npz": ("shearcast.learn.hybrid.unified", "Unified"),
    "monotone.ubj": ("shearcast.learn.learners.monotone", "Monotone"),
    "composite.npz": ("shearcast.learn.tension.average", "Average"),
}
"""Module and class for each native file; only the one that is needed gets imported."""


def _input_entry(values: pd.Series) -> dict[str, Any]:
    optional = str(values.name).endswith("_mm") and (values == 0).any() and (values > 0).any()
    covered = values[values > 0] if optional else values
    name = str(values.name)
    return {
        "name": name,
        "unit": split_unit(name)[1],
        "min": covered.min(),
        "max": covered.max(),
        "zero": optional,
    }


def input_entries(X: pd.DataFrame, optional: Collection[str] = ()) -> list[dict[str, Any]]:
    return [_input_entry(X[column]) | ({"optional": True} if column in optional else {}) for column in X]


def training_entry(data: Dataset, credits: dict[str, str]) -> dict[str, Any]:
    return {
        "database": data.name,
        "digest": data.digest,
        "rows": len(data),
        "rows_with_assumed_cells": int(has_assumed_inputs(data.rows).sum()),
        "programmes": data.groups.nunique(),
        "groups": groups_of(data.rows),
        "credit": {source: credits[source] for source in data.rows["source"].unique()},
        "tests": fingerprints(data.rows),
    }


def training_entries(card: dict[str, Any]) -> list[dict[str, Any]]:
    """A card has one entry, or one for each database."""
    data = card["training_data"]
    return [data] if "digest" in data else list(data.values())


def _soundness(card: dict[str, Any]) -> Iterator[tuple[str, bool]]:
    def entries(part: str, *keys: str) -> bool:
        listed = card.get(part)
        return (
            isinstance(listed, list)
            and bool(listed)
            and all(isinstance(each, dict) and each.keys() >= set(keys) for each in listed)
        )

    yield "file", str(card.get("file")) in (*LOADERS, FIRST_HYBRID, ONNX)
    yield "sha256", isinstance(card.get("sha256"), str)
    yield "name", isinstance(card.get("name"), str)
    yield "inputs", entries("inputs", "name", "min", "max", "zero")
    yield "outputs", entries("outputs", "name", *(() if "scores" in card else ("interval", "scores")))
    for graph in ("onnx", "standalone"):
        yield graph, graph not in card or (isinstance(card[graph], dict) and "sha256" in card[graph])
    yield (
        "tested_ranges",
        card["file"] not in HYBRIDS or isinstance(card.get("tested_ranges"), dict),
    )


def read_card(folder: Path) -> dict[str, Any]:
    try:
        card = read_json(folder / CARD)
        version = card["format_version"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{folder / CARD}: not a readable model card ({error}); run `dvc repro`") from None
    if version not in range(1, FORMAT_VERSION + 1):
        raise InputError(f"{folder / CARD}: format version {version} is not known here; upgrade Shearcast")
    if damage := next((part for part, is_sound in _soundness(card) if not is_sound), None):
        raise InputError(f"{folder / CARD}: damaged, its {damage} cannot be used; run `dvc repro`")
    return card
