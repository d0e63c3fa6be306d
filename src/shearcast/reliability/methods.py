"""FORM and importance sampling on OpenTURNS, for independent variables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import openturns as ot
from scipy import special, stats

from shearcast.core.arrays import FloatArray
from shearcast.core.params import Variable

Margin = Callable[[Mapping[str, FloatArray]], FloatArray]
"""Negative where the member fails."""
BLOCK, MOST_BLOCKS = 4000, 250
STEP = 1e-5
"""Of the central differences, in standard deviations."""

ot.Log.Show(ot.Log.NONE)


class NoDesignPoint(ArithmeticError):
    """FORM did not converge."""


def from_standard(variable: Variable, u: FloatArray) -> FloatArray:
    """Its values at these of a standard normal. OpenTURNS takes longer to set this up than to solve with it."""
    mean, cov = variable.bias, variable.cov
    if variable.distribution == "normal":
        return mean * (1 + cov * u)
    if variable.distribution == "lognormal":
        return mean * np.exp(np.sqrt(np.log1p(cov**2)) * u - np.log1p(cov**2) / 2)
    # Beyond these limits the probability rounds to 1.
    if variable.distribution == "gumbel":
        return mean * (
            1 - cov * np.sqrt(6) / np.pi * (np.euler_gamma + np.log(-special.log_ndtr(np.minimum(u, 37))))
        )
    return mean * cov**2 * special.gammaincinv(cov**-2, special.ndtr(np.minimum(u, 8)))


@dataclass(frozen=True)
class Form:
    beta: float
    alpha: dict[str, float]
    """Sensitivity factors: positive for what resists, negative for what loads."""
    result: Any

    def sampled(self, cov: float, seed: int) -> tuple[float, float]:
        """The index and its standard error, by sampling around the design point until p_f has this `cov`."""
        ot.RandomGenerator.SetSeed(seed)
        sampler = ot.PostAnalyticalImportanceSampling(self.result)
        sampler.setBlockSize(BLOCK)
        sampler.setMaximumOuterSampling(MOST_BLOCKS)
        sampler.setMaximumCoefficientOfVariation(cov)
        sampler.run()
        found = sampler.getResult()
        beta = stats.norm.isf(found.getProbabilityEstimate())
        return beta, found.getStandardDeviation() / stats.norm.pdf(beta)


def _in_standard_space(margin: Margin, variables: Mapping[str, Variable]) -> ot.Function:
    def evaluate(sample: Any) -> FloatArray:
        pairs = zip(variables.items(), np.asarray(sample).T, strict=True)
        return margin({name: from_standard(variable, u) for (name, variable), u in pairs})[:, None]

    steps = STEP * np.eye(len(variables))

    @cache
    def around(*point: float) -> tuple[FloatArray, FloatArray]:
        """The value and the slopes in one call, since an equation takes as long for one beam as for fifty."""
        found = evaluate(point + np.vstack([0 * steps[0], steps, -steps]))
        return found[0], np.subtract(*np.split(found[1:], 2)) / (2 * STEP)

    return ot.PythonFunction(
        len(variables), 1, lambda point: around(*point)[0], evaluate, lambda point: around(*point)[1]
    )


def form(margin: Margin, variables: Mapping[str, Variable], near: Form | None = None) -> Form:
    """The search starts from the design point of `near`, the solution of a like problem, or from the medians."""
    joint, function = ot.Normal(len(variables)), _in_standard_space(margin, variables)
    event = ot.ThresholdEvent(ot.CompositeRandomVector(function, ot.RandomVector(joint)), ot.Less(), 0.0)
    # A cap in an equation is a kink, at which the gradient method can circle.
    for solver, calls in ((ot.AbdoRackwitz(), 60), (ot.Cobyla(), 2000)):
        solver.setStartingPoint(near.result.getStandardSpaceDesignPoint() if near else joint.getMean())
        solver.setMaximumIterationNumber(calls)
        solver.setMaximumCallsNumber(calls * 10)
        for limit, error in (
            ("Absolute", 1e-4),
            ("Relative", 1e-4),
            ("Residual", 1e-4),
            ("Constraint", 1e-5),
        ):
            getattr(solver, f"setMaximum{limit}Error")(error)
        algorithm = ot.FORM(solver, event)
        try:
            algorithm.run()
        except (RuntimeError, TypeError):
            continue
        result = algorithm.getResult()
        beta = result.getGeneralisedReliabilityIndex()
        alpha = -np.array(result.getStandardSpaceDesignPoint()) / beta
        if np.isfinite(beta) and np.isfinite(function(result.getPhysicalSpaceDesignPoint())).all():
            return Form(beta, dict(zip(variables, alpha.tolist(), strict=True)), result)
    raise NoDesignPoint
