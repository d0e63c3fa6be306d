"""The columns that a design check reads besides those of a beam table, under the names that programs give them."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.members.units import FACTORS, factors, spelt, split_unit
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns import names
from shearcast.tables.files.reader import Sheet
from shearcast.tables.schema import Column, Schema, Violation, plain_header

V, M, X = "V_demand_kN", "M_demand_kNm", "x_mm"
UNCHECKED = {"T_kNm": "torsion", "V_lateral_kN": "a lateral shear", "M_lateral_kNm": "a lateral moment"}


def _force(name: str, aliases: str = "") -> Column:
    most = 2e5 if name.endswith("kN") else 5e6
    return Column(name, -most, most, aliases=tuple(aliases.split()))


def _no_rules(table: pd.DataFrame) -> Iterator[Violation]:
    yield from ()


STATION = Schema(
    "station",
    (
        Column(
            "member", aliases=("uniquename", "frame", "membername", "memberid", "beam", "label", "girder")
        ),
        Column("story", aliases=("storey",)),
        Column(
            "combination",
            aliases=(
                "outputcase",
                "combo",
                "loadcombination",
                "loadcase",
                "loadcasecombo",
                "comb",
                "lc",
                "case",
            ),
        ),
        Column("case_type"),
        Column("step_type"),
        Column("step_number", aliases=("stepnum",)),
        Column("support", aliases=("atsupport",)),
        Column("member_type", choices=("beam", "slab")),
        Column(
            X,
            -1e7,
            1e7,
            aliases=("station", "position", "sectionat", "distance", "dist", "location", "chainage"),
        ),
        Column(
            "from_mm", -1e7, 1e7, aliases=("xfrom", "xstart", "start", "fromstation", "stationfrom", "fromx")
        ),
        Column("to_mm", -1e7, 1e7, aliases=("xto", "xend", "tostation", "stationto", "tox")),
        _force(
            V,
            "vu ved v2 vstar vsd factoredshear factoredshearforce sheardemand designshear shearforce shear v",
        ),
        _force(M, "mu med m3 mstar msd mf factoredmoment momentdemand designmoment bendingmoment moment m"),
        _force("M_hogging_kNm"),
        _force("T_kNm", "tu ted tdemand torsion torque"),
        _force("V_lateral_kN", "v3"),
        _force("M_lateral_kNm", "m2"),
        _force("V_dead_kN"),
        _force("M_dead_kNm"),
        Column("As_top_mm2", 5, 1e6, zero=True),
        Column("d_top_mm", 25, 10_000),
        Column("dp_mm", 25, 10_000, zero=True),
        Column("dp_end_mm", 25, 10_000),
        Column("harp_mm", 100, 1e5),
        Column("span_mm", 200, 3e5),
        Column("dv_mm", 20, 10_000),
        Column("transfer_mm", 50, 5000),
        Column("fc_deck_MPa", 10, 400),
    ),
    (),
    _no_rules,
)
"""Of two headers for one column, the earlier name is read."""
STIRRUP_DETAILS = ("s_mm", "legs")
SECTION = replace(
    BEAM,
    columns=(*BEAM.columns, *(each.column for each in BEAM.stand_ins if each.column.name in STIRRUP_DETAILS)),
    required=tuple(group for group in BEAM.required if group != ("a_mm",)),
)
"""A beam table that needs no shear span, and keeps the spacing and the legs of its stirrups."""
PART = replace(
    SECTION,
    required=(),
    rules=_no_rules,
    ratios=(),
    stand_ins=(),
    columns=tuple(dict.fromkeys(SECTION.readable)),
    derive=STATION.derive,
)
"""Some of its columns, which others will join."""
_KEYS = {
    key: (column, rank)
    for column in STATION.columns
    for rank, key in enumerate((plain_header(split_unit(column.name)[0]).replace("_", ""), *column.aliases))
}
_UNITS = {unit for sizes in FACTORS.values() for unit in sizes}


def _parts(header: str) -> tuple[str, str]:
    """A header's name in plain letters, and its unit. `M3` and `V2` end like units, so whole names come first."""
    if (whole := plain_header(header).replace("_", "")) in _KEYS:
        return whole, ""
    tokens, unit = names.split_header(header.replace("*", " star ", "(" not in header.partition("*")[0]))
    return "".join(filter(str.isalnum, tokens)).lower(), unit if unit in _UNITS else ""


def is_known(header: str) -> bool:
    return _parts(header)[0] in _KEYS


def _factor(sheet: Sheet, header: str, column: Column, unit: str) -> float:
    sizes, own = factors(split_unit(column.name)[1]), _parts(header)[1]
    if column.is_text:
        return 1.0
    if (unit := unit or own) not in sizes:
        example = spelt(column.name, "m") if column.name in (X, "from_mm", "to_mm") else column.name
        raise InputError(
            f"{sheet.name}, column {header}: the unit is missing or does not fit; "
            f'say what it is, as in --column "{header}={example}"'
        )
    if own in sizes and sizes[own] != sizes[unit]:
        raise InputError(
            f"{sheet.name}, column {header}: its own unit is not the one in {spelt(column.name, unit)}"
        )
    return sizes[unit]


def matched(sheet: Sheet) -> dict[str, tuple[str, float]]:
    """For each of these columns that a sheet has: its header, and the factor to our unit."""
    headers = list(map(str, sheet.cells.columns))
    mapped, rivals = sheet.reading.mapped(headers), dict[str, list[tuple[int, str, str]]]()
    for header in headers:
        key, unit = _parts(mapped.get(header, header))
        column, rank = _KEYS.get(key, (None, 0))
        if column is None:
            continue
        # A word such as Location names text as well, and v in MPa is a test's stress.
        is_other = (
            bool(unit) if column.is_text else unit not in factors(split_unit(column.name)[1])
        ) and rank > 0
        if (
            not is_other
            or header in mapped
            or (not unit and key in ("station", "v2", "m3", "mu", "med", "ved"))
        ):
            rivals.setdefault(column.name, []).append((-1 if header in mapped else rank, header, unit))
    found = {}
    for column in (each for each in STATION.columns if each.name in rivals):
        (rank, header, unit), *others = sorted(rivals[column.name])
        if others and others[0][0] == rank:
            raise InputError(
                f"{sheet.name}: columns {header} and {others[0][1]} both give {column.name}; "
                f'skip one with --column "{others[0][1]}="'
            )
        found[column.name] = header, _factor(sheet, header, column, unit)
    return found


def axial_force(sheet: Sheet) -> dict[str, str]:
    """How to read P in a table from ETABS or SAP2000, where tension is positive as it is here."""
    parts = {str(header): _parts(str(header)) for header in sheet.cells.columns}
    if not {"v2", "m3"} <= {key for key, _ in parts.values()}:
        return {}
    mapped = sheet.reading.mapped(list(parts))
    return {
        header: spelt("N_kN", unit)
        for header, (key, unit) in parts.items()
        if key == "p" and unit in FACTORS["kN"] and header not in mapped
    }


def is_force(header: str) -> bool:
    key, unit = _parts(header)
    symbols = (
        "p",
        "t",
        "n",
        "v",
        "m",
        "vu",
        "tu",
        "pu",
        "nu",
        "fx",
        "fy",
        "fz",
        "mx",
        "my",
        "mz",
        "vy",
        "vz",
        "v3",
        "m2",
    )
    words = any(word in key for word in ("shear", "moment", "tors", "torque", "axial"))
    return unit in FACTORS["kN"] or unit in FACTORS["kNm"] or (not unit and (key in symbols or words))
