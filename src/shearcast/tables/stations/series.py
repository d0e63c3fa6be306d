"""Which rows make one diagram, and which sign its shear has."""

import numpy as np
import pandas as pd

from shearcast.core.arrays import BoolArray, FloatArray, IntArray
from shearcast.tables.stations.columns import X
from shearcast.tables.stations.envelopes import M_MID, V_HIGH, V_LOW
from shearcast.tables.stations.line import Line, Runs

SERIES = ["member", "label", "combination", "step_type", "step_number"]


def _turns(series: IntArray, x: FloatArray) -> IntArray:
    """For rows in the order of their series and of the table: which of several unnamed diagrams each is in."""
    runs = Runs(series)
    restarts = x < runs.previous(x)
    is_stacked = ~runs.any(
        (restarts | runs.begins) & ((x != runs.min(x)) | runs.ends | np.roll(restarts, -1))
    )
    passes: IntArray = np.cumsum(restarts)
    # Diagrams that are listed station by station repeat every station alike, even the first.
    stations = Runs(series, x)
    count = stations.last - stations.first + 1
    is_mixed = ~runs.any(restarts | (count % count[runs.first] != 0)) & (runs.min(x) < runs.max(x))
    return np.where(is_stacked, passes - passes[runs.first], 0) + is_mixed * (
        (np.arange(len(x)) - stations.first) % count[runs.first]
    )


def diagram_numbers(rows: pd.DataFrame) -> IntArray:
    """The rows of one member and case make a diagram; or several, if they pass along the member several times."""
    series = (
        rows.groupby([name for name in SERIES if rows[name].count()], dropna=False, sort=False)
        .ngroup()
        .to_numpy()
    )
    order = np.argsort(series, kind="stable")
    turns = np.empty_like(series)
    turns[order] = _turns(series[order], rows[X].to_numpy()[order])
    return pd.factorize(series * (turns.max() + 1) + turns)[0]


def is_unsigned(line: Line) -> BoolArray:
    """Whether a diagram's shear has one sign throughout, as it has when a table gives only its size."""
    return (line.diagrams.min(line[V_LOW]) >= 0) | (line.diagrams.max(line[V_HIGH]) <= 0)


def senses(line: Line) -> tuple[FloatArray, FloatArray]:
    """1 where the shear is dM/dx, and -1 where it is the opposite, as the member's own moments show.

    Where they do not, the first result takes the loads to act downwards, and the second follows the other members.
    """
    diagrams, shear, moment = line.diagrams, (line[V_LOW] + line[V_HIGH]) / 2, line[M_MID]
    next_shear = diagrams.next(shear)
    # While the shear keeps its sign, the moment can only rise or only fall.
    agreement = (
        (diagrams.next(moment) - moment) * (shear + next_shear) * (shear * next_shear >= 0) * (line.gap > 0)
    )
    agreement = np.nan_to_num(agreement)

    def shown(groups: IntArray) -> FloatArray:
        net, whole = np.bincount(groups, agreement), np.bincount(groups, np.abs(agreement))
        return (np.sign(net) * (np.abs(net) > whole / 2))[groups]

    def first_known(*signs: FloatArray) -> FloatArray:
        return np.select([sign != 0 for sign in signs], signs, 1.0)

    # A shear without signs runs away from the largest moment.
    top = diagrams.max(moment)
    peak = diagrams.min(np.where(moment == top, np.arange(len(top)), np.nan))
    is_hill = is_unsigned(line) & (top > np.fmax(moment[diagrams.first], moment[diagrams.last]))
    by_peak = is_hill * np.sign(shear) * np.where(np.arange(len(top)) <= peak, 1, -1)
    own = by_peak, shown(diagrams.number), shown(line.member)
    downwards = np.sign(shear[diagrams.first] - shear[diagrams.last])
    return first_known(*own, downwards), first_known(*own, shown(0 * line.member), downwards)
