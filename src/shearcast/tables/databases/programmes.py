"""Finding which tests are siblings when their source does not say."""

import numpy as np
import pandas as pd
from scipy.cluster.hierarchy import DisjointSet, fcluster, linkage

from shearcast.tables.mixes import MATRIX


def by_section(beams: pd.DataFrame) -> pd.Series:
    """Name groups in which every two beams agree within 5% in width and in depth."""
    sections, member = np.unique(beams[["bw_mm", "d_mm"]].to_numpy(dtype=float), axis=0, return_inverse=True)
    cluster = np.zeros(1, dtype=int)
    if len(sections) > 1:
        cluster = fcluster(linkage(np.log(sections), "complete", "chebyshev"), np.log(1.05), "distance")
    first = beams.groupby(cluster[member])[["bw_mm", "d_mm"]].transform("first")
    return first["bw_mm"].map("section {:g}".format) + first["d_mm"].map(" x {:g}".format)


def recipe(mixes: pd.DataFrame) -> pd.Series:
    """A mix's water, binder and sand ratios as text, to two decimals."""
    ratios = mixes[[name for name in MATRIX if name != "sp_b"]]
    return pd.Series(["mix " + "/".join(f"{x:.2f}" for x in row) for row in ratios.to_numpy()], mixes.index)


def merged(rows: pd.DataFrame, links: list[pd.Series]) -> pd.Series:
    """Join programmes that share a value in any of `links`, under the name that comes first."""
    order = list(rows["programme"].unique())
    sets = DisjointSet(order)
    for link in links:
        for _, names in rows["programme"].groupby(link):
            for name in names.unique()[1:]:
                sets.merge(names.iloc[0], name)
    joined = (names for names in sets.subsets() if len(names) > 1)
    renamed = {name: f"{min(names, key=order.index)} group" for names in joined for name in names}
    return rows["programme"].replace(renamed)
