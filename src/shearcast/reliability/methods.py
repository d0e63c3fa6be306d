"""FORM and importance sampling on OpenTURNS, for independent variables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import openturns as ot
from scipy import special, stats

from shearcast.core.arrays import FloatArray
from shearcast.core.params import Variable

Margin = Callable[[Mapping[str, FloatArray]], FloatArray]
"""Negative where the member fails."""
BLOCK, MOST_BLOCKS = 4000, 250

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


def form(margin: Margin, variables: Mapping[str, Variable]) -> Form:
    def evaluate(sample: Any) -> FloatArray:
        pairs = zip(variables.items(), np.asarray(sample).T, strict=True)
        return margin({name: from_standard(variable, u) for (name, variable), u in pairs})[:, None]

    joint = ot.Normal(len(variables))
    function = ot.PythonFunction(len(variables), 1, func_sample=evaluate)
    event = ot.ThresholdEvent(ot.CompositeRandomVector(function, ot.RandomVector(joint)), ot.Less(), 0.0)
    # A cap in an equation is a kink, at which the gradient method can circle.
    for solver, calls in ((ot.AbdoRackwitz(), 60), (ot.Cobyla(), 2000)):
        solver.setStartingPoint(joint.getMean())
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
        if np.isfinite(beta) and np.isfinite(evaluate([result.getPhysicalSpaceDesignPoint()])).all():
            return Form(beta, dict(zip(variables, alpha.tolist(), strict=True)), result)
    raise NoDesignPoint
