"""ACI 318-19's strut-and-tie method (chapter 23) with one strut from the load to the support.

The coefficients are from notes on ACI 318-25, and taken to be the same. Each plate carries the shear once and is as
wide as the web, so no node is confined. The tie is 2 (h - d) high, and the top node has the depth that gives the most.
"""

from functools import reduce

import numpy as np

from shearcast.core.arrays import FloatArray, Notes
from shearcast.core.notes import governing
from shearcast.equations import scope
from shearcast.equations.codes.aci318 import size_effect
from shearcast.equations.equation import Capacity, Equation, Options
from shearcast.equations.parts import chord
from shearcast.equations.working import Step, Working, angle
from shearcast.members.beams import Beams
from shearcast.members.gaps.cells import PLATE

FLATTEST = np.tan(np.radians(25))
WEB_STEEL = 0.0025 * (1 - scope.ROUNDING)
BLOCK = 1024
LIMITS = ("the strut", "a node", "yield of the tie", "the limit for deep beams")


def _limits(node: FloatArray, *parts: FloatArray) -> tuple[FloatArray, list[FloatArray]]:
    """For a top node of this depth: the shear that the node and its end of the strut allow, and that of `LIMITS`."""
    a, d, unit, plate, support, tie_height, tie, splitting, deep = parts
    tan = (d - node / 2) / a
    cos = 1 / np.sqrt(1 + tan * tan)
    sin = tan * cos
    upper, lower = (
        unit * sin * (length * sin + depth * cos) for length, depth in ((plate, node), (support, tie_height))
    )
    # 23.4.3 and 23.4.4: without web steel, a strut has the factor 0.75 only up to the shear that splits it.
    whole = splitting * tan
    strut = np.minimum(0.75 * lower, np.maximum(whole, 0.4 * lower))
    top = np.minimum(unit * node * tan, np.minimum(0.75 * upper, np.maximum(whole, 0.4 * upper)))
    nodes = unit * np.minimum(np.minimum(plate, 0.8 * support), 0.8 * tie_height * tan)
    return top, [strut, nodes, tie * tan, deep]


def _strongest(deepest: FloatArray, *parts: FloatArray) -> FloatArray:
    """The best depth of the top node, by ever finer grids. Every depth gives a safe truss."""
    best, step = deepest / 2, deepest / 8
    rows = np.arange(len(deepest))
    for _ in range(4):
        tried = np.clip(best + np.arange(-4, 5)[:, None] * step, 0, deepest)
        top, others = _limits(tried, *parts)
        best, step = tried[reduce(np.minimum, others, top).argmax(axis=0), rows], step / 4
    return best


def _truss(beams: Beams, options: Options) -> tuple[FloatArray, FloatArray, tuple[FloatArray, ...]]:
    """The best depth of the top node, the largest that it may have, and the arguments of `_limits`."""
    section = np.sqrt(beams.fc) * beams.bw * beams.d
    crossed = (beams.rho_v >= WEB_STEEL) & (beams.rho_h >= WEB_STEEL)
    splitting = np.where(crossed, np.inf, 0.42 * size_effect(beams.d) * section)
    unit, tie = 0.85 * beams.fc * beams.bw, chord.strength(beams) + beams.N / 2
    deep = 0.83 * section if options.code_limits else np.full(len(beams), np.inf)
    parts = (beams.a, beams.d, unit, *beams.plates, 2 * (beams.h - beams.d), tie, splitting, deep)
    deepest = np.clip(2 * (beams.d - FLATTEST * beams.a), 0, beams.d)
    blocks = (slice(start, start + BLOCK) for start in range(0, max(len(beams), 1), BLOCK))
    node = np.concatenate([_strongest(*(values[rows] for values in (deepest, *parts))) for rows in blocks])
    return node, deepest, parts


def capacity(beams: Beams, options: Options) -> Capacity:
    node, deepest, parts = _truss(beams, options)
    tie, crossed = parts[6], np.isinf(parts[7])
    top, others = _limits(node, *parts)
    V = reduce(np.minimum, others, top)
    notes: Notes = {
        governing(f"{name} governs"): limit < 1.01 * V
        for name, limit in zip(LIMITS[1:], others[1:], strict=True)
    }
    notes[governing("the code's flattest strut, 25 degrees, governs")] = (node == deepest) & (
        deepest < beams.d
    )
    notes["without fy_MPa, yield of the tie is not checked"] = np.isinf(tie)
    notes["web steel below 0.25% each way is not counted"] = ~crossed & (beams.rho_v + beams.rho_h > 0)

    def working() -> Working:
        clauses = ("23.4", "23.9", "23.7", "9.9.2.1")
        steps = [
            Step("23.9", "w_c", "depth of the top node", node, "mm"),
            angle("23.2.7", beams.a / (beams.d - node / 2)),
            Step("23.4, 23.9", "V_top", "the top node and its end of the strut", top, "N"),
            *(
                Step(clause, f"V_{place}", name, limit, "N", np.isfinite(limit))
                for place, (clause, name, limit) in enumerate(zip(clauses, LIMITS, others, strict=True), 1)
            ),
        ]
        return Working(steps, V)

    return Capacity(V, notes, {PLATE: np.isnan(beams.plate)}, working=working)


def _meaningless(beams: Beams) -> Notes:
    flat = beams.d <= FLATTEST * beams.a
    return scope.prestressed(beams) | {"the strut would be flatter than 25 degrees (use aci318)": flat}


def _unsuited(beams: Beams) -> Notes:
    long = beams.a > 2 * beams.d * (1 + scope.ROUNDING)
    return scope.not_ordinary_concrete(beams) | {
        "above a/d = 2, one strut leaves little room for its node": long
    }


EQUATION = Equation(
    "aci318_stm",
    "ACI 318-19 strut and tie",
    "ACI 318-19, chapter 23",
    "short spans (a/d up to 2) of ordinary concrete without prestress, with or without web steel",
    capacity,
    _meaningless,
    ("h",),
    resistance_factor=0.75,
    unsuited=_unsuited,
    least_stirrups=lambda beams: 0.0025,
)
