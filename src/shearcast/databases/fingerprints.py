"""Short digests by which a model knows the tests that it learned from, without holding them.

A test's result and a few of its inputs are each put in a band some percent wide, and the bands together are hashed.
A test is recognised if the bands of any values close to its own give a known digest, so a copy may be rounded or
converted. A search through all likely beams finds those bands, among others that match by chance. It cannot find a
beam's name, source, steel, height or plates, which no digest depends on, nor the order of the rows.
"""

import hashlib
import itertools
import math
from collections.abc import Collection, Iterable, Iterator

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.members.units import KIP
from shearcast.tables.mixes import FIBRE_AMOUNTS, OUTPUTS

BEAM_INPUTS = {"bw_mm": 0.012, "d_mm": 0.012, "a_mm": 0.02, "fc_MPa": 0.025, "has_fibres": 0.5}
BEAM_RESULTS = {"V_test_kN": 0.006}
MIX_INPUTS = {"w_c": 0.025, "sf_c": 0.04, "sand_c": 0.02, "fibres_pct": 0.03}
MIX_RESULTS = dict.fromkeys(OUTPUTS, 0.006)
"""Each column with the share by which a copy may differ. A band is twice as wide. Stored digests depend on these."""
COARSEST = 0.08
"""A value that looks rounded may differ by half its last step, up to this share."""
NO_VALUE = -1_000_000
"""The band of a cell that is empty or zero."""
SPARE_BITS, LONGEST = 18, 9
"""A digest has so many more bits than it takes to number the tests, up to so many hexadecimal digits."""
EXACT, EXACT_LENGTH = ["bw_mm", "d_mm", "fc_MPa", "V_test_kN"], 10
"""A digest of this length is of these values to three figures. Stored formulas hold that kind."""


def _digest(words: Iterable[object]) -> str:
    return hashlib.sha256(" ".join(map(str, words)).encode()).hexdigest()


def _rounding(values: pd.DataFrame) -> pd.DataFrame:
    """The share by which each value of a beam may be off, if it looks rounded.

    It does if it has two figures, is in whole kN, kips or MPa, or gives an a/d with one decimal.
    """
    shares = pd.DataFrame(0.0, values.index, values.columns)
    if "d_mm" in values:
        steps = (("V_test_kN", 1), ("V_test_kN", KIP), ("fc_MPa", 1), ("a_mm", values["d_mm"] / 10))
        second_figures = (10 ** (np.floor(np.log10(values.drop(columns="has_fibres"))) - 1)).items()
        for name, step in (*steps, *second_figures):
            count = values[name] / step
            is_whole = (count - count.round()).abs() < 1e-3
            shares[name] = np.fmax(shares[name], 0.5 / count.where(is_whole))
    return shares.clip(upper=COARSEST)


def _bands(places: FloatArray) -> list[list[int]]:
    return np.where(np.isfinite(places), np.floor(places), NO_VALUE).astype(int).tolist()


def _measured(tests: pd.DataFrame) -> Iterator[tuple[str, pd.Index, FloatArray, FloatArray]]:
    """For each result: its name, the positions of the tests that have it, their values, and how far a copy's may
    lie from those. The last two are logarithms, counted in bands."""
    inputs, results = (BEAM_INPUTS, BEAM_RESULTS) if "d_mm" in tests else (MIX_INPUTS, MIX_RESULTS)
    fibres = tests.reindex(columns=["Vf_pct", *FIBRE_AMOUNTS]).astype(float).sum(axis=1)
    tests = tests.assign(fibres_pct=fibres, has_fibres=fibres > 0).reset_index(drop=True)
    for result, tolerance in results.items():
        tolerances = np.array([tolerance, *inputs.values()])
        values = tests.reindex(columns=[result, *inputs]).astype(float)
        values = values.where(values > 0).dropna(subset=result)
        reach = np.maximum(_rounding(values).to_numpy(), tolerances)
        yield result, values.index, np.log(values.to_numpy()) / (2 * tolerances), reach / (2 * tolerances)


def fingerprints(tests: pd.DataFrame) -> list[str]:
    """The digests of `tests`, which are beams or mixes under the schema's names. A row with no result has none."""
    digests = {
        _digest([result, *bands]) for result, _, places, _ in _measured(tests) for bands in _bands(places)
    }
    length = min(math.ceil((len(digests).bit_length() + SPARE_BITS) / 4), LONGEST)
    return sorted({digest[:length] for digest in digests})


def recognised(tests: pd.DataFrame, prints: Collection[str]) -> pd.Series:
    """Whether each of `tests` is one of those that gave `prints`, or a rounded or converted copy of one."""
    known = set(prints)
    lengths = {len(digest) for digest in known}
    is_known = np.zeros(len(tests), dtype=bool)
    if banded := lengths - {EXACT_LENGTH}:
        for result, positions, places, reach in _measured(tests):
            for position, lows, highs in zip(
                positions, _bands(places - reach), _bands(places + reach), strict=True
            ):
                near = (range(low, high + 1) for low, high in zip(lows, highs, strict=True))
                digests = map(_digest, itertools.product([result], *near))
                is_known[position] |= any(digest[:length] in known for digest in digests for length in banded)
    if EXACT_LENGTH in lengths:
        rows = tests.reindex(columns=EXACT).astype(float).to_numpy()
        digests = map(_digest, ([f"{value:.3g}" for value in row] for row in rows))
        is_known |= np.array([digest[:EXACT_LENGTH] in known for digest in digests], dtype=bool)
    return pd.Series(is_known, tests.index)
