"""Finding which tests are siblings when their source does not say."""

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray, IntArray
from shearcast.tables.mixes import MATRIX

MOST_SECTIONS = 1000
"""Clustering takes memory with the square of the count, so more sections than this are cut into parts first."""


def _clusters(points: FloatArray) -> IntArray:
    """Numbers below the count of `points`, the same for those that are all within 5% of each other."""
    from scipy.cluster.hierarchy import fcluster, linkage

    if len(points) < 2:
        return np.zeros(len(points), dtype=int)
    if len(points) <= MOST_SECTIONS:
        return fcluster(linkage(points, "complete", "chebyshev"), np.log(1.05), "distance") - 1
    # At the widest gap near the middle, which is the least likely to part siblings.
    along = points[:, np.ptp(points, axis=0).argmax()]
    order, quarter = np.argsort(along, kind="stable"), len(points) // 4
    cut = quarter + 1 + np.diff(along[order[quarter:-quarter]]).argmax()
    clusters = np.empty(len(points), dtype=int)
    clusters[order[:cut]], clusters[order[cut:]] = (
        _clusters(points[order[:cut]]),
        cut + _clusters(points[order[cut:]]),
    )
    return clusters


def by_section(beams: pd.DataFrame) -> pd.Series:
    """Name groups in which every two beams agree within 5% in width and in depth."""
    sections, member = np.unique(beams[["bw_mm", "d_mm"]].to_numpy(dtype=float), axis=0, return_inverse=True)
    cluster = _clusters(np.log(sections))
    first = beams.groupby(cluster[member])[["bw_mm", "d_mm"]].transform("first")
    return first["bw_mm"].map("section {:g}".format) + first["d_mm"].map(" x {:g}".format)


def recipe(mixes: pd.DataFrame) -> pd.Series:
    """A mix's water, binder and sand ratios as text, to two decimals."""
    ratios = mixes[[name for name in MATRIX if name != "sp_b"]]
    return pd.Series(["mix " + "/".join(f"{x:.2f}" for x in row) for row in ratios.to_numpy()], mixes.index)


def _merged(rows: pd.DataFrame, links: list[pd.Series]) -> pd.Series:
    """Join programmes that share a value in any of `links`, under the name that comes first."""
    from scipy.cluster.hierarchy import DisjointSet

    order = {name: place for place, name in enumerate(rows["programme"].unique())}
    sets = DisjointSet(order)
    for link in links:
        for _, names in rows["programme"].groupby(link):
            for name in names.unique()[1:]:
                sets.merge(names.iloc[0], name)
    joined = (names for names in sets.subsets() if len(names) > 1)
    renamed = {name: f"{min(names, key=order.__getitem__)} group" for names in joined for name in names}
    return rows["programme"].map(lambda name: renamed.get(name, name))


def by_laboratory(rows: pd.DataFrame) -> pd.Series:
    """The programmes, with those joined that share a name however it is typed, a laboratory, a paper or a mix."""
    spelling = (
        rows["programme"]
        .str.normalize("NFKC")
        .str.casefold()
        .str.replace(r"\W+", " ", regex=True)
        .str.strip()
    )
    links = [rows["laboratory"], rows["doi"].str.lower()]
    if "d_mm" not in rows:
        # The water alone does not tell a mix.
        is_told = rows["w_c"].notna() & (rows[["sand_c", "sf_c", "fa_c", "ggbfs_c"]] > 0).any(axis=1)
        links.append(recipe(rows).where(rows["rejected"].isna() & is_told))
    return _merged(rows.assign(programme=rows["programme"].groupby(spelling).transform("first")), links)
