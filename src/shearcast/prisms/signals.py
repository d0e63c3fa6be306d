"""One channel of a logger, in the order of its rows: its noise, its bad samples, and its smooth course."""

from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import BoolArray, FloatArray, IntArray

LONGEST_LAG, PASSES = 16, 6
SHORT = 3
"""The rows of a burst of bad samples that any record may have."""
FOR_NOISE = 30
"""In fewer rows than this, noise cannot be told from a curve's corners."""
AGREEING = 2.0
"""In deviations: a wider window is taken as long as its value lies this near to those of all narrower ones."""
WIDE = 6
"""The place among the windows, counted from the narrowest, of the first one of 50 rows or more."""


def without_spikes(values: FloatArray) -> FloatArray:
    """Rough, since it clips corners too."""
    from scipy.ndimage import median_filter

    return median_filter(values, 7, mode="mirror")


class Scatter(NamedTuple):
    deviation: float
    memory: int = 1
    """The rows over which the noise stays alike, as it does behind a filter."""


def scatter_of(values: FloatArray) -> Scatter:
    """From the median of fourth differences, which neither a smooth curve nor a few corners and spikes move."""
    lags = [lag for lag in (1, 2, 4, 8, LONGEST_LAG) if lag == 1 or 100 * lag <= len(values)]
    deviations = np.array(
        [np.median(np.abs(np.diff(values[::lag], 4))) / (0.6745 * np.sqrt(70)) for lag in lags]
    )
    return Scatter(float(deviations.max()), lags[int(np.argmax(deviations >= 0.7 * deviations.max()))])


def scatter_about_chords(places: FloatArray, values: FloatArray) -> float:
    """The deviation of values at uneven places, from how far each lies off the line between its neighbours."""
    share = np.clip((places[1:-1] - places[:-2]) / np.maximum(places[2:] - places[:-2], 1e-12), 0, 1)
    off = values[1:-1] - (1 - share) * values[:-2] - share * values[2:]
    return float(np.median(np.abs(off) / np.sqrt(1 + share**2 + (1 - share) ** 2)) / 0.6745)


def _carried_on(values: FloatArray, places: FloatArray, last: IntArray, way: int) -> FloatArray:
    """The slope with which the curve leaves the rows `last`, going `way`. One that flattens goes on flattening."""
    one, two = (np.clip(last - back * way, 0, len(values) - 1) for back in (1, 2))
    near, far = (
        (values[to] - values[start]) / np.maximum(np.abs(places[to] - places[start]), 1e-12)
        for start, to in ((one, last), (two, one))
    )
    flattens = (near * far > 0) & (np.abs(far) > np.abs(near))
    return near * np.divide(near, far, out=np.ones_like(near), where=flattens)


def _stray_runs(values: FloatArray, places: FloatArray, tolerance: FloatArray, width: int) -> BoolArray:
    """Runs of `width` rows that are entered and left by a jump, and that the curve reaches from neither side."""
    count = len(values)
    is_edge = np.concatenate(
        [[True], np.abs(np.diff(values)) > np.minimum(tolerance[1:], tolerance[:-1]), [True]]
    )
    starts = np.flatnonzero(is_edge[:-width] & is_edge[width:])
    is_first, is_last = starts == 0, starts + width == count
    before, after = np.maximum(starts - 1, 0), np.minimum(starts + width, count - 1)
    # A long run at the end is more likely the unloading.
    is_stray = ~(is_first | is_last) | (width <= SHORT)
    for row in (starts, starts + width - 1):
        # At either end only one side speaks, so it is given more room; and a record may always start at 0.
        room = np.where(is_first | is_last, 3, 1)
        ahead, behind = (
            values[side] + _carried_on(values, places, side, way) * room * np.abs(places[row] - places[side])
            for side, way in ((before, 1), (after, -1))
        )
        reach = np.array([values[before], ahead, values[after], behind])
        reach[:2, is_first] = np.minimum(values[after], 0)[is_first]
        reach[2:, is_last] = values[before][is_last]
        beyond = np.maximum(values[row] - reach.max(axis=0), reach.min(axis=0) - values[row])
        is_stray &= beyond > np.minimum(tolerance[before], tolerance[after]) * (
            width if width > SHORT else np.minimum(room, width)
        )
        # The row before a drop is nearly in line with one side, and far from the other.
        gaps = np.abs(values[row] - reach[[1, 3]])
        is_stray &= (room > 1) | (gaps.min(axis=0) > 0.3 * gaps.max(axis=0))
    stray = np.zeros(count, bool)
    stray[(starts[is_stray, None] + np.arange(width)).ravel()] = True
    return stray


def bad_samples(values: FloatArray, places: FloatArray, tolerance: FloatArray) -> BoolArray:
    """Single rows, and bursts of up to three, or more in a long record. `places` say how far apart the rows are."""
    good = np.arange(len(values))
    widths = range(1, min(max(SHORT, len(values) // 50), 30) + 1) if len(values) >= FOR_NOISE else (1,)
    for _ in range(PASSES):
        channel = values[good], places[good], tolerance[good]
        strays = (_stray_runs(*channel, width) for width in widths)
        stray = next((run for run in strays if run.any()), None)
        if stray is None or (~stray).sum() < len(values) / 2:
            break
        good = good[~stray]
    bad = np.ones(len(values), bool)
    bad[good] = False
    return bad


def runs(mask: BoolArray) -> list[list[int]]:
    """The first row of each run, and the row after its last."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2).tolist()


def bridged(values: FloatArray, bad: BoolArray) -> FloatArray:
    """With each bad sample on the line through its good neighbours."""
    from scipy.interpolate import make_interp_spline

    if not bad.any():
        return values
    return make_interp_spline(np.flatnonzero(~bad), values[~bad], k=1)(np.arange(len(values)))


def smoothed(values: FloatArray, scatter: Scatter) -> tuple[FloatArray, FloatArray]:
    """The smooth course, and the deviation that is left in each row.

    Each row takes the widest parabola that agrees with all narrower ones (the intersection of confidence intervals).
    So a flat stretch is averaged over many rows, a corner over few, and a curve without noise stays as it is.
    """
    from scipy.ndimage import median_filter
    from scipy.signal import savgol_filter

    rows = np.arange(len(values))
    courses, errors = [values], [np.full(len(values), scatter.deviation)]
    low, high = values - 2 * AGREEING * errors[0], values + 2 * AGREEING * errors[0]
    from_end, widest, window = np.minimum(rows, rows[::-1]), np.zeros(len(values), int), 5
    while window <= min(len(values) // 3, 1100):
        # A parabola's middle has 2.25 times the variance of a mean, and its end 9 times.
        variance = np.where(from_end < window // 8 + 1, 9, 2.25) * scatter.memory / window
        wider = np.where(variance < 1, savgol_filter(values, window, 2), values)
        deviation = scatter.deviation * np.sqrt(np.minimum(variance, 1))
        low, high = (
            np.maximum(low, wider - AGREEING * deviation),
            np.minimum(high, wider + AGREEING * deviation),
        )
        agrees = (low <= wider) & (wider <= high)
        low[~agrees] = np.inf
        widest += agrees
        courses.append(wider)
        errors.append(deviation)
        window = 2 * int(0.8 * window) + 1
    # A corner narrows the windows of all rows around it. Where only a few are narrow, chance has done that.
    around = median_filter(widest, 31, mode="mirror")
    is_chance = (around > widest) & (
        np.abs(np.array(courses)[around, rows] - values) < 4.5 * scatter.deviation
    )
    widest = np.where(is_chance & (around >= WIDE), around, widest)
    return np.array(courses)[widest, rows], np.array(errors)[widest, rows]
