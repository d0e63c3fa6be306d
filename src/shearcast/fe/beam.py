"""Loading one beam to failure."""

from dataclasses import dataclass

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.fe.laws.concrete import Concrete
from shearcast.fe.laws.steel import STRAND_YIELD_STRAIN
from shearcast.fe.mesh import Member, Mesh, build_mesh
from shearcast.fe.numerics.elements import FIELDS
from shearcast.fe.numerics.fused import equilibrium_of
from shearcast.fe.numerics.solver import Step, follow
from shearcast.fe.numerics.structure import MeshedBeam
from shearcast.members.materials import BAR_MODULUS

FIRST_STEPS = (4e-4, 1.5e-4)
"""Over the shear span; the second is tried if the first finds no peak."""
REACH = 0.1
"""The largest deflection, over the shear span."""
COLLAPSE, CRACK_FAILURE = 0.7, 0.9
"""The shares of the peak at which a run ends: in any case, and once a crack has lost its fibres."""
PLATEAU = 1.5
"""A run that is past a peak ends at this multiple of the deflection at which the steel yielded."""


@dataclass(frozen=True)
class State:
    u: FloatArray
    points: FloatArray
    opening: FloatArray
    steel_strain: FloatArray

    def field(self, name: str) -> FloatArray:
        """One of the fields of `Point`, per element."""
        return self.points[:, FIELDS.index(name)]


@dataclass(frozen=True)
class Analysis:
    """In N and mm. Deflection is that of the loading plate against the support, from the cambered state."""

    V: float
    """The capacity; NaN if there is a `failure`."""
    mode: str
    """shear, flexure or crushing."""
    failure: str
    """Why the analysis found no capacity."""
    deflection: FloatArray
    shear: FloatArray
    residual: FloatArray
    """The norm of the out-of-balance forces at each step."""
    camber: float
    iterations: int
    mesh: Mesh
    peak: State
    last: State


def _state(beam: MeshedBeam, step: Step) -> State:
    return State(step.u, beam.points.copy(), beam.opening.copy(), beam.chord[:, 0].copy())


def _yielded(member: Member, state: State) -> bool:
    strain = state.steel_strain.max()
    return (
        strain + member.prestrain >= STRAND_YIELD_STRAIN if member.Aps else strain >= member.fy / BAR_MODULUS
    )


def _mode(member: Member, concrete: Concrete, peak: State, last: State) -> str:
    growth = np.maximum(last.opening - peak.opening, 0) ** 2
    upright = growth @ (last.field("cos2") > 0.85) > growth.sum() / 2
    if _yielded(member, peak):
        return "flexure"
    crushed = -peak.field("eps_2").min() > 0.9 * concrete.eps_peak
    if crushed and np.max(peak.opening * (peak.field("cos2") < 0.85)) < concrete.crack_limit / 2:
        return "crushing"
    return "flexure" if upright else "shear"


def _attempt(member: Member, concrete: Concrete, mesh: Mesh, first: float) -> Analysis:
    beam = MeshedBeam(mesh, concrete)
    equilibrium = equilibrium_of(beam)
    rest = Step(np.zeros(len(mesh.pattern)), 0.0, 0.0, 0.0)
    start = equilibrium.settle(rest.u, concrete.ft_matrix * member.bw * member.d) if member.Aps else rest
    beam.forces((start or rest).u)
    beam.commit()
    steps, highest, yield_at = [start or rest], 0.0, np.inf
    peak = last = _state(beam, steps[0])
    broken = -last.field("eps_2").min() > concrete.eps_peak or last.opening.max() > concrete.crack_limit
    failure = "the prestress alone breaks the beam"
    if start and not broken:
        failure = "the analysis did not converge before a peak"
        for step in follow(equilibrium, start, first * member.a, REACH * member.a):
            steps.append(step)
            last, deflection = _state(beam, step), step.displacement - start.displacement
            if step.load >= highest:
                peak, highest = last, step.load
            if _yielded(member, last):
                yield_at = min(yield_at, deflection)
            torn = concrete.ft > 0 and last.opening.max() > concrete.crack_limit
            flat = deflection > PLATEAU * yield_at and step.load < 0.998 * highest
            if flat or step.load < (CRACK_FAILURE if torn else COLLAPSE) * highest:
                failure = ""
                break
            if deflection >= REACH * member.a:
                failure = (
                    "" if step.load < 0.998 * highest else "there is no peak within a deflection of a/10"
                )
    displacement, shear, residual = np.array([(s.displacement, s.load, s.residual) for s in steps]).T
    return Analysis(
        np.nan if failure else highest,
        "" if failure else _mode(member, concrete, peak, last),
        failure,
        displacement - displacement[0],
        shear,
        residual,
        -displacement[0],
        equilibrium.iterations,
        mesh,
        peak,
        last,
    )


def analyse_beam(member: Member, concrete: Concrete, rows: int) -> Analysis:
    mesh = build_mesh(member, rows)
    for first in FIRST_STEPS:
        analysis = _attempt(member, concrete, mesh, first)
        if not analysis.failure:
            break
    return analysis
