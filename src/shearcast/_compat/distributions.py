"""A variable as a distribution of OpenTURNS."""

from typing import Any

import openturns as ot

from shearcast.core.params import Variable


def distribution(variable: Variable) -> Any:
    mean, deviation = variable.bias, variable.bias * variable.cov
    if variable.distribution == "normal":
        return ot.Normal(mean, deviation)
    by_moments = {"lognormal": ot.LogNormalMuSigma, "gamma": ot.GammaMuSigma, "gumbel": ot.GumbelMuSigma}
    return by_moments[variable.distribution](mean, deviation).getDistribution()
