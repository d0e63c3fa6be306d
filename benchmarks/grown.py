"""Databases with more rows, as simulated copies of the built-in ones. They are for timing alone."""

import numpy as np
import pandas as pd

from shearcast.databases.assemble import builtin

JITTERED = ("bw_mm", "fc_MPa", "As_mm2", "V_test_kN", "w_c", "sand_c")


def copies(name: str, times: int) -> pd.DataFrame:
    if name == "deep":
        # None is built in. These are the slender beams on short spans, and name no programme.
        rows = copies("rc", times)
        return rows.assign(a_mm=rows["a_mm"] / 4, plate_mm=rows["d_mm"] / 4, programme=None)
    rows = builtin(name).rows
    random = np.random.default_rng(0)
    grown = pd.concat(
        [rows.assign(programme=rows["programme"] + str(copy), doi=None) for copy in range(times)],
        ignore_index=True,
    )
    return grown.assign(
        **{name: grown[name] * random.uniform(1, 1.1, len(grown)) for name in JITTERED if name in grown}
    )
