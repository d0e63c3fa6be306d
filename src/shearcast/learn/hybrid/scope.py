"""Which kind of test a beam is compared with, and in which quantities it lies outside those tests."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from shearcast.core.array_api import Array, Mask
from shearcast.databases.kinds import DEEP, DEEP_UP_TO, KINDS, PC, RC, RC_STIRRUPS, SFRC, SLENDER_FROM, UHPC
from shearcast.equations.scope import outside
from shearcast.learn.hybrid.mechanics import span, steel_ratio
from shearcast.learn.hybrid.unified import Answer
from shearcast.members.materials import STRONGEST_ORDINARY

Ranges = Mapping[str, Mapping[str, Sequence[float]]]
"""For each kind of beam and quantity, its lowest and highest tested value."""


def kinds(found: Answer, tested: Collection[str] = ()) -> dict[str, Mask]:
    """The rows of each kind. One that is part of another stands apart only if it is among the `tested`."""
    c = found.inputs
    a_d = span(c) * (1 + 1e-9)
    uhpc = (found.parts.uhpc_share >= 0.5) | (c["fc_MPa"] > STRONGEST_ORDINARY)
    fibrous = c["bridging_MPa"] > 0
    short = (a_d < SLENDER_FROM) | ((a_d <= DEEP_UP_TO) & (c["rho_v_pct"] > 0))
    plain = ~uhpc & ~fibrous
    rows = {UHPC.name: uhpc, RC.name: plain & ~short, SFRC.name: ~uhpc & fibrous, DEEP.name: plain & short}
    for kind, own in ((RC_STIRRUPS, plain & ~short & (c["rho_v_pct"] > 0)), (PC, plain & (c["Aps_mm2"] > 0))):
        if kind.name in tested:
            rows = {name: each & ~own for name, each in rows.items()} | {kind.name: own}
    return rows


def quantities(found: Answer, kind: str) -> dict[str, Array]:
    c = found.inputs
    own = {
        "ft_loc_MPa": c["ft_loc_MPa"],
        "fR3_MPa": 3 * c["bridging_MPa"],
        "plate/d": c["plate_mm"] / c["d_mm"],
        "rho_h_pct": c["rho_h_pct"],
    }
    return {name: c[name] for name in ("d_mm", "bw_mm", "fc_MPa", "rho_v_pct")} | {
        "a/d": span(c),
        "rho_w_pct": 100 * steel_ratio(c),
        "prestress over bw d (MPa)": c["Aps_mm2"] * c["fpe_MPa"] / (c["bw_mm"] * c["d_mm"]),
        **{name: own[name] for name in KINDS[kind].quantities},
    }


def tested_ranges(found: Answer, database: ArrayLike) -> dict[str, dict[str, Sequence[float]]]:
    """A stray test, such as a UHPC programme's beam without fibres, widens no range of another kind."""
    tested = {
        kind: np.asarray(rows) & (np.asarray(database) == kind)
        for kind, rows in kinds(found, set(np.ravel(database))).items()
    }
    ranges: dict[str, dict[str, Sequence[float]]] = {
        kind: {
            name: (np.min(np.asarray(x)[rows]), np.max(np.asarray(x)[rows]))
            for name, x in quantities(found, kind).items()
        }
        for kind, rows in tested.items()
        if rows.any()
    }
    # The model is one across the line between deep and slender beams, and has tests on both sides of it.
    for kind, line in ((RC, SLENDER_FROM), (RC_STIRRUPS, SLENDER_FROM), (DEEP, DEEP_UP_TO)):
        if spans := ranges.get(kind.name, {}).get("a/d"):
            ranges[kind.name]["a/d"] = (min(spans[0], line), max(spans[1], line))
    return ranges


def beyond_tests(found: Answer, ranges: Ranges) -> list[tuple[str, Mask]]:
    """Notes, and the rows that each is about."""
    notes = [("no test is near this beam", found.far)]
    for kind, rows in kinds(found, ranges).items():
        if kind not in ranges:
            notes.append((f"it has seen no tests of {KINDS[kind].title}", rows))
            continue
        for name, values in quantities(found, kind).items():
            low, high = ranges[kind][name]
            notes += [(text, rows & at) for text, at in outside(name, values, low, high).items()]
    return notes


def overlap(found: Answer) -> Mask:
    """UHPC beams whose plates leave no shear span. Deep beams of ordinary concrete have been tested like that."""
    c = found.inputs
    return (found.parts.uhpc_share > 0) & (c["plate_mm"] + c["plate_support_mm"] >= 2 * c["a_mm"])
