"""FORM and importance sampling on OpenTURNS, for independent variables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import openturns as ot
from scipy import stats

from shearcast.core.arrays import FloatArray
from shearcast.core.params import Variable

Margin = Callable[[Mapping[str, FloatArray]], FloatArray]
"""Negative where the member fails."""
BLOCK, MOST_BLOCKS = 4000, 250

ot.Log.Show(ot.Log.NONE)


class NoDesignPoint(ArithmeticError):
    """FORM did not converge."""


def distribution(variable: Variable) -> Any:
    mean, deviation = variable.bias, variable.bias * variable.cov
    if variable.distribution == "normal":
        return ot.Normal(mean, deviation)
    by_moments = {"lognormal": ot.LogNormalMuSigma, "gamma": ot.GammaMuSigma, "gumbel": ot.GumbelMuSigma}
    return by_moments[variable.distribution](mean, deviation).getDistribution()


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
        return margin(dict(zip(variables, np.asarray(sample).T, strict=True)))[:, None]

    joint = ot.JointDistribution([distribution(variable) for variable in variables.values()])
    function = ot.PythonFunction(len(variables), 1, func_sample=evaluate)
    event = ot.ThresholdEvent(ot.CompositeRandomVector(function, ot.RandomVector(joint)), ot.Less(), 0.0)
    # A cap in an equation is a kink, at which the gradient method can circle.
    for solver, calls in ((ot.AbdoRackwitz(), 60), (ot.Cobyla(), 2000)):
        solver.setStartingPoint(joint.getMean())
        solver.setMaximumIterationNumber(calls)
        solver.setMaximumCallsNumber(calls * 10)
        for limit in ("Absolute", "Relative", "Residual", "Constraint"):
            getattr(solver, f"setMaximum{limit}Error")(1e-4)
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
