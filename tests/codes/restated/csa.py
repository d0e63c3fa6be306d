"""CSA A23.3-04. The shear rules follow its clause 11.3; bending, torsion and prestress follow the rules' own words."""

from math import inf, sqrt

from restated import shared
from restated.aashto import shear_depth
from restated.section import ES
from restated.shared import Answer, Block, between, cot, held, ratio, reaches


def csa(s, basis):
    phi_c, phi_s, phi_p = map(basis.factor, (0.65, 0.85, 0.9))
    z, strongest = shear_depth(s), 500 if basis.factored else inf
    stress = phi_c * max(0.85 - 0.0015 * s.fc, 0.67)
    block = Block(stress * s.fc_top, stress * s.fc, max(0.97 - 0.0025 * s.fc, 0.67), 0.0035)
    tendon, M, fyt = shared.strands(s, block, 60), shared.moments(s, basis, z), min(s.fyv, strongest)
    shear, lift, rho_min = (
        abs(s.V - tendon.lift),
        min(phi_p * tendon.lift, tendon.lift),
        0.06 * sqrt(s.fc) / fyt,
    )

    is_cracked = shared.is_cracked_through(s, tendon.force, M.strain)
    force = max(M.strain, shear * z) / z + shear + s.N / 2 - tendon.developed * s.Ap * s.fpo
    strain = held((2 if is_cracked else 1) * force / (2 * shared.stiffness(s, tendon)), 0, 0.003)
    aggregate = between(s.fc, (60, s.ag), (70, 0))
    cracks = 300 if reaches(s.rho_v, rho_min) else max(35 * z / (15 + aggregate), 0.85 * z)
    beta, theta = 0.4 / (1 + 1500 * strain) * 1300 / (1000 + cracks), 29 + 7000 * strain
    Vc = phi_c * beta * min(sqrt(s.fc), 8) * s.b * z
    Vs = phi_s * s.rho_v * fyt * s.b * z * shared.inclined(s.alpha, cot(theta))
    struts = phi_c * s.fc * s.b * z

    fyd = phi_s * min(s.fy, strongest)
    section = shared.flexure(s, block, tendon, fyd, phi_p * tendon.stress, s.N, phi_s * ES)
    pull = max(abs(s.V - lift) - min(Vs, s.V) / 2, 0) * cot(theta)
    steel = {
        "bending": ratio(M.bending, section.M),
        "chord": ratio(shared.tension_chord(section, M, z, s.d, pull), section.tension),
        "other": ratio(shared.other_chord(s, tendon, section, M, z, cot(theta)), section.other),
        "axial": shared.axial(section),
        "least": shared.least_strength(s, tendon, M.bending, section.M),
    }
    needed = inf if s.h > 750 and not s.slab else ratio(s.V, Vc + lift)
    return Answer(
        V=Vc + Vs + lift,
        demand=s.V,
        V_max=0.25 * struts + lift,
        lift=tendon.lift,
        web=Vc + Vs,
        minimum=min(needed, ratio(rho_min, s.rho_v)),
        spacing=shared.spacing(s, min(0.7 * z, 600) / (2 if 0.125 * struts + lift < s.V else 1)),
        steel=steel,
        rho_min=rho_min,
        critical=z,
        notes={"doubles the strain": is_cracked},
        design_notes=shared.unchecked(s, section, M, section.M, 0.38 * phi_c * sqrt(s.fc)),
        test_notes={"tension chord governs": steel["chord"] > 1 - 1e-6},
        shares={"concrete": Vc, "stirrups": Vs, "prestress": lift},
        theta=theta,
    )
