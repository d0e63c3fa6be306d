"""The headers and notes that this release and the earlier ones write.

In a file a note is only text, so this is the one place that knows notes by their words. Each pattern spells its note
out, since a loose one would take a user's words for ours.
"""

import re
from collections.abc import Iterable

from shearcast.databases.kinds import SUITES
from shearcast.equations.registry import EQUATIONS
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.mixes import MIX
from shearcast.tables.stations.columns import STATION

INPUTS = [column.name for schema in (BEAM, MIX, STATION) for column in schema.readable]
DESIGN_LEVEL = "design level"

_TRAINED = rf"(?:{'|'.join(SUITES)}|nonprestressed)(?:/\w+)?"
_MODEL = "|".join(("hybrid", "xgboost_monotone", "xgboost", "fe", *EQUATIONS, _TRAINED))
_COPY = r"(?: #\d+|\.\d)?"


def _of_model(name: str) -> str:
    return (
        rf"(?:V|theta|utilisation|stirrups_needed|governs|verdict|(?:concrete|fibres|stirrups|prestress)_share)"
        rf"_({name})(?:_lo|_hi|_strength|_crushing|_minimum|_spacing|_steel)?(?:_kN|_kip|_deg|_pct)?"
    )


RESULT = re.compile(
    rf"(?i)(?:{_of_model(_MODEL)}|in_range|hybrid_mode|fe_(?:mode|folder|deflection_(?:mm|in))"
    rf"|ft_(?:cr_)?(?:pred|lo|hi)_(?:MPa|ksi)|eps_t_(?:pred|lo|hi)){_COPY}"
)
ANY_MODEL = re.compile(r"V_(?!test_|demand_)([\w/-]+?)(?:_lo|_hi)?_(?:kN|kip)")
TELLING = re.compile(
    rf"(?i)(?:V_(?:{_MODEL})_lo_\w+|fe_deflection_\w+|eps_t_lo|(?:stirrups_needed|prestress_share)_\S+){_COPY}"
)
"""Columns that nobody else is likely to write."""

_NUMBER = r"-?[\d.]+(?:e[+-]\d+)?"
_RULE = (
    rf"{_NUMBER}(?: (?:ft_direct|ft_flexural|ft_split|f'c|fR1|h))?|(?:d|h|length|ft_loc|fR3)/{_NUMBER}|ft_loc|straight"
    rf"|(?:at {_NUMBER} of the estimate )?from the steel fibres|longer than the transfer length"
    rf"|from (?:f'c|fpe_MPa|the cube strength|the aspect ratio|a/h and h = d/0\.9|the prestress, at {_NUMBER} MPa)"
    rf"|from the fibre (?:index|factor) and lf/df = {_NUMBER}|with \d legs to a stirrup"
    r"|equal to the (?:clear shear span|top flange)|equal to d_mm"
)
_OF_A_MIX = (
    rf"(?:{'|'.join(INPUTS)}) assumed (?:{_RULE})$"
    rf"|\S+ outside (?:{_NUMBER} to|the tests, which all have) {_NUMBER}(?:, so the value is extrapolated)?$"
    r"|strain_rate_per_s is dynamic \(from |no value, "
)
NOTE = (
    rf"(?:mix: )?(?:{_OF_A_MIX})|(?:mix:|out of range,) (?:column |row \d+ speaks of )|{DESIGN_LEVEL}$"
    r"|in an envelope, the larger shear of|top bars assumed, since the prestress"
    r"|cube strength assumed f'c$|\w+ fibres assumed to bond like \w+$"
    r"|the strength is weighed against ft_"
    r"|the mix is not used: (?:.+ is faulty|the network does not know these fibres)$"
    r"|tensile properties (?:as measured|from the (?:network|composite model), by the mix)$"
    r"|the test result in column .+ is faulty and was passed over$"
    r"|fails by \w+, not shear$|horizontal web steel is not counted$"
    r"|(?:that estimate|an estimate from f'c) ignores the fibres|the tensile estimate is (?:held|scaled|lowered)"
    r"|the tensile strength was not given, and is estimated|without fibres the model is crude"
)
"""A pattern that is long to compile, and that only a table with notes needs."""
CONTINUED = re.compile(
    r"try --model fe$|check the (flexural strength|units|value and its unit)$|is it in ksi\?|2% is written 2"
    r"|leave it empty if unknown$|drop the grouping|correct one, or skip"
)
"""The second halves of notes that hold a semicolon themselves."""


def by_models(names: Iterable[str]) -> re.Pattern[str]:
    """How the notes of these models begin."""
    one = "|".join(map(re.escape, names)) or "(?!)"
    return re.compile(rf"(?:{one})(?:, (?:{one}))*: ")
