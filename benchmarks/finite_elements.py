"""The finite-element model's speed and memory, beside OpenSeesPy and beside LAPACK alone.

Needs `pip install -e ".[benchmarks]"`, and on Debian the packages libblas3 and liblapack3.
`--large` adds the memory at 40,000 elements, which takes minutes.
"""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.linalg import lapack
from threadpoolctl import threadpool_limits

from shearcast.fe.beam import FIRST_STEPS, Analysis, analyse_beam
from shearcast.fe.inputs import prepare
from shearcast.fe.mesh import build_mesh
from shearcast.fe.model import Model, Settings, model_of
from shearcast.fe.numerics.fused import equilibrium_of
from shearcast.fe.numerics.solver import Step, follow
from shearcast.fe.numerics.structure import MeshedBeam
from shearcast.members.materials import BAR_MODULUS
from shearcast.tables.beams import read_beams

BEAMS = Path(__file__).parent.parent / "src/shearcast/databases/builtin/hosseini2026.csv"
DEFAULT, PAPER, LARGE = 10, 33, 104
"""Rows that give beam B04 about 370, 4,000 and 40,000 elements."""


def model(rows: int) -> Model:
    return model_of(prepare(read_beams(pd.read_csv(BEAMS))), 1, Settings(rows))


def ours(rows: int, repeats: int) -> tuple[Analysis, float]:
    times, beam = [], model(rows)
    for _ in range(repeats):
        start = time.perf_counter()
        analysis = analyse_beam(*beam)
        times.append(time.perf_counter() - start)
    return analysis, min(times)


def ours_up_to(rows: int, load: float) -> float:
    member, concrete, _ = model(rows)
    mesh = build_mesh(member, rows)
    beam, rest, start = (
        MeshedBeam(mesh, concrete),
        Step(np.zeros(len(mesh.pattern)), 0, 0, 0),
        time.perf_counter(),
    )
    beam.forces(rest.u)
    for step in follow(equilibrium_of(beam), rest, FIRST_STEPS[0] * member.a, member.a):
        if step.load >= 0.999 * load:
            break
    return time.perf_counter() - start


def factorisation(rows: int) -> float:
    member, concrete, _ = model(rows)
    beam = MeshedBeam(build_mesh(member, rows), concrete)
    beam.forces(np.zeros(len(beam.pattern)))
    band, times = beam.stiffness(0.0), []
    for _ in range(30):
        copy, start = band.copy(order="F"), time.perf_counter()
        lapack.dpbtrf(copy, lower=1, overwrite_ab=1)
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def opensees(rows: int, analysis: Analysis) -> tuple[float, float]:
    """Seconds for the same mesh, uniaxial curves, load steps and tolerance; and the last load that converged.

    OpenSees' displacement control fails at first cracking here, so it gets our loads, and stops at its peak.
    """
    import openseespy.opensees as ops

    (member, c, _), mesh = model(rows), analysis.mesh
    node = 1 + np.arange(len(mesh.pattern) // 2).reshape(len(mesh.x), -1)
    ops.wipe()
    ops.logFile("/dev/null", "-noEcho")
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for (i, j), tag in np.ndenumerate(node):
        ops.node(int(tag), mesh.x[i], mesh.y[j])
    for tag in node[-1].tolist():
        ops.fix(tag, 1, 0)
    ops.fix(int(np.argmax(mesh.pattern)) // 2 + 1, 0, 1)
    cracking, ft, lost = c.orientation * c.ft_cr, c.orientation * c.ft, c.crack_limit / mesh.grid.dx
    curves = {
        "T": (
            (cracking / c.Ec, c.eps_t, c.eps_t + lost, c.eps_t + 1.6 * lost),
            (cracking, ft, 0.95 * ft, 0.01 * ft),
        ),
        "C": ((0.7 * c.fc / c.Ec, c.eps_peak, 6 * c.eps_peak), (0.7 * c.fc, c.fc, 0.2 * c.fc)),
    }
    law: list[str | float] = []
    for side, (strains, stresses) in curves.items():
        damage = np.maximum(1 - np.divide(stresses, strains) / c.Ec, 0)
        law += [f"-{side}e", 0, *strains, f"-{side}s", 0, *stresses, f"-{side}d", 0, *damage]
    ops.nDMaterial("ASDConcrete3D", 1, c.Ec, 0.2, *law)
    ops.nDMaterial("PlaneStress", 2, 1)
    ops.nDMaterial("ElasticIsotropic", 3, c.Ec, 0.2)
    ops.uniaxialMaterial("Steel01", 1, member.fy, BAR_MODULUS, 0.003)
    for i, j in np.ndindex(mesh.shape):
        corners = node[[i, i + 1, i + 1, i], [j, j, j + 1, j + 1]].tolist()
        material = 3 if i < mesh.grid.elastic_columns else 2
        ops.element("SSPquad", corners[0], *corners, material, "PlaneStress", mesh.grid.thickness[j])
        if j == mesh.grid.steel_line:
            ops.element("Truss", node.size + i + 1, *corners[:2], member.As, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for dof in np.flatnonzero(mesh.pattern).tolist():
        ops.load(dof // 2 + 1, 0.0, mesh.pattern[dof])
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormUnbalance", 2e-3 * analysis.V, 50)
    ops.algorithm("KrylovNewton")
    start, seconds, reached = time.perf_counter(), 0.0, 0.0
    for load in analysis.shear[1 : analysis.shear.argmax() + 1]:
        ops.integrator("LoadControl", load - reached)
        ops.analysis("Static")
        if ops.analyze(1):
            break
        seconds, reached = time.perf_counter() - start, load
    return seconds, reached


def large() -> tuple[int, float, float]:
    with threadpool_limits(1):
        analysis, seconds = ours(LARGE, 1)
    return len(analysis.peak.points), seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main() -> None:
    if "--large" in sys.argv:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            ours(DEFAULT, 1)
            print(
                "{:,} elements: {:.0f} s, {:.0f} MB for the whole process".format(
                    *pool.submit(large).result()
                )
            )
    with threadpool_limits(1):
        for rows, repeats in ((DEFAULT, 5), (PAPER, 2)):
            analysis, seconds = ours(rows, repeats)
            iteration = seconds / analysis.iterations / factorisation(rows)
            peer, reached = opensees(rows, analysis)
            print(
                f"{len(analysis.peak.points):,} elements: {seconds:.2f} s; an iteration takes {iteration:.1f} "
                f"factorisations; OpenSeesPy converges up to {reached / analysis.V:.0%} of our peak, and takes "
                f"{peer / min(ours_up_to(rows, reached) for _ in range(repeats)):.0f} times as long for those steps "
                f"({peer / seconds:.0f} times our whole run)"
            )


if __name__ == "__main__":
    main()
