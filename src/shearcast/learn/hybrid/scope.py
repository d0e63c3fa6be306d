"""Which kind of test a beam is compared with, and in which quantities it lies outside those tests."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from shearcast.equations.scope import outside
from shearcast.learn.hybrid.mechanics import steel_ratio
from shearcast.learn.hybrid.unified import Answer
from shearcast.tables.beam_schema import STRONGEST_ORDINARY
from shearcast.tables.databases.routing import DEEP_UP_TO, SLENDER_FROM

Ranges = Mapping[str, Mapping[str, Sequence[float]]]
"""For each kind of beam and quantity, its lowest and highest tested value."""
TITLES = {"uhpc": "UHPC beams", "rc": "slender RC beams", "sfrc": "steel-fibre beams", "deep": "deep beams"}


def kinds(found: Answer) -> dict[str, Any]:
    c = found.inputs
    span = c["a_mm"] / c["d_mm"] * (1 + 1e-9)
    uhpc = (found.uhpc >= 0.5) | (c["fc_MPa"] > STRONGEST_ORDINARY)
    fibrous = c["bridging_MPa"] > 0
    short = (span < SLENDER_FROM) | ((span <= DEEP_UP_TO) & (c["rho_v_pct"] > 0))
    plain = ~uhpc & ~fibrous
    return {"uhpc": uhpc, "rc": plain & ~short, "sfrc": ~uhpc & fibrous, "deep": plain & short}


def quantities(found: Answer, kind: str) -> dict[str, Any]:
    c = found.inputs
    own = {
        "uhpc": {"ft_loc_MPa": c["ft_loc_MPa"]},
        "sfrc": {"fR3_MPa": 3 * c["bridging_MPa"]},
        "deep": {"plate/d": c["plate_mm"] / c["d_mm"], "rho_h_pct": c["rho_h_pct"]},
    }
    return {name: c[name] for name in ("d_mm", "bw_mm", "fc_MPa", "rho_v_pct")} | {
        "a/d": c["a_mm"] / c["d_mm"],
        "rho_w_pct": 100 * steel_ratio(c),
        "prestress over bw d (MPa)": c["Aps_mm2"] * c["fpe_MPa"] / (c["bw_mm"] * c["d_mm"]),
        **own.get(kind, {}),
    }


def tested_ranges(found: Answer, database: Any) -> dict[str, dict[str, Sequence[float]]]:
    """A stray test, such as a UHPC programme's beam without fibres, widens no range of another kind."""
    tested = {kind: rows & (database == kind) for kind, rows in kinds(found).items()}
    return {
        kind: {name: (np.min(x[rows]), np.max(x[rows])) for name, x in quantities(found, kind).items()}
        for kind, rows in tested.items()
        if rows.any()
    }


def beyond_tests(found: Answer, ranges: Ranges) -> list[tuple[str, Any]]:
    """Notes, and the rows that each is about."""
    notes = []
    for kind, rows in kinds(found).items():
        if kind not in ranges:
            notes.append((f"it has seen no tests of {TITLES[kind]}", rows))
            continue
        for name, values in quantities(found, kind).items():
            low, high = ranges[kind][name]
            notes += [(text, rows & at) for text, at in outside(name, values, low, high).items()]
    return notes


def overlap(found: Answer) -> Any:
    """UHPC beams whose plates leave no shear span. Deep beams of ordinary concrete have been tested like that."""
    c = found.inputs
    return (found.uhpc > 0) & (c["plate_mm"] + c["plate_support_mm"] >= 2 * c["a_mm"])
