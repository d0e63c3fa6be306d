"""Which columns of a table Shearcast wrote itself."""

import re
from collections.abc import Sequence
from itertools import pairwise

from shearcast.tables.columns.names import read

_OUR_RESULT = re.compile(
    r"(?i)((concrete|fibres|stirrups|prestress)_share_\w+_(kN|kip)|theta_[\w/]+_deg"
    r"|(utilisation|governs|verdict)_\w+|stirrups_needed_\w+_pct|in_range|hybrid_mode|fe_(mode|folder|deflection_\w+)"
    r"|(ft|ft_cr|eps_t)_(pred|lo|hi)(_MPa|_ksi)?)( #\d+|\.\d| \(as given.*)?"
)


def _has_interval(headers: Sequence[str]) -> bool:
    """Whether these are a value and its interval's ends, such as V_mine_kN, V_mine_lo_kN and V_mine_hi_kN."""
    if len(headers) < 3:
        return False
    stem, low, unit = headers[1].rpartition("_lo")
    return bool(low) and [headers[0], headers[2]] == [stem + unit, f"{stem}_hi{unit}"]


def learned_results(headers: Sequence[str]) -> list[str]:
    """Earlier results by models of any name: `in_range` follows the first interval, and `notes` the last."""
    headers = list(headers)
    first, end = (headers.index(name) if name in headers else 0 for name in ("in_range", "notes"))
    if first < 3 or end < first or not _has_interval(headers[first - 3 : first]):
        return []
    threes = (headers[place : place + 3] for place in range(first - 3, end))
    return [header for three in threes if _has_interval(three) for header in three]


def earlier_results(headers: Sequence[str]) -> list[str]:
    """The columns that Shearcast wrote. Its notes follow its results, and say nothing new of the beam."""
    ours = [*filter(_OUR_RESULT.fullmatch, headers), *learned_results(headers)]
    last = next((first for first, second in pairwise(headers) if second == "notes"), "")
    is_input = any("." not in sense.term for sense in read(last).senses)
    is_a_strength = re.fullmatch(r"V_[\w/-]+_(kN|kip)", last) and not is_input
    has_notes = bool(last in ours or is_a_strength)
    return ours + ["notes", "notes (earlier)"] * has_notes
