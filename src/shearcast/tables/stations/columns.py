"""The columns that a design check reads besides those of a beam table, under the names that programs give them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.members.units import FACTORS, factors, spelt, split_unit
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns import names
from shearcast.tables.files.reader import Sheet
from shearcast.tables.schema import Column, Schema, Violation, plain_header

V, M, N, X = "V_demand_kN", "M_demand_kNm", "N_kN", "x_mm"
UNCHECKED = {"T_kNm": "torsion", "V_lateral_kN": "a lateral shear", "M_lateral_kNm": "a lateral moment"}


class Extremes(NamedTuple):
    """The columns in which an envelope gives one force."""

    max: str
    min: str
    negative: str
    """Its values may be written without their sign."""


EXTREMES = {
    V: Extremes("V_max_kN", "V_min_kN", "V_negative_kN"),
    M: Extremes("M_max_kNm", "M_min_kNm", "M_hogging_kNm"),
    N: Extremes("N_max_kN", "N_min_kN", "N_negative_kN"),
} | {
    name: Extremes(*(name.replace("_kN", f"_{extreme}_kN") for extreme in Extremes._fields))
    for name in UNCHECKED
}
IDENTITY = ("member", "label", "story", "combination", "case_type", "step_type", "step_number")
"""The columns that say whose forces a row holds, and under which case."""


def _force(name: str, aliases: str = "") -> Column:
    most = 2e5 if name.endswith("kN") else 5e6
    return Column(name, -most, most, aliases=tuple(aliases.split()))


def _no_rules(table: pd.DataFrame) -> Iterator[Violation]:
    yield from ()


STATION = Schema(
    "station",
    (
        Column("member", aliases=("uniquename", "frame", "membername", "memberid", "memberno", "memb")),
        Column("label", aliases=("beam", "beamlabel", "beamid", "beamno", "girder")),
        Column("story", aliases=("storey", "floor", "level")),
        Column(
            "combination",
            aliases=(
                "outputcase",
                "combo",
                "loadcombination",
                "loadcombo",
                "loadcase",
                "loadcasecombo",
                "comb",
                "lc",
                "case",
            ),
        ),
        Column("case_type", aliases=("resultfor", "limitstate")),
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
        _force("T_kNm", "tu ted tdemand torsion torque"),
        _force("V_lateral_kN", "v3"),
        _force("M_lateral_kNm", "m2"),
        *(_force(name) for extremes in EXTREMES.values() for name in extremes),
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
    stand_ins=(),
    columns=tuple(dict.fromkeys(SECTION.readable)),
    derive=STATION.derive,
)
"""Some of its columns, which others will join."""
_COLUMNS = {column.name: column for column in STATION.columns}
_KEYS = {
    key: (column.name, rank)
    for column in STATION.columns
    for rank, key in enumerate((plain_header(split_unit(column.name)[0]).replace("_", ""), *column.aliases))
}
_UNITS = {unit for sizes in FACTORS.values() for unit in sizes}
_MARKS = {
    "max": r"\+(ve)?|(?<![a-z])(pos(itive)?|sag(ging)?)(?![a-z])|max(imum)?(?![a-z])",
    "min": r"min(imum)?(?![a-z])",
    # A dash between two words, as in Shear-z or kN-m, is no sign.
    "negative": r"-ve(?![a-z])|^'?-|(?<! )-(?= )|-(?! *[a-z0-9])|(?<![a-z])(neg(ative)?|hog(ging)?)(?![a-z])",
}
_JOINED_MARK = re.compile(r"(?i)^([mv](?:u|ed|f)?)(?=pos|neg|sag|hog)")
_DASHES = str.maketrans(
    dict.fromkeys("\u2212\u2013\u2014\u207b\u208b", "-") | dict.fromkeys("\u207a\u208a", "+")
)
_TURNED = {"mhogging": M, "ncompression": N}
"""Names for forces whose sign is the opposite of ours."""


class _Claim(NamedTuple):
    """A header that may give a column. Of two, the lower rank is read."""

    rank: int
    header: str
    unit: str
    sign: int = 1


def parts(header: str) -> tuple[str, str]:
    """A header's name in plain letters, and its unit. `M3` and `V2` end like units, so whole names come first."""
    if (whole := plain_header(header).replace("_", "")) in _KEYS:
        return whole, ""
    tokens, unit = names.split_header(header.replace("*", " star ", "(" not in header.partition("*")[0]))
    return "".join(filter(str.isalnum, tokens)).lower(), unit if unit in _UNITS else ""


def _marked(header: str) -> tuple[str, list[str]]:
    """A header without its signs, or words such as max and hogging; and the extremes that these name."""
    text, extremes = _JOINED_MARK.sub(r"\1 ", header.translate(_DASHES).replace("\u00b1", "+-")), []
    for extreme, pattern in reversed(_MARKS.items()):
        text, count = re.subn(pattern, " ", text, flags=re.IGNORECASE)
        extremes += [extreme] * bool(count)
    return re.sub(r"\(\s*\)", "", text), extremes


def is_known(header: str) -> bool:
    return any(map(str.isalpha, header)) and any(
        parts(form)[0] in _KEYS for form in (header, _marked(header)[0])
    )


def _claim(header: str, meaning: str | None) -> tuple[str, _Claim] | None:
    """The column that a header gives, by itself or by the `meaning` that the user maps it to."""
    bare, extremes = _marked(header)
    key, unit = parts(header if meaning is None else meaning)
    if meaning is None and _KEYS.get(parts(bare)[0], ("",))[0] in EXTREMES:
        key, unit = parts(bare)
    if meaning and extremes in (["max"], ["min"]) and key in _TURNED:
        return getattr(EXTREMES[_TURNED[key]], "min" if "max" in extremes else "max"), _Claim(
            -1, header, unit, -1
        )
    name, rank = (N, 0) if meaning and key == "n" and len(extremes) == 1 else _KEYS.get(key, ("", 0))
    if name in EXTREMES and len(extremes) == 1:
        name = getattr(EXTREMES[name], extremes[0])
    elif name in (M, N) and extremes and meaning is None:
        return None
    # Only under our own names, such as N_max_kN, is the sign of an axial force known.
    if not name or (name in EXTREMES[N] and meaning is None and not header.startswith(split_unit(name)[0])):
        return None
    # A word such as Location names text as well, and v in MPa is a test's stress.
    is_other = bool(unit) if _COLUMNS[name].is_text else unit not in factors(split_unit(name)[1])
    if (
        is_other
        and rank
        and meaning is None
        and (unit or key not in ("station", "v2", "m3", "mu", "med", "ved"))
    ):
        return None
    return name, _Claim(rank if meaning is None else -1, header, unit)


def _factor(sheet: Sheet, header: str, column: Column, unit: str) -> float:
    sizes, own = factors(split_unit(column.name)[1]), parts(header)[1]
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


def _axial_force(headers: list[str]) -> dict[str, str]:
    """How to read P in a table from ETABS or SAP2000, where tension is positive as it is here."""
    bare = {header: parts(_marked(header)[0]) for header in headers}
    if not {"v2", "m3"} <= {key for key, _ in bare.values()}:
        return {}
    return {
        header: spelt(N, unit) for header, (key, unit) in bare.items() if key == "p" and unit in FACTORS["kN"]
    }


def meanings(sheet: Sheet) -> dict[str, str]:
    """What the user says of the headers, and what the program that wrote them implies."""
    headers = list(map(str, sheet.cells.columns))
    return _axial_force(headers) | sheet.reading.mapped(headers)


def matched(sheet: Sheet) -> dict[str, tuple[str, float]]:
    """For each of these columns that a sheet has: its header, and the factor to our unit.

    A force that is given only by its extremes has the first of them under its own name.
    """
    headers, mapped = list(map(str, sheet.cells.columns)), meanings(sheet)
    claims: dict[str, list[_Claim]] = {}
    for name, claim in filter(None, (_claim(header, mapped.get(header)) for header in headers)):
        claims.setdefault(name, []).append(claim)
    # Beside a shear span, a lone Vmax or Mmax is what a test reached.
    if any(sense.term in ("a_mm", "a_d") for header in headers for sense in names.read(header).senses):
        for largest, *others in EXTREMES.values():
            if claims.keys().isdisjoint(others) and all(
                names.is_known(claim.header) and claim.rank >= 0 and "+" not in claim.header
                for claim in claims.get(largest, ())
            ):
                claims.pop(largest, None)
    read = {}
    for name in filter(claims.__contains__, _COLUMNS):
        first, *rivals = sorted(claims[name])
        if rivals and rivals[0].rank == first.rank:
            raise InputError(
                f"{sheet.name}: columns {first.header} and {rivals[0].header} both give {name}; "
                f'skip one with --column "{rivals[0].header}="'
            )
        read[name] = first.header, first.sign * _factor(sheet, first.header, _COLUMNS[name], first.unit)
    for force, extremes in EXTREMES.items():
        given = [name for name in (extremes if force == V else extremes[:2]) if name in read]
        if force not in (*read, N) and given:
            read[force] = read.pop(given[0])
    return read
