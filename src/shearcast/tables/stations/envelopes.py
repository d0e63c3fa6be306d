"""Envelopes, as rows Max and Min or as pairs of columns. Their forces need not act together."""

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.notes import Kind, Note
from shearcast.tables.stand_ins.filling import RowNotes, add
from shearcast.tables.stations.columns import EXTREMES, M, N, V, X
from shearcast.tables.stations.parts import Part

V_LOW, V_HIGH, M_MID, N_LOW = "V_low_kN", "V_high_kN", "M_mid_kNm", "N_low_kN"
"""Over both sides of an envelope at a station. A row that is in none has its own forces here."""
SIDES = ("Max", "Min")
ONE_SIDE = Note("an envelope lacks its Max or its Min rows (export both)", Kind.DOUBT)


def with_more(rows: pd.DataFrame, more: pd.DataFrame) -> pd.DataFrame:
    """Further cases get the labels after the last."""
    return (
        pd.concat([rows, more.set_axis(rows.index.max() + 1 + np.arange(len(more)))]) if len(more) else rows
    )


def _range(rows: pd.DataFrame, force: str, part: Part) -> tuple[FloatArray, FloatArray]:
    """The largest and the smallest value of a force in each row. A value whose sign is in doubt has both."""
    extremes = EXTREMES[force]
    largest = np.fmax(rows[force], rows[extremes.max])
    least, negative = rows[extremes.min], rows[extremes.negative]
    values = [rows[force], rows[extremes.max], least]
    # A smallest value that is above the largest was written without its sign.
    if (least > largest).any() and not (least < 0).any():
        values.append(-least)
    # Beside Mu+ alone, a plain Mu may have lost its minus.
    if force == M and part.has(extremes.max) and not (part.has(extremes.min) or part.has(extremes.negative)):
        values.append(-rows[force].abs())
    header = part.headers.get(extremes.negative, ("",))[0]
    if largest.isna().all() and part.sheet.reading.meaning(header).startswith("M_hogging_"):
        values.append(-negative)
    elif not ((negative < 0).any() and (negative > 0).any()):
        values.append(-negative.abs())
    elif largest.notna().any() and not (negative > largest).any():
        values.append(negative)
    else:
        values += [negative, -negative]
    return np.fmax.reduce(values), np.fmin.reduce(values)


def from_columns(rows: pd.DataFrame, part: Part) -> pd.DataFrame:
    """One value of each force to a row. Where columns give two, a row becomes a Max and a Min with one `owner`."""
    ranges = {force: _range(rows, force, part) for force in EXTREMES if any(map(part.has, EXTREMES[force]))}
    rows = rows.drop(columns=[name for extremes in EXTREMES.values() for name in extremes])
    rows = rows.assign(**{force: high for force, (high, _) in ranges.items()})
    if not any((high > low).any() for high, low in ranges.values()):
        return rows
    lows = rows.assign(**{force: low for force, (_, low) in ranges.items()}, step_type="Min")
    steps = (rows["step_type"].fillna("") + " " + rows["step_number"].fillna("")).str.strip()
    return with_more(rows.assign(step_type="Max", step_number=steps), lows.assign(step_number=steps))


def paired(rows: pd.DataFrame) -> tuple[pd.DataFrame, RowNotes]:
    """The rows with the extremes of their envelopes, each under the larger tension; and the envelopes' doubts."""
    rows = rows.assign(**{V_LOW: rows[V], V_HIGH: rows[V], M_MID: rows[M], N_LOW: rows[N]})
    sides = rows[rows["step_type"].isin(SIDES)]
    doubts: RowNotes = {}
    if sides.empty:
        return rows, doubts
    # Rows that have no name are members by themselves, and still make pairs.
    keys = [sides["member"].where(sides["name"].notna()), sides["combination"], sides["step_number"]]
    case = sides.groupby(keys, dropna=False).ngroup()
    turn = sides.groupby([case, X, "step_type"], dropna=False).cumcount()
    pair = sides.groupby([case, X, turn], dropna=False).ngroup()
    # Where one side has fewer rows, which of them belong together is not known.
    is_lone = pair.duplicated(keep=False).eq(False).groupby([case, sides[X]], dropna=False).transform("any")
    pairs = sides.groupby([case, X, turn.mask(is_lone, -1)], dropna=False)
    extremes = {V_LOW: (V, "min"), V_HIGH: (V, "max"), M_MID: (M, "mean"), N_LOW: (N, "min"), N: (N, "max")}
    for name, (force, how) in extremes.items():
        rows.loc[sides.index, name] = pairs[force].transform(how)
    is_half = pairs["step_type"].transform("nunique") < len(SIDES)
    add(doubts, ONE_SIDE, is_half.reindex(rows.index, fill_value=False))
    return rows, doubts


def _copies(rows: pd.DataFrame, differs: pd.Series) -> pd.DataFrame:
    """The diagrams in which any row `differs`, under new numbers."""
    copies = rows[rows["diagram"].isin(rows["diagram"][differs])]
    return copies.assign(diagram=copies["diagram"] + rows["diagram"].max() + 1)


def with_other_extremes(rows: pd.DataFrame, has_lift: bool) -> pd.DataFrame:
    """Further cases in which each moment meets the smallest axial force.

    Where strands may lift the member, it also meets the smaller shear, to which they can add.
    """
    rows = rows.assign(meets_smaller_shear=False)
    pressed = _copies(rows, rows[N_LOW] < rows[N] - 1e-6)
    rows = with_more(rows, pressed.assign(**{N: pressed[N_LOW]}))
    reverses = has_lift & (rows[V_LOW] < 0) & (rows[V_HIGH] > 0)
    return with_more(rows, _copies(rows, reverses).assign(meets_smaller_shear=True))


def checked_shear(rows: pd.DataFrame) -> pd.Series:
    """The shear that each moment meets: in an envelope, the larger of Max and Min."""
    low, high = rows[V_LOW], rows[V_HIGH]
    larger = high.where(high.abs() >= low.abs(), low)
    return larger.mask(rows["meets_smaller_shear"] & (low * high < 0), low + high - larger)
