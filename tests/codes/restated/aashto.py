"""AASHTO LRFD's three methods, and the two models for UHPC that build on them.

The shear rules and FHWA's equations follow WSDOT's WBFL and PGSuper. Development, the least steel, the caps on the
materials and the terms of eCPCI follow the rules' own words. The cells of Appendix B5 are the package's transcription.
"""

import csv
from functools import cache, partial
from importlib.resources import files
from math import inf, radians, sin, sqrt
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from restated import shared
from restated.section import ES, INCH, KSI
from restated.shared import Answer, Block, between, cot, held, ratio, reaches


class Web(NamedTuple):
    """What a method makes of the web."""

    Vc: float
    cot: float
    fv: float
    strain: float = 0
    """Over the most that the method allows."""


def shear_depth(s):
    return s.dv or min(max(0.9 * s.d, 0.72 * s.h), s.d)


def root_ksi(fc):
    return 0.0316 * sqrt(fc / KSI) * KSI


def crack_spacing(s):
    """In inches."""
    return 1.38 * (shear_depth(s) / INCH) / (s.ag / INCH + 0.63)


@cache
def table_b5(number):
    text = files("shearcast.codes").joinpath(f"rules/aashto_b5_2_{number}.csv").read_text()
    cells = np.array(list(csv.reader(text.splitlines()))[1:], dtype=float)
    rows = np.unique(cells[:, 0])
    return rows, cells.reshape(len(rows), -1, 4)


def row_of_b5(number, row):
    """Its strains, angles and factors."""
    rows, cells = table_b5(number)
    place = np.interp(row, rows, range(len(rows)))
    upper = min(int(place), len(rows) - 2)
    return (cells[upper] + (place - upper) * (cells[upper + 1] - cells[upper])).T[1:]


def chord_force(s, tendon, M, locked_in, share=1):
    """`share` is that of the shear."""
    shear = abs(s.V - tendon.lift)
    return max(M.strain / shear_depth(s), shear) + s.N / 2 + share * shear - s.Ap * locked_in


def uncracked_stiffness(s, tendon):
    return shared.stiffness(s, tendon) + s.Ec * s.below(s.h / 2).area


def doubling(s, tendon, M):
    return 2 if shared.is_cracked_through(s, tendon.force, M.strain) else 1


def general_strain(s, tendon, M, locked_in):
    force = chord_force(s, tendon, M, locked_in)
    if force < 0:
        return max(force / uncracked_stiffness(s, tendon), -0.0004)
    return min(doubling(s, tendon, M) * force / shared.stiffness(s, tendon), 0.006)


def by_table(s, tendon, M, has_minimum, stress_ratio):
    """The angle, the factor, and the strain over the table's largest."""
    strains, angles, factors = row_of_b5(1, stress_ratio) if has_minimum else row_of_b5(2, crack_spacing(s))
    cracked = shared.stiffness(s, tendon) * (2 if has_minimum else 1) / doubling(s, tendon, M)
    uncracked = 2 * uncracked_stiffness(s, tendon)

    def strain(theta):
        force = chord_force(s, tendon, M, tendon.developed * s.fpo, cot(theta) / 2)
        return force / (uncracked if force < 0 else cracked)

    theta = brentq(lambda theta: np.interp(strain(theta), strains, angles) - theta, 15, 75)
    return theta, np.interp(strain(theta), strains, factors), ratio(strain(theta), strains[-1])


def checked(s, basis, block, tendon, web, chords=None):
    """The tension steel and the notes on it, and the shear that the stirrups carry."""
    z, phi, M = shear_depth(s), basis.factor(0.9), shared.moments(s, basis, shear_depth(s))
    Vs = s.rho_v * web.fv * s.b * z * shared.inclined(s.alpha, web.cot)
    ductile = 1 if s.Ap else 0.9
    phi_chord = basis.factor(ductile)
    section = shared.flexure(s, block, tendon, s.fy, tendon.stress, max(s.N / phi_chord, s.N))
    grade = 0 if s.Ap else s.fy
    brittle_strain = 0.002 + 0.002 * max(grade - 420, 0) / (690 - 420)
    ductile_strain = 0.005 + 0.003 * max(grade - 517, 0) / (690 - 517)
    strength = section.M * between(section.strain(s.d), (brittle_strain, 0.75), (ductile_strain, ductile))
    cracking = 1.6 * shared.rupture(s) + 1.1 * s.precompression(tendon.force)
    least = shared.cracking_moment(s, cracking if s.Ap else 0.75 * cracking)
    arm = phi_chord * (s.dv or max(z, s.d - section.compression_depth))
    pull = max(abs(s.V / phi - tendon.lift) - min(Vs, s.V / phi) / 2, 0) * web.cot
    tension, other = chords or (section.tension, section.other)
    steel = {
        "bending": ratio(M.bending, strength),
        "chord": ratio(min(M.bending / arm + pull, M.peak / arm) + section.N / 2, tension),
        "other": ratio(shared.other_chord(s, tendon, section, M, z, web.cot), other),
        "axial": shared.axial(section._replace(other=other)),
        "strain": web.strain,
        "least": ratio(min(least, 4 * M.bending / 3), strength),
    }
    return steel, shared.unchecked(s, section, M, strength), Vs


def largest_spacing(basis, z, stress_ratio):
    foot = 12 * INCH if basis.inch_pound else 300
    return min(0.8 * z, 2 * foot) if stress_ratio < 0.125 else min(0.4 * z, foot)


def ordinary(method, s, basis):
    z, phi, M = shear_depth(s), basis.factor(0.9), shared.moments(s, basis, shear_depth(s))
    fc, fyt = (min(s.fc, 15 * KSI), min(s.fyv, 100 * KSI)) if basis.limits else (s.fc, s.fyv)
    block = shared.whitney(s, held(0.85 - 0.0029 * (s.fc - 69), 0.75, 0.85))
    tendon = shared.strands(s, block, 60, longer=1.6 if s.h > 610 else 1)
    rho_min, stress = root_ksi(fc) / fyt, abs(s.V - phi * tendon.lift) / (phi * s.b * z)
    has_minimum, strain_ratio = reaches(s.rho_v, rho_min), 0
    if method == "general":
        strain = general_strain(s, tendon, M, tendon.developed * s.fpo)
        theta, beta = 29 + 3500 * strain, 4.8 / (1 + 750 * strain)
        beta *= 1 if has_minimum else 51 / (39 + held(crack_spacing(s), 12, 80))
    elif method == "tables":
        theta, beta, strain_ratio = by_table(s, tendon, M, has_minimum, stress / fc)
    else:
        theta, beta = 45, 2
    web = Web(beta * root_ksi(fc) * s.b * z, cot(theta), fyt, strain_ratio)
    steel, design_notes, Vs = checked(s, basis, block, tendon, web)
    excused = phi * (web.Vc + tendon.lift) * (1 if s.slab else 0.5)
    is_simple = method == "simplified"
    is_too_deep = is_simple and s.h > 406
    design_notes["needs a strut-and-tie model"] = stress > 0.18 * s.fc and not s.hogs
    is_capped = basis.limits or method == "tables"
    return Answer(
        V=phi * (web.Vc + Vs + tendon.lift),
        demand=s.V,
        V_max=phi * (0.25 * fc * s.b * z + tendon.lift) if is_capped else inf,
        lift=tendon.lift,
        web=phi * (web.Vc + Vs),
        minimum=min(inf if is_too_deep else ratio(s.V, excused), ratio(rho_min, s.rho_v)),
        spacing=shared.spacing(s, largest_spacing(basis, z, stress / fc)),
        steel=steel,
        rho_min=rho_min,
        critical=z,
        refused=is_simple and (s.Ap > 0 or shared.has_uncounted_force(s, 0.05)),
        notes={
            "doubles the strain": doubling(s, tendon, M) > 1,
            "not permitted from": is_too_deep and not has_minimum,
            "crack spacing is beyond": method == "tables" and not has_minimum and crack_spacing(s) > 80,
        },
        design_notes=design_notes,
        test_notes={
            "tension chord governs": not is_simple and steel["chord"] > 1 - 1e-6,
            "largest strain governs": strain_ratio > 1 - 1e-4,
        },
        shares={"concrete": web.Vc, "stirrups": Vs, "prestress": tendon.lift},
        theta=theta,
    )


general, tables, simplified = (partial(ordinary, method) for method in ("general", "tables", "simplified"))


def uhpc_block(s):
    """With the force and the centre of a law that is elastic up to 0.85 f'c, and then flat."""
    if s.deck:
        return shared.whitney(s)
    plateau = 0.85 * s.fc
    crushing = max(0.0035, plateau / s.Ec)
    elastic = plateau / s.Ec / crushing
    flat, triangle = 1 - elastic, elastic / 2
    centre = (flat * flat / 2 + triangle * (flat + elastic / 3)) / (flat + triangle)
    stress = plateau * (flat + triangle) / (2 * centre)
    return Block(stress, stress, 2 * centre, crushing)


def uhpc_answer(s, basis, tendon, web, crushing, along=None, chords=None):
    """Only the part of the shear depth below a deck has fibres. They stand in for the least stirrups."""
    z, phi = min(shear_depth(s), s.d_fibres), basis.factor(0.9)
    steel, design_notes, Vs = checked(s, basis, uhpc_block(s), tendon, web, chords)
    stress_ratio = abs(s.V - phi * tendon.lift) / (phi * s.b * z) / s.fc
    design_notes["needs a strut-and-tie model"] = stress_ratio > 0.18 and not s.hogs
    return Answer(
        V=phi * (web.Vc + Vs + tendon.lift),
        demand=s.V,
        V_max=phi * (crushing * s.fc * s.b * z + tendon.lift),
        lift=tendon.lift,
        web=phi * (web.Vc + Vs),
        minimum=0,
        spacing=shared.spacing(s, along or largest_spacing(basis, shear_depth(s), stress_ratio)),
        steel=steel,
        rho_min=0,
        critical=shear_depth(s),
        design_notes=design_notes,
        shares={"fibres": web.Vc, "stirrups": Vs, "prestress": tendon.lift},
        theta=shared.angle_of(web.cot),
    )


def ecpci(s, basis):
    tendon, z = shared.strands(s, uhpc_block(s), 20, bond=0.3 * 0.145), shear_depth(s)
    strain = general_strain(s, tendon, shared.moments(s, basis, z), tendon.built_up * s.fpo)
    cot_theta = cot(29 + 3500 * strain)
    web = Web(1.33 * 0.75 * KSI * s.b * min(z, s.d_fibres) * cot_theta, cot_theta, s.fyv)
    return uhpc_answer(s, basis, tendon, web, 0.18)


def fhwa_struts(s, strain, limit):
    """The cotangent, and the stirrups' stress, by eqs. 7 to 11 of Ross et al. (2024)."""
    fibres, sine = 2 * s.ft_loc / s.Ec, sin(radians(s.alpha))

    def stirrups(c):
        stiffness = 2 * s.rho_v * (1 + cot(s.alpha) / c) * sine / s.Ec
        # Eqs. 8 to 10 are linear in the stress.
        stress = (limit - strain / 2 - fibres * c**2) / (sine / ES + stiffness * (1 + c**2))
        return held(stress, 0, s.fyv), stiffness

    def excess(c):
        stress, stiffness = stirrups(c)
        return strain / 2 * (1 + c**2) + fibres * c**4 + stiffness * stress * c**2 * (1 + c**2) - limit

    c = brentq(excess, 0.05, 50)
    return c, stirrups(c)[0]


def fhwa(s, basis, in_the_paper=False):
    """The paper reduces the fibres' stresses at any level, and never their strain."""
    gamma, z = 0.85 if in_the_paper else basis.factor(0.85), shear_depth(s)
    limit, z_fibres = s.eps_loc * (1 if in_the_paper else gamma), min(z, s.d_fibres)
    tendon, M = shared.strands(s, uhpc_block(s), 24, bond=0.3 * 0.145), shared.moments(s, basis, z)
    force, fibres = (
        chord_force(s, tendon, M, tendon.built_up * s.fpo),
        gamma * s.ft_cr * s.below(s.h / 2).area,
    )
    strain = doubling(s, tendon, M) * (force - fibres) / shared.stiffness(s, tendon)
    if strain < s.ft_cr / s.Ec:
        strain = force / uncracked_stiffness(s, tendon)
    cot_theta, fv = fhwa_struts(s, min(strain, limit), limit)
    stress = gamma * s.ft_loc * cot_theta
    web = Web(min(stress, 0.18 * s.fc) * s.b * z_fibres, cot_theta, fv, ratio(strain, limit))
    bars = min(s.fy, ES * limit)
    chords = (
        s.As * bars + s.Ap * tendon.developed * tendon.stress + fibres,
        s.As2 * bars + gamma * s.ft_cr * s.b * max(s.h / 2 - s.deck, 0),
    )
    answer = uhpc_answer(s, basis, tendon, web, 0.25, min(0.25 * z_fibres * cot_theta, 610), chords)
    is_capped = not s.rho_v and stress > 0.18 * s.fc and reaches(s.V, answer.V)
    answer.test_notes = {
        "tension chord governs": answer.steel["chord"] > 1 - 1e-6,
        "web crushing governs": is_capped or (1 - 1e-7) * answer.V_max < s.V,
    }
    return answer
