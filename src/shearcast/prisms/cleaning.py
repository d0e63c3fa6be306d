"""One specimen's rows as a clean curve from the origin, with the other readings that the rows leave open."""

from typing import NamedTuple

import numpy as np

from shearcast.core.arrays import BoolArray, FloatArray, IntArray
from shearcast.core.errors import InputError
from shearcast.prisms.records import Noise, Record, Rival, Trace, rising
from shearcast.prisms.signals import (
    FOR_NOISE,
    bad_samples,
    bridged,
    runs,
    scatter_about_chords,
    scatter_of,
    smoothed,
    without_spikes,
)
from shearcast.prisms.strengths import DIP, SURE

FEWEST, MOST = 8, 20_000
"""Rows. A longer record is averaged in blocks."""
STRAY = 5.0
"""The deviations of the noise by which a bad sample stands out."""
STEEP = 0.15
"""A step of this share of the highest load, from one row to the next, may hide a peak."""


class Course(NamedTuple):
    """The smooth course of both channels, in the order of the rows, and the deviations that are left in them."""

    x: FloatArray
    load: FloatArray
    x_error: FloatArray
    error: FloatArray
    noise: Noise
    is_logged: bool

    def part(self, kept: BoolArray | slice) -> "Course":
        return self._replace(
            x=self.x[kept], load=self.load[kept], x_error=self.x_error[kept], error=self.error[kept]
        )


class Line(NamedTuple):
    """The elastic line."""

    origin: float
    stiffness: float
    start: float
    """The gauge's reading at which a soft start ends."""


def upright(trace: Trace) -> Trace:
    """With load and gauge rising, and without long runs of the very same row."""
    trace = trace.part(np.isfinite(trace.x) & np.isfinite(trace.load))
    is_same = (np.diff(trace.x, prepend=np.nan) == 0) & (np.diff(trace.load, prepend=np.nan) == 0)
    trace = trace.part(~(is_same & np.roll(is_same, 1) & np.roll(is_same, 2)))
    x, load = without_spikes(trace.x), without_spikes(trace.load)
    if len(x) < FEWEST or not np.ptp(x) or not np.ptp(load):
        raise InputError(f"{trace.name}: a curve needs at least {FEWEST} rows in which load and gauge change")
    sign = np.sign(load[np.abs(load).argmax()])
    # Under load the gauge moves on, whatever it does between one loading and the next.
    is_loaded = sign * load > np.min(sign * load) + 0.2 * np.ptp(load)
    steps = np.diff(x)[is_loaded[1:] & is_loaded[:-1]]
    way = np.sign(np.sort(steps)[len(steps) // 20 : len(steps) - len(steps) // 20].sum()) or 1
    return trace._replace(x=way * trace.x, load=sign * trace.load)


def _is_logged(x: FloatArray) -> bool:
    """Steps that vary as much as those of picked points would often be backward ones, if noise varied them."""
    steps = np.diff(x)
    is_uneven = scatter_of(x).deviation > 0.25 * np.median(np.abs(steps))
    is_picked = is_uneven and np.mean(steps < 0) < 0.03 and np.mean(steps == 0) < 0.2 and len(x) < 300
    return len(x) >= FOR_NOISE and not is_picked


def bad_gauge(x: FloatArray) -> BoolArray:
    tolerance = max(STRAY * scatter_of(x).deviation, 1e-3 * np.ptp(without_spikes(x)))
    return bad_samples(x, np.arange(len(x), dtype=float), np.full(len(x), tolerance))


def _bad_load(x: FloatArray, load: FloatArray) -> BoolArray:
    """Rows are as far apart as the gauge says, unless its noise drowns that."""
    steps, rough = np.abs(np.diff(x, prepend=x[0])), without_spikes(load)
    places = np.cumsum(steps + STRAY * scatter_of(x).deviation + 0.05 * steps.mean())
    floor = 0.01 * np.maximum(np.abs(rough), 0.3 * rough.max())
    bad = bad_samples(load, places, np.maximum(STRAY * scatter_of(load).deviation, floor))
    # A signal that is lost reads 0, for any number of rows.
    for start, end in runs(np.abs(load) < 0.02 * rough.max()):
        if start and end < len(load) and min(load[start - 1], load[end]) > 0.3 * rough.max():
            bad[start:end] = True
    return bad


def _slips(x: FloatArray, load: FloatArray) -> FloatArray:
    """The steps in which the gauge jumps for good, under a load that does not change; 0 for all others."""
    from scipy.ndimage import maximum_filter

    steps, load = np.diff(x, prepend=x[0]), without_spikes(load)
    beside = maximum_filter(np.abs(steps), footprint=[1, 1, 0, 1, 1], mode="mirror")
    is_jump = np.abs(steps) > 3 * beside + 8 * scatter_of(x).deviation + 0.01 * np.ptp(x)
    is_held = (load > 0.2 * load.max()) & (np.abs(np.diff(load, prepend=0)) < 0.1 * load)
    return steps * (is_jump & is_held)


def _in_blocks(values: FloatArray) -> FloatArray:
    size = -(-len(values) // MOST)
    return values[: len(values) // size * size].reshape(-1, size).mean(axis=1)


def _course(trace: Trace, left_out: BoolArray) -> Course:
    """Points that someone picked are not smoothed, since their order says nothing of their distance."""
    x, load = _in_blocks(trace.x), _in_blocks(bridged(trace.load, left_out))
    if _is_logged(x):
        scatters = scatter_of(x), scatter_of(load)
        (x, x_error), (load, error) = map(smoothed, (x, load), scatters)
        course = Course(x, load, x_error, error, Noise(*(scatter.deviation for scatter in scatters)), True)
    else:
        deviation = scatter_about_chords(x, load) if len(x) >= FOR_NOISE else 0.0
        course = Course(x, load, np.zeros(len(x)), np.full(len(x), deviation), Noise(load=deviation), False)
    return _from_contact(_with_a_rise(course.part(_in_blocks(left_out.astype(float)) < 1), trace.name))


def _with_a_rise(course: Course, name: str, zero: float = 0) -> Course:
    if len(course.x) < FEWEST or course.load.max() <= max(course.load[0], zero):
        raise InputError(f"{name}: the curve has too few rows in which the load rises and the gauge moves on")
    return course


def _elastic_line(course: Course, zero: float) -> Line:
    """The steepest stretch between a tenth of the highest load, where seating ends, and where the prism cracks."""
    top = int(course.load.argmax())
    highest, peak = np.maximum.accumulate(course.load[: top + 1]) - zero, course.load[top] - zero
    lowest = np.clip(highest[0], 0.1 * peak, 0.8 * peak)
    levels = np.linspace(lowest, max(0.45 * peak, lowest + 0.15 * peak), 15)
    above = np.clip(np.searchsorted(highest, levels), 1, top)
    share = (levels - highest[above - 1]) / np.maximum(highest[above] - highest[above - 1], 1e-9)
    places = course.x[above - 1] + share * (course.x[above] - course.x[above - 1])
    lengths = places[7:] - places[:-7]
    # Stretches that only noise tells apart count together.
    alike = np.flatnonzero(lengths <= lengths.min() + 3 * course.x_error[above].mean() + 1e-12)
    stretch = slice(alike[0], alike[-1] + 8)
    compliance, origin = np.polyfit(levels[stretch], places[stretch], 1)
    return Line(origin, 1 / max(compliance, 1e-12), places[alike[0]])


def _envelope(course: Course, stiffness: float, keeps_dips: bool) -> tuple[Course, list[str]]:
    """Without the rows in which the prism is unloaded, or rests, and is loaded again.

    On a soft frame a crack looks the same. So a dip before the peak may be kept, unless the gauge goes far back.
    """
    x, load, peak = course.x, course.load, course.load.max()
    farthest, slack = np.maximum.accumulate(x), 4 * course.x_error + 0.002 * peak / stiffness
    arrival = np.minimum(np.searchsorted(farthest, x - slack), np.arange(len(x)))
    has_sunk = load < load[arrival] - 0.01 * peak - 4 * course.error
    kept, has_loop = np.ones(len(x), bool), False
    for start, end in runs((x < farthest - slack) | has_sunk):
        near = min(int(np.searchsorted(farthest, farthest[start] - slack[start])), start - 1)
        top = near + int(load[near:start].argmax())
        depth, back = load[top] - load[start:end].min(), farthest[start] - x[start:end].min()
        is_unloading = depth > 0.25 * load[top] and back > 0.5 * depth / stiffness
        is_dip = (
            top < load.argmax() and depth > DIP * load[top] + STRAY * course.error[top] and not is_unloading
        )
        if not kept[start] or load[top] < 0.1 * peak or (keeps_dips and is_dip):
            continue
        reloading = load[end : max(np.searchsorted(farthest, farthest[start] + 2 * depth / stiffness), end)]
        rejoined = int(np.argmax(reloading >= min(load[top], reloading.max()))) if len(reloading) else 0
        kept[top + 1 : end + rejoined] = False
        is_reloaded = load[start:end].argmin() < end - start - 3
        has_loop |= bool(depth > 0.1 * peak and back > slack[start] and is_reloaded)
    notes = ["unloading and reloading was left out"] if has_loop else []
    return course.part(kept), notes


def _rests_while_moving(course: Course, level: float, stiffness: float) -> bool:
    """Whether the gauge moves on, at the start of these rows, while the load stays at `level`: nothing is touching."""
    peak = course.load.max()
    resting = course.x[: np.argmax(np.abs(course.load - level) > 0.003 * peak + 3 * course.error)]
    if len(resting) < 5:
        return False
    travel = abs(resting[-1] - resting[0])
    least = 0.2 * peak / stiffness + 8 * course.x_error[0]
    return bool(travel > least and np.abs(np.diff(resting)).max() < travel / 3)


def _zeros(course: Course, line: Line, preload: float | None) -> tuple[float, float]:
    """What the load cell reads under no load: the likelier reading, and the other that the rows leave open.

    A straight line cannot tell a load that was not zeroed from a preload at which the gauge was zeroed.
    """
    x, load = course.x, course.load
    start, peak = load[0] - (preload or 0), load.max()
    if abs(start) <= 0.003 * peak + SURE * course.error[0]:
        return 0.0, 0.0
    if preload is not None:
        return start, start
    if start < 0:
        # Before a steep step, the first row may be a bad sample, unless it is in line with the next two.
        in_line = load[1] - (load[2] - load[1]) * (x[1] - x[0]) / max(x[2] - x[1], 1e-12)
        return start, start * (load[1] - start < STEEP * peak or abs(in_line - start) < -0.2 * start)
    if any(
        _rests_while_moving(course.part(slice(None, None, way)), start, line.stiffness) for way in (1, -1)
    ):
        return start, start
    # The gauge has counted a true preload: the first row lies on a line that starts at 0.
    miss = max(abs(line.origin), abs(course.x[0] - start / line.stiffness)) + 2 * course.x_error[0]
    if miss * line.stiffness < 0.15 * start:
        return 0.0, 0.0
    return 0.0, max(float((course.load + 1.5 * course.error).min()), 0.0)


def _record(trace: Trace, course: Course, zero: float, keeps_dips: bool = False) -> Record:
    from scipy.optimize import isotonic_regression

    stiffness = _elastic_line(_with_a_rise(course, trace.name, zero), zero).stiffness
    course, notes = _envelope(course, stiffness, keeps_dips)
    course = _with_a_rise(course, trace.name, zero)
    line, peak = _elastic_line(course, zero), course.load.max() - zero
    seated = int(np.argmax((course.load - zero >= 0.1 * peak) & (course.x >= line.start)))
    shift = line.origin + (course.load[0] - zero) / line.stiffness - course.x[0]
    if shift > 0.03 * peak / line.stiffness + 3 * course.x_error[0]:
        notes.append(f"the curve was moved by {-shift:.3g} mm, for a soft start")
    zero_error, course = course.error[0] * bool(zero), course.part(slice(seated, None))
    return Record(
        trace.name,
        rising(np.append(0, isotonic_regression(course.x).x - line.origin)),
        np.append(0, course.load - zero),
        np.append(0, course.error),
        trace.gauge,
        course.noise,
        line.stiffness,
        float(np.hypot(course.x_error[0], course.error[0] / line.stiffness)),
        zero_error,
        trace._replace(x=trace.x - line.origin, load=trace.load - zero),
        course.is_logged,
        (*trace.notes, *notes),
    )


def _from_contact(course: Course) -> Course:
    """Without first rows, such as a logger's 0 and 0, from which the load leaps far more steeply than it goes on."""
    leaps, peak = np.diff(course.load[:5]), course.load.max()
    is_leap = (leaps > 0.02 * peak + STRAY * course.error[0]) & (course.load[1:5] < 0.2 * peak)
    for row in np.flatnonzero(is_leap)[::-1]:
        rest = course.part(slice(row + 1, None))
        run = course.x[row + 1] - course.x[row] + 3 * course.x_error[row]
        if rest.load.argmax() > 1 and leaps[row] > 2.5 * run * _elastic_line(rest, 0).stiffness:
            return rest
    return course


def rows_named(rows: IntArray | list[int]) -> str:
    more = f" and {len(rows) - 5} more" * (len(rows) > 5)
    return f"{'row' if len(rows) == 1 else 'rows'} {', '.join(map(str, rows[:5]))}{more}"


def _beside_steep_steps(load: FloatArray, bad: BoolArray) -> BoolArray:
    """The bad samples that may as well be a sharp peak between rows that are far apart."""
    good = np.flatnonzero(~bad)
    steep = np.abs(np.diff(load[good])) > STEEP * load[good].max()
    near = np.convolve(steep, [1, 1], "full")[:-1] > 0
    gap = np.searchsorted(good, np.arange(len(load))) - 1
    return bad & (gap >= 0) & np.append(near, False)[gap] & (load > bridged(load, bad))


def _clipped(load: FloatArray) -> int:
    """The rows at exactly the highest load, if they are more than a coarse scale or a flat peak would put there."""
    counts, falling = np.unique(load, return_counts=True)[1], np.sort(load)[::-1]
    is_flat = falling[min(2 * counts[-1], len(load) - 1)] > 0.99 * falling[0]
    return 0 if is_flat or counts[-1] <= 4 * counts[-4:-1].max(initial=1) else int(counts[-1])


def _mended(trace: Trace) -> tuple[Trace, BoolArray]:
    """With its gauge mended and with notes on that; and the rows in which the gauge or the load is bad."""
    off_gauge = bad_gauge(trace.x)
    x = bridged(trace.x, off_gauge)
    resets = np.minimum(_slips(x, trace.load), 0)
    x = x - np.cumsum(resets)
    off_load = _bad_load(x, trace.load)
    told = {
        "bad samples were left out": off_gauge | off_load,
        "the gauge was set back, which was undone": resets < 0,
    }
    notes = (f"{text} ({rows_named(trace.rows[rows])})" for text, rows in told.items() if rows.any())
    # The first load is the only witness of the zero, so it stays even if its gauge is off.
    off_gauge[0] = False
    return trace._replace(x=x, notes=(*trace.notes, *notes)), off_gauge | off_load


def cleaned(trace: Trace, preload: float | None = None) -> tuple[Record, list[Rival]]:
    """`preload` is the true load in the first row, in N, if the user knows it."""
    trace, bad = _mended(upright(trace))
    course = _course(trace, bad)
    zero, other = _zeros(course, _elastic_line(course, 0), preload)
    if abs(zero) > 0.005 * course.load.max():
        note = f"the load was not zeroed, so it was changed by {-zero / 1000:+.3g} kN"
        trace = trace._replace(notes=(*trace.notes, note))
    record, rivals = _record(trace, course, zero), []
    if clipped := _clipped(trace.load[~bad]):
        top = trace.load[~bad].max()
        reason = (
            f"{clipped} rows have exactly {top / 1000:.4g} kN, which may be the end of the load cell's range"
        )
        higher = _course(trace._replace(load=np.where(trace.load == top, 1.5 * top, trace.load)), bad)
        rivals.append(Rival(reason, _record(trace, higher, zero), allows_law=False))
    if other != zero:
        start = course.load[0]
        cause = "a preload" if start > 0 else "a bad sample"
        reason = (
            f"the load starts at {start / 1000:.3g} kN, which may be {cause} or a load that was not zeroed"
        )
        advice = " (give preload_kN, the first row's true load)"
        rivals.append(Rival(reason, _record(trace, course, other), advice))
    if len((dipped := _record(trace, course, zero, keeps_dips=True)).x) != len(record.x):
        reason = "the load falls while the gauge hardly moves, which may be a crack, a pause or an unloading"
        rivals.append(Rival(reason, dipped))
    if (peaks := _beside_steep_steps(trace.load, bad)).any():
        reason = f"{rows_named(trace.rows[peaks])} may be a sharp peak, and no bad sample"
        rivals.append(Rival(reason, _record(trace, _course(trace, bad & ~peaks), zero)))
    if course.is_logged and (slips := _slips(trace.x, trace.load)).any():
        reason = f"the gauge may have slipped at {rows_named(trace.rows[slips != 0])}"
        rivals.append(
            Rival(reason, _record(trace, _course(trace._replace(x=trace.x - np.cumsum(slips)), bad), zero))
        )
    return record, rivals
