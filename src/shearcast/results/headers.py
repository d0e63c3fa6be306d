"""The headers of the result columns that this release and the earlier ones write."""

import re

from shearcast.databases.kinds import SUITES
from shearcast.equations.registry import EQUATIONS
from shearcast.members.units import SUFFIXES

NOTES = "notes"

_TRAINED = rf"(?:{'|'.join(SUITES)}|nonprestressed)(?:/\w+)?"
_MODEL = "|".join(("hybrid", "xgboost_monotone", "xgboost", "fe", *EQUATIONS, _TRAINED))
_COPY = r"(?: #\d+|\.\d)?"
_OF_A_MODEL = (
    r"(?:V|theta|utilisation|stirrups_needed|governs|verdict|(?:concrete|fibres|stirrups|prestress)_share)"
    rf"_(?:{_MODEL})(?:_lo|_hi|_strength|_crushing|_minimum|_spacing|_steel)?(?:_kN|_kip|_deg|_pct)?"
)

RESULT = re.compile(
    rf"(?i)(?:{_OF_A_MODEL}|in_range|hybrid_mode|fe_(?:mode|folder|deflection_(?:mm|in))"
    rf"|ft_(?:cr_)?(?:pred|lo|hi)_(?:MPa|ksi)|eps_t_(?:pred|lo|hi)){_COPY}"
)
"""Shearcast writes columns of these names. A user may have chosen one too."""
ANY_MODEL = re.compile(r"V_(?!test_|demand_)[\w/-]+_(?:kN|kip)")
TELLING = re.compile(
    rf"(?i)(?:V_(?:{_MODEL})_lo_\w+|fe_deflection_\w+|eps_t_lo|(?:stirrups_needed|prestress_share)_\S+){_COPY}"
)
"""Columns that nobody else is likely to write."""


def _stem_and_unit(target: str) -> tuple[str, str]:
    if bracketed := re.fullmatch(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]", target):
        return bracketed[1], re.sub(r"[\s_]+", " ", bracketed[2].replace("%", "pct"))
    *words, last = target.split("_")
    # The end of a unit such as kN_per_mm must not pass for the whole, since `--units us` would convert it.
    is_compound = len(words) > 1 and words[-1].lower() in (*SUFFIXES, "per")
    return ("_".join(words), last) if words and last.lower() in SUFFIXES and not is_compound else (target, "")


def target_headers(target: str, model: str) -> list[str]:
    """For a model of another result than the shear strength: the headers of its value, and of the interval's ends."""
    stem, unit = _stem_and_unit(target)
    # V_<model>_kN is a shear strength.
    stem = "V-target" if stem.lower() == "v" else stem
    return ["_".join(filter(None, (stem, model, end, unit))) for end in ("", "lo", "hi")]
