"""Simulated bending tests of known laws, and the ways in which a laboratory spoils them.

The layered model shares no code with the product's.
"""

from dataclasses import dataclass, field
from functools import cache

import numpy as np
import pandas as pd

SIZES = {"b_mm": 100, "h_mm": 100, "span_mm": 300}
NOTCHED = {"b_mm": 150, "h_mm": 150, "span_mm": 500, "notch_mm": 25}
LAWS = [(50_000, 7, 9, 0.004, 4), (45_000, 9, 10.5, 0.0025, 3), (55_000, 6, 6.5, 0.006, 6)]
FAULTS = (
    "coarse",
    "noise",
    "gauge noise",
    "bad samples",
    "tare",
    "preload",
    "wait",
    "seating",
    "loops",
    "frame",
    "text",
)


@cache
def layered(E, cracking, strength, strain, opening, steps=160, most=3e-4):
    """Sections of 200 layers, and virtual work over 300 slices of the half span."""
    y, x = np.linspace(0.25, 99.75, 200), np.linspace(0.25, 149.75, 300)
    law = [-1, 0, cracking / E, strain, strain + opening / 100], [-E, 0, cracking, strength, 0]
    curvatures = np.geomspace(2e-7, most, steps)
    low, high = np.full((steps, 1), 1.0), np.full((steps, 1), 99.9)
    for _ in range(36):
        axis = (low + high) / 2
        stresses = np.interp(curvatures[:, None] * (axis - y), *law)
        pulls = stresses.sum(axis=1, keepdims=True) > 0
        low, high = np.where(pulls, low, axis), np.where(pulls, axis, high)
    moments, rows = 50 * (stresses * (axis - y)).sum(axis=1), [(0, 0)]
    top = np.argmax(moments)
    for step, (k, M) in enumerate(zip(curvatures, moments, strict=True)):
        highest = moments[min(step, top)] * x / 100
        outer = np.interp(highest, [0, *moments[: top + 1]], [0, *curvatures[: top + 1]])
        outer -= (highest - M * x / 100) * 12 / (E * 1e8)
        rows.append(((np.where(x < 100, outer, k) * x).sum() / 2 + M * 1.2 * 2.4 / (E * 1e4), M / 50_000))
    return pd.DataFrame(rows, columns=["deflection_mm", "load_kN"])


@dataclass
class Test:
    """In mm and kN."""

    __test__ = False
    x: np.ndarray
    load: np.ndarray
    truth: dict
    settings: dict
    header: str = "Deflection (mm)"
    modulus: float = 0.0
    faults: list = field(default_factory=list)


def _third_point(random, softens):
    if softens:
        E, cracking = random.uniform(32_000, 40_000), random.uniform(3.5, 5)
        law = (
            E,
            cracking,
            cracking * random.uniform(0.25, 0.45),
            random.uniform(3e-4, 6e-4),
            random.uniform(4, 8),
        )
    else:
        cracking = random.uniform(6, 10)
        law = (random.uniform(42_000, 58_000), cracking, cracking * random.uniform(1, 1.35))
        law += (random.uniform(0.002, 0.007), random.uniform(2.5, 6))
    x, load = layered(*law, steps=300, most=random.uniform(3.5e-4, 5e-4)).to_numpy().T
    x, highest = np.maximum.accumulate(x), np.maximum.accumulate(load)
    truth = {
        "ft_loc_MPa": law[2],
        "ft_flexural_MPa": 0.3 * load.max(),
        "f1_MPa": 0.3 * highest[np.argmax(load < 0.98 * highest)],
        "f600_MPa": 0.3 * np.interp(0.5, x, load),
        "f150_MPa": 0.3 * np.interp(2, x, load),
        "T150_J": 2 * np.interp(np.linspace(0, 2, 4001), x, load).mean(),
    }
    return Test(x, load, truth, dict(SIZES), modulus=law[0])


def _notched(random):
    """Straight to the first crack, and then through a dip or a rise to the standard's four openings."""
    limit, later = random.uniform(12, 22), random.uniform(0.6, 1.6)
    residual = limit * later * np.cumprod(random.uniform([0.9, 0.9, 0.8, 0.8, 0.8], [1.1, 1.15, 1, 1, 1]))
    x = [0, 0.8 * limit / 900, 0.04, 0.15, 0.5, 1.5, 2.5, 3.5, 4.2]
    load = [0, 0.8 * limit, limit, limit * (1 + 2 * later) / 3, *residual]
    truth = {"fL_MPa": 0.32 * max(limit, np.interp(0.05, x, load))}
    truth |= {f"fR{number}_MPa": 0.32 * residual[number - 1] for number in (1, 2, 3, 4)}
    return Test(np.array(x), np.array(load), truth, dict(NOTCHED), "CMOD (mm)")


def _logged(test, random, rows):
    """At one rate; slowly at first, as the standards ask; at even steps along the curve; or at uneven ones."""
    share, end = np.linspace(0, 1, rows), test.x[-1]
    path = np.append(0, np.cumsum(np.hypot(np.diff(test.x) / end, np.diff(test.load) / test.load.max())))
    x = [
        end * share,
        end * np.interp(share, [0, 0.35, 1], [0, 0.08, 1]),
        np.interp(share, path / path[-1], test.x),
    ]
    uneven = np.append(0, np.cumsum(random.uniform(0.1, 1.9, rows - 1)))
    x = [*x, np.interp(uneven / uneven[-1], share, x[2])][random.integers(4)]
    return x, np.interp(x, test.x, test.load)


def _with_loop(x, load, row, random, stiffness):
    """Down along a softer line than the first, and back to the curve a little further on."""
    rows = max(len(x) // 40, 3)
    share = np.linspace(1, random.uniform(0.03, 0.6), rows + 1)[1:]
    back = min(load[row] / (stiffness * random.uniform(0.4, 1)), x[row])
    rejoined = min(int(np.searchsorted(x, x[row] + 0.2 * back)), row + rows)
    loop_x = [x[row] - back * (1 - share), x[row] - 1.05 * back * (1 - share[::-1]) + 0.05 * back]
    loop = [load[row] * share, 0.95 * load[row] * share[::-1]]
    return (
        np.concatenate([x[: row + 1], *loop_x, x[rejoined + 1 :]]),
        np.concatenate([load[: row + 1], *loop, load[rejoined + 1 :]]),
    )


def _with_bad_samples(x, load, random):
    for _ in range(random.integers(1, 4)):
        row = random.choice([0, len(x) - 1, load.argmax(), *random.integers(len(x), size=4)])
        channel = (x, load)[random.integers(2)]
        size = np.median(np.abs(channel)) * random.uniform(0.1, 1) * random.choice([-1, 1])
        rows = slice(row, row + random.choice([1, 1, 1, 2, 3]))
        channel[rows] = 0 if random.random() < 0.25 else channel[rows] + size


def spoilt(seed, faults=None):
    """A test with each fault at odds of three in ten, unless they are named; and with any sign and gauge's zero."""
    random = np.random.default_rng(seed)
    kind = random.choice(["hardens", "softens", "notched"], p=[0.6, 0.15, 0.25])
    test = _notched(random) if kind == "notched" else _third_point(random, kind == "softens")
    faults = [fault for fault in FAULTS if random.random() < 0.3] if faults is None else list(faults)
    peak, stiffness = test.load.max(), test.load[1] / test.x[1]
    if "frame" in faults and kind != "notched":
        test.x = test.x + test.load / random.uniform(80, 600)
        test.x, stiffness = np.maximum.accumulate(test.x), test.load[1] / test.x[1]
        test.header = random.choice(["Crosshead (mm)", "Displacement (mm)", "Deflection (mm)"])
        test.settings |= (
            {"Ec_MPa": test.modulus * random.uniform(0.95, 1.05)} if random.random() < 0.6 else {}
        )
    if "seating" in faults and "preload" not in faults:
        test.x, test.load = (
            np.append(np.linspace(*ends[:2], 30, endpoint=False), ends[1:]) for ends in (test.x, test.load)
        )
        seated = 1 - np.exp(-np.maximum.accumulate(test.load) / (peak * random.uniform(0.01, 0.04)))
        test.x = test.x + random.uniform(0.005, 0.1) * seated
    x, load = _logged(
        test, random, random.integers(50, 200) if "coarse" in faults else random.integers(400, 3000)
    )
    places = random.uniform([0.7, 0.4, 0.08], [0.85, 0.55, 0.25])[random.random(3) < 0.7]
    for row in (places * len(x)).astype(int) if "loops" in faults else ():
        x, load = _with_loop(x, load, row, random, stiffness)
    if "preload" in faults:
        preload = peak * random.uniform(0.005, 0.06)
        row = int(np.argmax(load > preload))
        x, load = np.append(preload / stiffness, x[row:]), np.append(preload, load[row:])
        x -= x[0] * random.integers(2)
    if "wait" in faults:
        rows = random.integers(5, len(x))
        approach = (
            np.linspace(-random.uniform(0, 0.5), 0, rows) * random.integers(2) * ("preload" not in faults)
        )
        x, load = np.append(x[0] + approach, x), np.append(np.full(rows, load[0]), load)
    if "tare" in faults:
        # A load cell that is zeroed under a preload leaves no sign of it, so that one is not among the faults.
        load = load + peak * random.uniform(0 if "preload" in faults else -0.1, 0.14)
    if "noise" in faults:
        load = load + random.normal(0, peak * random.uniform(0.001, 0.006), len(x))
    if "gauge noise" in faults:
        x = x + random.normal(0, random.uniform(0.0002, 0.003), len(x))
    if "bad samples" in faults:
        _with_bad_samples(x, load, random)
    x = x + random.uniform(-10, 10) * (random.random() < 0.3)
    test.x, test.load = x.round(5) * random.choice([-1, 1]), load.round(3) * random.choice([-1, 1])
    test.faults = [str(kind), *faults]
    return test


def as_text(*tests):
    """One file, with a line of words and a repeated header among the rows of a test that has the fault "text"."""
    header = f"{tests[0].header},Load (kN)"
    lines = [header]
    for test in tests:
        rows = [f"{x:.5f},{load:.3f}" for x, load in zip(test.x, test.load, strict=True)]
        if "text" in test.faults:
            rows.insert(len(rows) // 3, "Rate changed")
            rows.insert(2 * len(rows) // 3, f"\n{header}")
        lines += rows
    return "\n".join(lines) + "\n"
