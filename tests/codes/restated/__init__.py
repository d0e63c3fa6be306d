"""Each code once more, for one section at a time, in plain arithmetic that shares no code with the package.

Each module says which of its rules have an outside source. The others can show a slip or a change, but not a rule that
was recalled wrongly.
"""

from dataclasses import replace
from functools import partial

from scipy.optimize import brentq

from restated import aashto, aci, csa, guidelines, trusses

CODES = {
    "aci318": aci.aci318,
    "aashto_general": aashto.general,
    "ec2_2004": trusses.ec2_2004,
    "csa": csa.csa,
    "ec2_2023": trusses.ec2_2023,
    "mc2010_2": partial(trusses.model_code, 2),
    "mc2010_1": partial(trusses.model_code, 1),
    "mc2010_3": partial(trusses.model_code, 3),
    "aashto_simplified": aashto.simplified,
    "aashto_tables": aashto.tables,
    "aci318_stm": aci.strut_and_tie,
    "ec2_2023_fibres": trusses.ec2_2023_fibres,
    "mc2010_fibres": trusses.model_code_fibres,
    "ecpci": aashto.ecpci,
    "fhwa": aashto.fhwa,
    "afgc": guidelines.afgc,
    "jsce": guidelines.jsce,
    "aci544": guidelines.aci544,
}
STEEL_ENDS_A_TEST = {
    "aashto_general": ["chord"],
    "aashto_tables": ["chord", "strain"],
    "aci318_stm": ["chord"],
    "csa": ["chord"],
    "fhwa": ["chord"],
}


def ratios(code, section, basis):
    """The five checks. The stirrups of a section that holds without them may lie any distance apart."""
    five = CODES[code](section, basis).ratios
    if five["spacing"] > 1 and max(CODES[code](replace(section, rho_v=0), basis).ratios.values()) <= 1:
        five["spacing"] = 0
    return five


def at_failure(rules, section, basis, parts=()):
    """The answer under the point load that uses up the web, or one of the `parts` of the tension steel."""

    def under(V):
        return rules(replace(section, V=V, M=V * section.a), basis)

    def reserve(V):
        answer = under(V)
        return min([answer.resistance, *(V / max(answer.steel[part], 1e-9) for part in parts)]) - V

    least, most = 1.0, 10 * section.fc * section.b * section.h
    if under(least).refused or reserve(least) <= 0:
        return replace(under(least), refused=True)
    return under(brentq(reserve, least, most, rtol=1e-10))
