"""Short digests by which a model knows the tests that it learned from, without holding them.

Each of a test's few leading values is put in a band some percent wide, and the bands together are hashed. A test is
recognised if the bands of any values close to its own give a known digest, so a copy may be rounded or converted.
The digests are sorted, and so short that a search through all likely beams finds far more made-up tests than real
ones. Someone who already knows a beam's other values can still find its strength, to within a band.
"""

import hashlib
import itertools
import math
from collections.abc import Collection, Iterator, Mapping

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.tables.mixes import FIBRE_AMOUNTS, OUTPUTS

BEAM_INPUTS = {"bw_mm": 0.012, "d_mm": 0.012, "a_mm": 0.02, "fc_MPa": 0.025, "has_fibres": 0.5}
BEAM_RESULTS = {"V_test_kN": 0.006}
MIX_INPUTS = {"w_c": 0.025, "sf_c": 0.04, "sand_c": 0.02, "fibres_pct": 0.03}
MIX_RESULTS = dict.fromkeys(OUTPUTS, 0.006)
"""Each column with the share by which a copy may differ. A band is twice as wide. Stored digests depend on these."""
SPARE_BITS = 16
"""A digest has this many more bits than it takes to number the tests, which keeps chance matches rare."""
LONGEST = 9
EXACT, EXACT_LENGTH = ["bw_mm", "d_mm", "fc_MPa", "V_test_kN"], 10
"""A longer digest is of these values to three figures. Stored formulas hold that kind."""
NO_VALUE = -1e6
"""The band of a cell that is empty or zero."""


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _places(tests: pd.DataFrame, tolerances: Mapping[str, float]) -> FloatArray:
    """Each value's logarithm, counted in bands."""
    values = tests.reindex(columns=list(tolerances)).astype(float)
    return np.log(values.where(values > 0).to_numpy()) / (2 * np.array(list(tolerances.values())))


def _measured(tests: pd.DataFrame) -> Iterator[tuple[str, int, list[float]]]:
    """For each measured result: its name, its test's position, and its place among the bands."""
    inputs, results = (BEAM_INPUTS, BEAM_RESULTS) if "d_mm" in tests else (MIX_INPUTS, MIX_RESULTS)
    fibres = tests.reindex(columns=["Vf_pct", *FIBRE_AMOUNTS]).astype(float).sum(axis=1)
    tests = tests.assign(fibres_pct=fibres, has_fibres=fibres > 0)
    for result, tolerance in results.items():
        places = _places(tests, {result: tolerance, **inputs})
        for position in np.flatnonzero(np.isfinite(places[:, 0])).tolist():
            yield (
                result,
                position,
                np.where(np.isfinite(places[position]), places[position], NO_VALUE).tolist(),
            )


def _band_digest(result: str, bands: Collection[int]) -> str:
    return _digest(" ".join([result, *map(str, bands)]))


def fingerprints(tests: pd.DataFrame) -> list[str]:
    """The digests of `tests`, which are beams or mixes under the schema's names. A row with no result has none."""
    digests = {_band_digest(result, list(map(math.floor, place))) for result, _, place in _measured(tests)}
    length = min(math.ceil((len(digests).bit_length() + SPARE_BITS) / 4), LONGEST)
    return sorted({digest[:length] for digest in digests})


def recognised(tests: pd.DataFrame, prints: Collection[str]) -> pd.Series:
    """Whether each of `tests` is one of those that gave `prints`, or a rounded or converted copy of one."""
    known = set(prints)
    lengths = {len(digest) for digest in known}
    is_known = np.zeros(len(tests), dtype=bool)
    if banded := lengths - {EXACT_LENGTH}:
        for result, position, place in _measured(tests):
            near = [{math.floor(value - 0.5), math.floor(value + 0.5)} for value in place]
            digests = (_band_digest(result, bands) for bands in itertools.product(*near))
            is_known[position] |= any(digest[:length] in known for digest in digests for length in banded)
    if EXACT_LENGTH in lengths:
        rows = tests.reindex(columns=EXACT).astype(float).to_numpy()
        texts = (" ".join(f"{value:.3g}" for value in row) for row in rows)
        is_known |= np.array([_digest(text)[:EXACT_LENGTH] in known for text in texts], dtype=bool)
    return pd.Series(is_known, tests.index)
