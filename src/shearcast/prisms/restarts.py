"""Where a file's rows go on to another specimen, as against the same one being loaded again."""

from itertools import pairwise

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.prisms.cleaning import FEWEST, bad_gauge, upright
from shearcast.prisms.records import Trace
from shearcast.prisms.signals import bridged, without_spikes

UNLOADED, LOADED = 0.15, 0.3
"""Shares of the load's range."""


def _rises(load: FloatArray) -> list[int]:
    """The last unloaded row before each loading."""
    state = np.select([load < UNLOADED, load > LOADED], [-1, 1])
    rows = np.flatnonzero(state)
    return rows[:-1][np.diff(state[rows]) > 0].tolist()


def _place_of(level: float, x: FloatArray, load: FloatArray) -> float:
    """Where the load first comes to this level."""
    row = max(int(np.argmax(load >= level)), 1)
    return float(np.interp(level, load[row - 1 : row + 1], x[row - 1 : row + 1]))


def _is_fresh(x: FloatArray, load: FloatArray, turn: int, whole: float) -> bool:
    """Whether the loading from the row `turn` on is another prism's.

    A prism that is loaded again heads for the point at which it was unloaded, and carries no more on the way.
    """
    earlier_x, earlier = x[:turn], without_spikes(load[:turn])
    later_x, later = x[turn:], without_spikes(load[turn:])
    reach, travel, farthest = earlier_x.max(), np.ptp(earlier_x), int(earlier_x.argmax())
    if travel < 0.1 * whole or min(earlier.max(), later.max()) < LOADED:
        return False
    # The gauge is back at its start at a stroke.
    if x[turn] < earlier_x.min() + 0.1 * travel and -np.diff(x[farthest : turn + 1]).min() > 0.7 * travel:
        return True
    # A signal that was lost comes back at once.
    last = int(np.flatnonzero(load[:turn] > UNLOADED)[-1])
    is_back_at_once = load[turn + 1] > LOADED and abs(load[turn + 1] - load[last]) < 0.15
    if is_back_at_once and np.diff(x[farthest : turn + 2]).min() > -0.01 * travel:
        return False
    left_at = earlier[: farthest + 1][earlier_x[: farthest + 1] >= reach - 0.05 * travel].max()
    level = 0.7 * min(earlier.max(), later.max())
    rise = _place_of(level, earlier_x, earlier) - _place_of(UNLOADED, earlier_x, load[:turn])
    soon = x[turn] + 5 * rise if left_at < 0.9 * earlier.max() else reach
    if later[later_x <= max(reach, soon)].max(initial=0) > left_at + 0.1:
        return True
    # Nor does it lose its whole load at a stroke, and then rise as stiffly as at first from where it stands.
    is_sudden = load[last] > 0.8 * left_at and load[last - 1] > 0.8 * left_at
    is_as_stiff = _place_of(level, later_x, later) - x[turn] < 3 * rise + 2 * abs(x[turn + 1] - x[turn])
    way_back, gone = reach - x[turn], _place_of(0.8 * min(left_at, later.max()), later_x, later) - x[turn]
    return bool(is_sudden and is_as_stiff and not 0.3 * way_back < gone < 1.5 * way_back)


def _start(x: FloatArray, load: FloatArray, earliest: int, turn: int) -> int:
    """Back from `turn` to the gauge's jump, or else to the lowest load."""
    first = turn - int(np.argmax(load[earliest : turn + 1][::-1] > LOADED))
    jumps = np.abs(np.diff(x[first : turn + 1]))
    if jumps.max(initial=0) > 0.1 * np.ptp(x[earliest:turn]):
        return first + int(jumps.argmax()) + 1
    return turn - int(load[first : turn + 1][::-1].argmin())


def one_by_one(trace: Trace) -> list[Trace]:
    """Each specimen's rows."""
    turned = upright(trace)
    x, rough = bridged(turned.x, bad_gauge(turned.x)), without_spikes(turned.load)
    unloaded = np.clip(turned.load[:3].min(), 0, 0.5 * rough.max())
    load = (turned.load - unloaded) / (rough.max() - unloaded)
    starts = [0]
    for turn, end in pairwise([*_rises(load), len(load)]):
        first = starts[-1]
        has_rows = min(turn - first, end - turn) >= FEWEST
        if has_rows and _is_fresh(x[first:end], load[first:end], turn - first, np.ptp(x)):
            starts.append(_start(x, load, first, turn))
    if len(starts) == 1:
        return [trace]
    specimens = []
    for number, (start, end) in enumerate(pairwise([*starts, len(x)]), 1):
        part = turned.part(slice(start, end))
        note = f"the file has {len(starts)} specimens, and this is rows {part.rows[0]} to {part.rows[-1]}"
        specimens.append(part._replace(name=f"{trace.name} #{number}", notes=(*part.notes, note)))
    return specimens
