"""A whole simply supported span under any point loads or a uniform one, with its own weight and compression bars."""

from dataclasses import dataclass, replace

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.fe import beam as half
from shearcast.fe.laws.concrete import Concrete
from shearcast.fe.mesh import MAX_ELEMENTS, Member, Mesh, _pressure, build_mesh
from shearcast.fe.numerics import elements
from shearcast.fe.numerics.solver import Equilibrium, Step, follow
from shearcast.fe.numerics.structure import MeshedBeam
from shearcast.members.materials import BAR_MODULUS

WEIGHT = 25e-6
"""Of reinforced concrete, in N/mm³."""


@dataclass(frozen=True)
class Loading:
    span: float
    loads: tuple[float, ...] = ()
    """The places of equal point loads, from the left support. With none, the load is uniform."""
    As_top: float = 0.0
    weight: float = WEIGHT

    @property
    def left_share(self) -> float:
        return 1 - float(np.mean(self.loads or [self.span / 2])) / self.span

    @property
    def total_per_shear(self) -> float:
        """The shear of an analysis is the larger reaction to the load."""
        return 1 / max(self.left_share, 1 - self.left_share)

    @property
    def gauge(self) -> float:
        """Where the deflection is taken."""
        return self.loads[0] if len(self.loads) == 1 else self.span / 2


def _supported(mesh: Mesh, down: FloatArray, span: float, plate: float) -> FloatArray:
    """Nodal forces `down`, by column and row, with the support pressures that balance them."""
    forces, total = np.zeros((*down.shape, 2)), down.sum()
    right = down.sum(axis=1) @ (mesh.x - mesh.support) / span
    forces[:, :, 1] = -down
    forces[:, 0, 1] += (total - right) * _pressure(mesh.x, mesh.support, plate) + right * _pressure(
        mesh.x, mesh.support + span, plate
    )
    return forces.ravel()


def whole_mesh(member: Member, loading: Loading, rows: int) -> Mesh:
    if not all(
        abs(place - loading.span / 2) <= (loading.span - member.plate - member.plate_support) / 2
        for place in loading.loads
    ):
        raise InputError("a load lies over a support or beyond the span; check span_mm, a_mm and a2_mm")
    start = build_mesh(member, rows)
    columns = round((loading.span + 2 * start.support) / start.grid.dx)
    if columns * rows > MAX_ELEMENTS:
        raise InputError(
            f"{rows} elements over the depth make {columns * rows:,}, and the limit is {MAX_ELEMENTS:,}"
        )
    size = (loading.span + member.plate_support) / (columns - 2 * start.grid.elastic_columns)
    support = start.grid.elastic_columns * size + member.plate_support / 2
    mesh = replace(
        start,
        grid=start.grid._replace(columns=columns, dx=size),
        x=np.linspace(0.0, size * columns, columns + 1),
        support=support,
    )
    plates = [(place, member.plate) for place in loading.loads] or [(loading.span / 2, loading.span)]
    down = np.zeros((columns + 1, len(mesh.y)))
    down[:, -1] = loading.total_per_shear * np.mean(
        [_pressure(mesh.x, support + place, length) for place, length in plates], axis=0
    )
    # All forces balance, so three restraints hold the beam without taking any.
    dofs = np.arange(2 * down.size).reshape(*down.shape, 2)[:, len(mesh.y) // 2]
    return replace(
        mesh,
        pattern=_supported(mesh, down, loading.span, member.plate_support),
        fixed=np.append(dofs[0], dofs[-1, 1]),
    )


class WholeBeam:
    """The cracking length and the elastic block at the right end are two grids that share a line of nodes."""

    def __init__(self, mesh: Mesh, member: Member, concrete: Concrete, loading: Loading) -> None:
        self.pattern, self.fixed, self.step = mesh.pattern, mesh.fixed, 2 * len(mesh.y)
        columns, cut = mesh.grid.columns, mesh.grid.columns - mesh.grid.elastic_columns
        self.parts = []
        for first, last in ((0, cut), (cut, columns)):
            dofs = slice(first * self.step, (last + 1) * self.step)
            own = replace(
                mesh,
                grid=mesh.grid._replace(columns=last - first),
                x=mesh.x[first : last + 1],
                pattern=mesh.pattern[dofs],
                fixed=mesh.fixed[:0],
            )
            self.parts.append((dofs, MeshedBeam(own, concrete)))
        layers = mesh.grid.thickness * mesh.grid.dy * loading.weight / 2
        lengths = mesh.x[-1] * _pressure(mesh.x, mesh.x[-1] / 2, mesh.x[-1])
        self.weight = _supported(
            mesh,
            np.outer(lengths, np.append(layers, 0) + np.append(0, layers)),
            loading.span,
            member.plate_support,
        )
        self.top = self.step * np.arange(columns) + self.step - 4
        """The left nodes of the compression bars, which lie one row of elements below the top."""
        self.bars = loading.As_top * BAR_MODULUS / mesh.grid.dx
        self.yield_force, self.force = loading.As_top * member.fy, np.zeros(columns)

    def forces(self, u: FloatArray) -> FloatArray:
        forces = -self.weight
        for dofs, part in self.parts:
            forces[dofs] += part.forces(u[dofs])
        self.force = np.clip(
            self.bars * (u[self.top + self.step] - u[self.top]), -self.yield_force, self.yield_force
        )
        forces[self.top] -= self.force
        forces[self.top + self.step] += self.force
        forces[self.fixed] = 0
        return forces

    def stiffness(self, caution: float) -> FloatArray:
        band = np.zeros((len(self.pattern), self.step + 4))
        for dofs, part in self.parts:
            band[dofs] += part.stiffness(caution).T
        bars = self.bars * np.where(np.abs(self.force) < self.yield_force, 1, caution)
        band[self.top, 0] += bars
        band[self.top + self.step, 0] += bars
        band[self.top, self.step] -= bars
        elements.hold(band, self.fixed)
        return band.T

    def weaken(self) -> None:
        for _, part in self.parts:
            part.weaken()

    def revert(self) -> None:
        for _, part in self.parts:
            part.revert()

    def commit(self) -> None:
        for _, part in self.parts:
            part.commit()

    def state(self, u: FloatArray) -> half.State:
        fields = zip(*((part.points, part.opening, part.chord[:, 0]) for _, part in self.parts), strict=True)
        return half.State(u, *map(np.concatenate, fields))


def _deflection(mesh: Mesh, loading: Loading, u: FloatArray) -> float:
    """At mid-depth, against the line between the supports."""
    level = u.reshape(len(mesh.x), -1, 2)[:, len(mesh.y) // 2, 1]
    left, own, right = np.interp(mesh.support + np.array([0, loading.gauge, loading.span]), mesh.x, level)
    return float(left + (right - left) * loading.gauge / loading.span - own)


def analyse_span(member: Member, concrete: Concrete, rows: int, loading: Loading) -> half.Analysis:
    """The shear is that of the applied load alone, and the deflection counts from the state under the beam's weight."""
    mesh, arm = (
        whole_mesh(member, loading, rows),
        min([loading.span / 2, *(min(at, loading.span - at) for at in loading.loads)]),
    )
    for first in half.FIRST_STEPS:
        beam = WholeBeam(mesh, member, concrete, loading)
        equilibrium, rest = Equilibrium(beam), np.zeros(len(mesh.pattern))
        start = equilibrium.settle(rest, concrete.ft_matrix * member.bw * member.d)
        beam.forces(start.u if start else rest)
        beam.commit()
        steps, states = [start or Step(rest, 0.0, 0.0, 0.0)], [beam.state(start.u if start else rest)] * 2
        failure = (
            "the analysis did not converge before a peak" if start else "the beam breaks before it is loaded"
        )
        highest, yield_at, scale = 0.0, np.inf, arm * loading.total_per_shear
        for step in follow(equilibrium, start, first * scale, half.REACH * scale) if start else ():
            steps.append(step)
            states[1], travel = beam.state(step.u), step.displacement - steps[0].displacement
            if step.load >= highest:
                states[0], highest = states[1], step.load
            yield_at = min(yield_at, travel) if half._yielded(member, states[1]) else yield_at
            is_torn = concrete.ft > 0 and states[1].opening.max() > concrete.crack_limit
            is_late = travel > half.PLATEAU * yield_at or travel >= half.REACH * scale
            if step.load < highest * (0.998 if is_late else half.CRACK_FAILURE if is_torn else half.COLLAPSE):
                failure = ""
                break
        if not failure:
            break
    deflection, shear, residual = np.array(
        [(_deflection(mesh, loading, each.u), each.load, each.residual) for each in steps]
    ).T
    mode = "" if failure else half._mode(member, concrete, *states)
    curves = deflection - deflection[0], shear, residual
    return half.Analysis(
        np.nan if failure else highest,
        mode,
        failure,
        *curves,
        -deflection[0],
        equilibrium.iterations,
        mesh,
        *states,
    )
