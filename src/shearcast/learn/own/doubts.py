"""Where a model that comes from a user's tests gives no value, and where it is out of its range."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from shearcast.core.arrays import Notes
from shearcast.core.errors import shortened
from shearcast.core.notes import Kind, Note, anywhere, assumed, only
from shearcast.equations import actions
from shearcast.equations.equation import Capacity, Options
from shearcast.equations.scope import outside
from shearcast.learn.own import variables
from shearcast.members.beams import Beams

COUNTED = {"N_kN": actions.AXIAL, "Vp_kN": actions.LIFT}
Ranges = Mapping[str, tuple[float, float]]


def _in_range(result: Capacity) -> Capacity:
    """Every note on such a value is a doubt of it."""
    return replace(result, in_range=np.isfinite(result.V) & ~anywhere(result.notes, len(result.V)))


def with_input_doubts(result: Capacity, given: pd.DataFrame, inputs: Sequence[Mapping[str, Any]]) -> Capacity:
    """`given` are the cells behind the result, and `inputs` their entries, as a card has them."""
    beyond: Notes = {}
    refusals: Notes = {}
    for entry in inputs:
        name = entry["name"]
        cells = given[name] if name in given else pd.Series(np.nan, given.index)
        if entry.get("gaps") and name in given:
            beyond[assumed(name, "as in a usual test")] = cells.isna().to_numpy()
        else:
            refusals[f"the model needs {name}"] = cells.isna().to_numpy()
        if "codes" not in entry:
            beyond |= outside(name, cells.to_numpy(dtype=float), entry["min"], entry["max"])
            continue
        alone = Note(f"only one programme tested this category of {name}", Kind.OUTSIDE, name)
        beyond[alone] = cells.isin(entry.get("of_one_programme", ())).to_numpy()
        known = shortened(", ".join(entry["codes"]), 120)
        refusals[f"{name} has an unknown category (the model knows {known})"] = (
            cells.notna() & ~cells.isin(list(entry["codes"]))
        ).to_numpy()
    refusals["the model gives no positive value"] = ~(result.V > 0) | np.isinf(result.V)
    return _in_range(replace(result, notes=beyond).refusing(refusals))


def _unlike_the_tests(ours: pd.DataFrame, also_tested: Ranges) -> Notes:
    notes: Notes = {}
    for name, (low, high) in also_tested.items():
        tested = f"{low:.4g} to {high:.4g}" if low < high else f"{low:.4g}"
        note = Note(f"{name} is no input, and lies outside the tests' {tested}", Kind.OUTSIDE, name)
        notes[note] = anywhere(outside(name, ours[name].to_numpy(), low, high), len(ours))
    return notes


def with_mix_doubts(result: Capacity, mixes: pd.DataFrame, also_tested: Ranges) -> Capacity:
    """With the doubts that a mix raises in what the model has no input for."""
    notes = only(_unlike_the_tests(mixes, also_tested), np.isfinite(result.V))
    return _in_range(replace(result, notes=result.notes | notes))


def with_beam_doubts(
    result: Capacity,
    beams: Beams,
    ours: pd.DataFrame,
    options: Options,
    inputs: Sequence[str],
    also_tested: Ranges,
) -> Capacity:
    """With the doubts that a beam raises in what the model has no input for.

    `ours` has the beams' variables, and `inputs` are none of the user's own.
    """
    notes, unsafe = actions.uncounted(beams, [COUNTED[name] for name in inputs if name in COUNTED])
    notes |= _unlike_the_tests(ours, also_tested)
    assumptions = variables.assumptions(beams, [name for name in inputs if name in variables.NAMES])
    result = replace(result, notes=result.notes | notes, assumptions=assumptions)
    return _in_range(result.refusing(options.mean_level_only(beams) | unsafe))
