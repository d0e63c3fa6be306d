"""Beams and panels as the solver sees them."""

import math

import numpy as np
from scipy import ndimage

from shearcast.core.arrays import FloatArray
from shearcast.fe.laws import membrane
from shearcast.fe.laws.concrete import Concrete
from shearcast.fe.mesh import Mesh
from shearcast.fe.numerics import elements

GAUGES_OVER_DEPTH = 10
SLIP_RELAXATION = 0.3


class Cracked:
    """The `History` of a grid of points, as arrays.

    A crack's opening is the strain past localisation, gathered over a `gauge` that is no function of the mesh.
    """

    def __init__(self, concrete: Concrete, shape: tuple[int, int], size: float, gauge: float) -> None:
        self.concrete, self.shape, self.gauge = concrete, shape, gauge
        self.points = np.zeros((math.prod(shape), len(elements.FIELDS)))
        self.past = np.zeros((len(membrane.History._fields), len(self.points)))
        self.reached, self.across, self.opening = self.past[:3]
        self.accepted = self.past.copy()
        half = gauge / size / 2
        offsets = np.arange(-round(half - 1e-6), round(half - 1e-6) + 1)
        self.window = np.clip(half + 0.5 - np.abs(offsets), 0, 1) / (2 * half)

    def weaken(self) -> None:
        elements.widen(self.concrete, self.points, self.across, self.opening)
        self._gather()

    def _gather(self) -> None:
        """From strains past localisation to openings."""
        localised = self.opening
        for axis in (0, 1) if len(self.window) > 1 else ():
            localised = ndimage.convolve1d(localised.reshape(self.shape), self.window, axis).ravel()
        self.opening[:] = self.gauge * localised

    def slide(self) -> None:
        """Move the slip part of the way to what the cracks call for; a whole move would overshoot."""
        called = self.points[:, elements.SLIP] * self.points[:, (elements.SIN2, elements.COS2)].T
        self.past[3:] += SLIP_RELAXATION * (called - self.past[3:])

    def revert(self) -> None:
        elements.copy(self.accepted, self.past)

    def commit(self) -> None:
        self.reached[:] = self.across
        self.accepted[:] = self.past


class MeshedBeam(Cracked):
    add_forces, assemble = staticmethod(elements.internal_forces), staticmethod(elements.assemble)

    def __init__(self, mesh: Mesh, concrete: Concrete) -> None:
        (columns, rows), size = mesh.shape, mesh.grid.dx
        super().__init__(concrete, mesh.shape, size, max(mesh.y[-1] / GAUGES_OVER_DEPTH, size))
        self.grid, self.pattern, self.fixed = mesh.grid, mesh.pattern, mesh.fixed
        self.chord = np.zeros((columns, 4))
        self.bending = np.zeros((columns * rows, 2))
        self.band = np.zeros((len(mesh.pattern), 2 * rows + 6))
        self.commit()

    def forces(self, u: FloatArray) -> FloatArray:
        forces = self.add_forces(
            self.grid, self.concrete, u, self.past, self.bending, self.points, self.chord
        )
        for row in self.fixed:
            forces[row] = 0
        return forces

    def stiffness(self, caution: float) -> FloatArray:
        self.assemble(self.grid, self.concrete.Ec, self.points, self.chord, self.bending, caution, self.band)
        elements.hold(self.band, self.fixed)
        return self.band.T

    def commit(self) -> None:
        # Once a step: iterating the slip too stalls the solver in webs with few fibres.
        self.slide()
        super().commit()
        elements.bending_stiffness(self.grid, self.concrete.Ec, self.points, self.bending)


class UniformPanel(Cracked):
    """One point, whose displacements are its three strains and whose forces are its stresses."""

    def __init__(self, concrete: Concrete, bars: membrane.Bars, stresses: FloatArray, gauge: float) -> None:
        super().__init__(concrete, (1, 1), gauge, gauge)
        self.bars, self.pattern = bars, stresses

    def forces(self, u: FloatArray) -> FloatArray:
        past = membrane.History(*self.past[:, 0])
        self.points[0] = membrane.point(self.concrete, self.bars, u[0], u[1], u[2], past, self.gauge)
        return self.points[0, :3].copy()

    def weaken(self) -> None:
        super().weaken()
        self.slide()

    def stiffness(self, caution: float) -> FloatArray:
        xx, yy, xy, xg, yg, gg = membrane.moduli(membrane.Point(*self.points[0]), self.concrete.Ec, caution)
        return np.array([[xx, yy, gg], [xy, yg, 0], [xg, 0, 0]])
